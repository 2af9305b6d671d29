using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

// Curves made from numbers and functions.
public sealed partial class PeriodicCurve
{
    /// <summary>The curve with one value everywhere.</summary>
    public static PeriodicCurve Constant(double value)
    {
        var builder = new CurveBuilder();
        builder.Add(1, [Finite(value, nameof(value))], false);
        return builder.Build(0);
    }

    /// <summary>Approximates a function of phase, which is asked only for phases strictly between its corners.</summary>
    /// <param name="function">The function on (0, 1).</param>
    /// <param name="corners">Phases at which it or a derivative jumps. Phase 0 need not be listed.</param>
    /// <param name="tolerance">The error allowed, relative to the function's size.</param>
    public static PeriodicCurve FromFunction(Func<double, double> function, IEnumerable<double>? corners = null, double tolerance = 1e-12)
    {
        ArgumentNullException.ThrowIfNull(function);
        if (!(tolerance >= 1e-15 && tolerance < 1))
            throw new ArgumentOutOfRangeException(nameof(tolerance), tolerance, "The tolerance must lie between 1e-15 and 1.");
        double Checked(double phase) => function(phase) is var value && double.IsFinite(value)
            ? value
            : throw new ArgumentException($"The function is {Failure.Number(value)} at phase {Failure.Number(phase)}; it must be a finite number.", nameof(function));
        return CurveFit.Of(Checked, [0, .. corners ?? []], Grid.Phases(8), 0, tolerance);
    }

    /// <summary>Joins points by straight lines, and the last to the first a period later.</summary>
    /// <param name="points">By rising phase in [0, 1]. Two at one phase are the limits of a jump; so are points at 1 and at 0.</param>
    public static PeriodicCurve FromPoints(IEnumerable<CurvePoint> points)
    {
        ArgumentNullException.ThrowIfNull(points);
        CurvePoint[] list = [.. points];
        if (list.Length == 0)
            throw new ArgumentException("A curve needs at least one point.", nameof(points));
        for (int i = 0; i < list.Length; i++)
        {
            Finite(list[i].Value, nameof(points));
            if (!(list[i].Phase >= (i == 0 ? 0 : list[i - 1].Phase) && list[i].Phase <= 1))
                throw new ArgumentException($"Point {i} has phase {Failure.Number(list[i].Phase)}; the phases must rise from 0 to 1.", nameof(points));
        }

        double gap = list[0].Phase + (1 - list[^1].Phase);
        double atZero = gap > 0 ? double.Lerp(list[0].Value, list[^1].Value, list[0].Phase / gap) : 0;
        var builder = new CurveBuilder();
        var from = new CurvePoint(0, atZero);
        foreach (CurvePoint to in list.Append(new CurvePoint(1, atZero)))
        {
            if (to.Phase > from.Phase)
                builder.Add(to.Phase, [(to.Value + from.Value) / 2, (to.Value - from.Value) / 2], true);
            from = to;
        }

        return builder.Build(0);
    }

    /// <summary>Joins polynomials, such as those of a spline. Each break is a corner.</summary>
    /// <param name="breaks">Where the pieces meet, rising from 0 to 1.</param>
    /// <param name="polynomials">For each piece, up to 32 coefficients by rising power of the phase since its start.</param>
    public static PeriodicCurve FromPieces(IReadOnlyList<double> breaks, IReadOnlyList<double[]> polynomials)
    {
        ArgumentNullException.ThrowIfNull(breaks);
        ArgumentNullException.ThrowIfNull(polynomials);
        if (breaks.Count != polynomials.Count + 1 || breaks[0] != 0 || breaks[^1] != 1)
            throw new ArgumentException("The breaks must run from 0 to 1, and be one more than the polynomials.", nameof(breaks));

        var builder = new CurveBuilder();
        for (int piece = 0; piece < polynomials.Count; piece++)
        {
            double width = breaks[piece + 1] - breaks[piece];
            if (!(width > 0))
                throw new ArgumentException($"Break {piece + 1} is not above the one before it.", nameof(breaks));
            if (polynomials[piece] is not { Length: > 0 and <= Chebyshev.MostTerms } polynomial)
                throw new ArgumentException($"Piece {piece} must have from 1 to {Chebyshev.MostTerms} coefficients.", nameof(polynomials));

            double Scaled(int power) => Finite(polynomial[power], nameof(polynomials)) * Math.Pow(width, power);
            builder.Add(breaks[piece + 1], Chebyshev.FromPowers(Vectors.Make(polynomial.Length, Scaled), 1), true);
        }

        return builder.Build(0);
    }

    private static double Finite(double value, string name) => double.IsFinite(value)
        ? value
        : throw new ArgumentException($"A curve's values must be finite numbers, not {Failure.Number(value)}.", name);
}
