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
            double[] rates = cell.Kernel.Field(cell.Point, cell.Constants);
            double[] jacobian = cell.Kernel.Jacobian(cell.Point, cell.Constants);
            return (rates, double.IsFinite(Dense.Norm(jacobian)) ? Dense.Eigenvalues(Dense.Balanced(jacobian, n), n) : [Complex.NaN]);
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
        return critical.Imaginary > 0
            ? new HopfPoint(root[n], 2 * Math.PI / critical.Imaginary, root[..n], MultipliersOf(spectrum, critical))
            : null;
    }

    private static FloquetMultiplier[] MultipliersOf(Complex[] eigenvalues, Complex critical)
    {
        double period = 2 * Math.PI / critical.Imaginary;
        return
        [
            .. eigenvalues.Select(eigenvalue => eigenvalue == critical || eigenvalue == Complex.Conjugate(critical)
                ? new FloquetMultiplier(1, 0, eigenvalue == critical, true)
                : new FloquetMultiplier(Complex.FromPolarCoordinates(Math.Exp(Math.Min(eigenvalue.Real * period, 300)), eigenvalue.Imaginary * period), eigenvalue.Real * period, false, true))
                .OrderByDescending(multiplier => multiplier.LogModulus),
        ];
    }
}
