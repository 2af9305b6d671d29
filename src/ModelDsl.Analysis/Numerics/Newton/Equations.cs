namespace ModelDsl.Analysis;

/// <summary>Equations that are given as plain functions, evaluated at a point.</summary>
/// <param name="residual">The residual, with one entry fewer than the unknowns.</param>
/// <param name="jacobian">Its derivatives by all the unknowns, row by row.</param>
/// <param name="scales">The change in each unknown that counts as a length of 1.</param>
/// <param name="point">The unknowns, the parameter last.</param>
internal sealed class Equations(Func<double[], double[]> residual, Func<double[], double[]> jacobian, double[] scales, double[] point) : IEvaluation<Equations>
{
    private const int MostSteps = 5000;

    /// <summary>About the square root of rounding, at which a forward difference errs least.</summary>
    private const double DifferenceStep = 1e-7;

    public double[] Unknowns => point;

    public double[] Scales => scales;

    public double[] Residual => field ??= residual(point);

    public double[] Jacobian => field ??= jacobian(point);

    public double Tolerance => 1e-12;

    /// <summary>The root of as many equations as unknowns, within a length of 1 from a guess; null if there is none.</summary>
    /// <remarks>The Jacobian is by differences, whose error slows the iteration a little and moves no root.</remarks>
    public static double[]? Root(Func<double[], double[]> residual, double[] scales, double[] guess) =>
        Corrector.Solve(new Equations(residual, at => Differences(residual, scales, at), scales, guess), normal: [], reach: 1)?.Unknowns;

    public Equations At(double[] unknowns) => new(residual, jacobian, scales, unknowns);

    /// <summary>The solution near this point at the same parameter; null if there is none within reach.</summary>
    public Equations? Solve(double reach = 1) => Corrector.Solve(this, Vectors.Unit(point.Length, point.Length - 1), reach);

    /// <summary>The arcs from this solution until the parameter leaves a range or no step succeeds. A closed curve is the caller's to stop.</summary>
    /// <param name="sign">1 to set out with the parameter rising, −1 falling.</param>
    /// <param name="low">The parameter's least value.</param>
    /// <param name="high">Its greatest.</param>
    /// <param name="longest">The longest step.</param>
    public IEnumerable<Arc<Equations>> Follow(int sign, double low, double high, double longest = 0.05)
    {
        var walk = new Arclength<Equations>(this, Vectors.Unit(point.Length, point.Length - 1, sign));
        for (int steps = 0; steps < MostSteps && walk.Advance(longest) is { } arc; steps++)
        {
            if (arc.Crossings(low).Concat(arc.Crossings(high)).MinBy(end => end.Along) is { } last)
            {
                yield return arc.Until(last);
                yield break;
            }

            if (arc.End.Parameter < low || arc.End.Parameter > high)
                yield break;
            yield return arc;
        }
    }

    private static double[] Differences(Func<double[], double[]> residual, double[] scales, double[] point)
    {
        double[] here = residual(point), jacobian = new double[here.Length * point.Length];
        for (int j = 0; j < point.Length; j++)
        {
            double[] moved = [.. point];
            moved[j] += DifferenceStep * Math.Max(scales[j], DifferenceStep * Math.Abs(point[j]));
            double[] there = residual(moved);
            for (int i = 0; i < here.Length; i++)
                jacobian[i * point.Length + j] = (there[i] - here[i]) / (moved[j] - point[j]);
        }

        return jacobian;
    }
}
