using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>Integrals of one curve against another.</summary>
internal static class Correlation
{
    /// <summary>Each pair of corners puts a corner in the correlation. Past this many, they are not placed.</summary>
    private const int MostCorners = 2500;

    /// <summary>With no more pairs of pieces than this, integrating at each lag is quicker than setting up an FFT.</summary>
    private const int FewPairs = 64;

    /// <summary>The cells on which curves with more corners are taken as polynomials.</summary>
    private const int Cells = 1 << 12;

    /// <summary>The error of an integral, and the least of a fit over unplaced corners, relative to the curves' sizes.</summary>
    private const double Rounding = 1e-14, LeastError = 1e-10;

    /// <summary>Lags that no symmetry singles out, at which a correlation is measured or checked.</summary>
    public static double[] Probes { get; } = [0.0137, 0.2763932022500210, 0.5857864376269049, 0.9871];

    /// <summary>∫ a(θ) b(θ + lead) dθ over a period, or a part of it, split at every break so that it is exact.</summary>
    [MethodImpl(Hot.Kernel)]
    public static double At(PeriodicCurve a, PeriodicCurve b, double lead, double from = 0, double end = 1)
    {
        Span<double> left = stackalloc double[Chebyshev.MostTerms], right = stackalloc double[Chebyshev.MostTerms];
        lead -= Math.Floor(from + lead);
        double sum = 0;
        for (int i = PeriodicCurve.Locate(a.Breaks, from), j = PeriodicCurve.Locate(b.Breaks, from + lead); from < end;)
        {
            double endOfA = a.Breaks[i + 1], endOfB = b.Breaks[j + 1] - lead, to = Math.Min(endOfA, endOfB);
            if (to > from)
            {
                (double[] nodes, double[] weights) = GaussRule.InVectors((a.Series(i).Length + b.Series(j).Length) / 2);
                Chebyshev.At(a.Series(i), a.Within(i, from), a.Within(i, to), nodes, left);
                Chebyshev.At(b.Series(j), b.Within(j, from + lead), b.Within(j, to + lead), nodes, right);
                double part = 0;
                for (int k = 0; k < nodes.Length; k++)
                    part += weights[k] * left[k] * right[k];
                sum += (to - from) * part;
                from = to;
            }

            if (endOfA <= endOfB)
                i++;
            else if (++j == b.PieceCount)
                (j, lead) = (0, lead - 1);
        }

        return sum;
    }

    /// <summary>The lags at which a phase of the first curve meets one of the second.</summary>
    public static IEnumerable<double> Lags(IEnumerable<double> first, IEnumerable<double> second) =>
        second.SelectMany(late => first.Select(early => late - early));

    /// <summary>The curve φ ↦ ∫ a(θ) (b(θ + φ) − b(θ)) dθ.</summary>
    public static PeriodicCurve Change(PeriodicCurve a, PeriodicCurve b)
    {
        double size = a.Size * b.Size;
        if (!double.IsNormal(a.Size) || !double.IsNormal(b.Size))
            return PeriodicCurve.Constant(0);

        // At size 1, the squares in the remainders' norms neither overflow nor vanish.
        (a, b) = (1 / a.Size * a, 1 / b.Size * b);
        double atZero = At(a, b, 0);
        IEnumerable<double> corners = Lags(a.Corners, b.Corners);
        if ((long)a.PieceCount * b.PieceCount <= FewPairs)
            return size * CurveFit.Of(lead => At(a, b, lead) - atZero, corners, Lags([.. a.Breaks], [.. b.Breaks]), Rounding);

        if (Math.Max(1L, a.Corners.Count) * Math.Max(1, b.Corners.Count) <= MostCorners)
        {
            var exact = new CrossCorrelation([(a, b)], Rounding);
            return size * CurveFit.Checked(lead => exact.At(lead) - atZero, corners, exact.Knots(), Rounding);
        }

        var rough = new CellCorrelation(Cells);
        rough.Add(new(a, Cells, [], withRemainders: false), new(b, Cells, [], withRemainders: false));
        rough.Finish();
        double error = Probes.Max(lead => Math.Abs(rough.At(lead) - At(a, b, lead)));
        PeriodicCurve curve = CurveFit.Of(lead => rough.At(lead) - atZero, [0], Grid.Phases(64), Math.Max(error, LeastError));
        return size * curve.WithError(curve.Error + 2 * error);
    }
}
