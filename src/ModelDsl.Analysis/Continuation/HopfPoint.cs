using System.Numerics;

namespace ModelDsl.Analysis;

/// <summary>An equilibrium with a pair of imaginary eigenvalues.</summary>
internal sealed record HopfPoint(double Value, double Period, double[] State, FloquetMultiplier[] Multipliers)
{
    /// <summary>The one inside a small cycle: solves F(x) = 0 and Re λ = 0, for the eigenvalue λ that has the cycle's frequency.</summary>
    public static HopfPoint? Inside(ShootingCycle shot)
    {
        int n = shot.Family.Dimension;
        double[] scales = [.. shot.Problem.StateScales, shot.Scales[^1]];
        var frequency = new Complex(0, 2 * Math.PI / shot.Period);

        (double[] Rates, Complex[] Eigenvalues) Linearise(double[] point)
        {
            var cell = shot.Family.CellAt(point, shot.Trajectories[0].Constants, point.AsSpan(n));
            return (cell.Kernel.Field(cell.Point, cell.Constants), cell.Kernel.Eigenvalues(cell.Point, cell.Constants));
        }

        Complex Critical(Complex[] eigenvalues) => eigenvalues.MinBy(eigenvalue => (eigenvalue - frequency).Magnitude);

        double[] Residual(double[] point)
        {
            (double[] rates, Complex[] eigenvalues) = Linearise(point);
            return [.. rates.Select((rate, i) => rate * shot.Period / scales[i]), Critical(eigenvalues).Real * shot.Period];
        }

        double[] guess = [.. Enumerable.Range(0, n).Select(i => (shot.Bounds(i).Low + shot.Bounds(i).High) / 2), shot.Parameter];
        if (Equations.Root(Residual, scales, guess) is not { } root)
            return null;
        Complex[] spectrum = Linearise(root).Eigenvalues;
        Complex critical = Critical(spectrum);
        if (!(critical.Imaginary > 0))
            return null;

        double period = 2 * Math.PI / critical.Imaginary;
        FloquetMultiplier MultiplierOf(Complex rate) => rate == critical || rate == Complex.Conjugate(critical)
            ? new(1, 0, IsTrivial: rate == critical, IsResolved: true)
            : Spectrum.Describe((rate.Real * period, Complex.FromPolarCoordinates(1, rate.Imaginary * period)));
        return new(root[n], period, root[..n], [.. spectrum.Select(MultiplierOf).OrderByDescending(it => it.LogModulus)]);
    }
}
