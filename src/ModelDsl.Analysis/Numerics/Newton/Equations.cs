namespace ModelDsl.Analysis;

/// <summary>Equations that are given as plain functions, evaluated at a point.</summary>
/// <param name="residual">The residual; NaN where it has no value.</param>
/// <param name="jacobian">Its derivatives by rows. Null takes differences, whose error slows Newton's method and moves no root.</param>
/// <param name="scales">The change in each unknown that counts as a length of 1.</param>
/// <param name="point">The unknowns. A parameter comes last.</param>
internal sealed class Equations(Func<double[], double[]> residual, Func<double[], double[]>? jacobian, double[] scales, double[] point)
    : IEvaluation<Equations>
{
    /// <summary>About the square root of rounding, at which a forward difference errs least.</summary>
    private const double DifferenceStep = 1e-7;

    public double[] Unknowns => point;

    public double[] Scales => scales;

    public double[] Residual => field ??= residual(point);

    public double[] Jacobian => field ??= jacobian?.Invoke(point) ?? Differences();

    public double Tolerance => 1e-12;

    /// <summary>The root of as many equations as unknowns, within a length of 1 from a guess; null if there is none.</summary>
    public static double[]? Root(Func<double[], double[]> residual, double[] scales, double[] guess) =>
        Corrector.Solve(new Equations(residual, null, scales, guess), normal: [], reach: 1)?.Unknowns;

    public Equations At(double[] unknowns) => new(residual, jacobian, scales, unknowns);

    private double[] Differences()
    {
        double[] here = Residual, slopes = new double[here.Length * point.Length];
        for (int j = 0; j < point.Length; j++)
        {
            double[] moved = [.. point];
            moved[j] += DifferenceStep * Math.Max(scales[j], DifferenceStep * Math.Abs(point[j]));
            double[] there = residual(moved);
            for (int i = 0; i < here.Length; i++)
                slopes[i * point.Length + j] = (there[i] - here[i]) / (moved[j] - point[j]);
        }

        return slopes;
    }
}
