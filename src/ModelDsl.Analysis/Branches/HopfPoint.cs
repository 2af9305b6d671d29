using System.Numerics;

namespace ModelDsl.Analysis;

/// <summary>An equilibrium with a pair of imaginary eigenvalues.</summary>
internal sealed record HopfPoint(double Value, double Period, double[] State, FloquetMultiplier[] Multipliers)
{
    /// <summary>The one inside a small cycle, by the secant method on the real part of the eigenvalue that has the cycle's frequency.</summary>
    public static HopfPoint? Inside(Shot shot)
    {
        double[] state = [.. Enumerable.Range(0, shot.Course.Dimension).Select(i => (shot.Bounds(i).Low + shot.Bounds(i).High) / 2)];
        double scale = shot.Scales[^1], value = shot.Parameter;
        var frequency = new Complex(0, 2 * Math.PI / shot.Period);
        (double Value, double Growth)? last = null;
        for (int iteration = 0; iteration < 30 && Equilibrium(shot, state, value) is { } eigenvalues; iteration++)
        {
            Complex critical = eigenvalues.MinBy(eigenvalue => (eigenvalue - frequency).Magnitude);
            double step = last is { } before ? -critical.Real * (value - before.Value) / (critical.Real - before.Growth) : 1e-5 * scale;
            if (critical.Imaginary > 0 && (Math.Abs(critical.Real) <= 1e-14 * critical.Imaginary || Math.Abs(step) <= 1e-13 * Math.Max(scale, Math.Abs(value))))
                return new HopfPoint(value, 2 * Math.PI / critical.Imaginary, state, MultipliersOf(eigenvalues, critical));
            (last, value) = ((value, critical.Real), value + step);
        }

        return null;
    }

    /// <summary>Moves a state to the equilibrium by Newton's method, and gives the eigenvalues there.</summary>
    private static Complex[]? Equilibrium(Shot shot, double[] state, double value)
    {
        int n = state.Length;
        double[] rates = new double[n], jacobian = new double[n * n];
        for (int iteration = 0; iteration < 20; iteration++)
        {
            var cell = shot.Course.CellAt(state, shot.Flights[0].Constants, [value]);
            cell.Kernel.Field(cell.Point, cell.Constants, rates);
            cell.Kernel.Jacobian(cell.Point, cell.Constants, jacobian);
            double[] step = Dense.Solve(jacobian, n, rates);
            for (int i = 0; i < n; i++)
                state[i] -= step[i];
            if (Dense.Norm([.. step.Select((change, i) => change / shot.Itinerary.StateScales[i])]) <= 1e-12)
                return Dense.Eigenvalues(jacobian, n);
        }

        return null;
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
