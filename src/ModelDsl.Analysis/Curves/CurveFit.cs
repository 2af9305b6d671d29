using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>Approximates a function by Chebyshev pieces, halving each until its last terms are negligible.</summary>
internal sealed class CurveFit(Func<double, double> function, double[] knots, Work work)
{
    // Every third node of the fine rule is a node of the coarse one.
    private const int Coarse = 9, Fine = 27;
    private const int MostHalvings = 4000, MoreHalvingsPerPiece = 16;
    private const double Narrowest = 1e-13;

    /// <summary>How far inside its ends a piece is checked: clear of any corner that was merged with an end.</summary>
    private const double Inset = 10 * Narrowest;

    private readonly CurveBuilder builder = new();
    private double allowed, worst;
    private int halvingsLeft;

    /// <param name="function">A function on (0, 1).</param>
    /// <param name="corners">Phases at which it is not smooth.</param>
    /// <param name="seeds">Further phases to split at, so that no narrow feature goes unseen.</param>
    /// <param name="absolute">The error allowed.</param>
    /// <param name="relative">The error allowed besides, relative to the function's size.</param>
    /// <param name="work">Follows the phase up to which the curve is done.</param>
    public static PeriodicCurve Of(
        Func<double, double> function, IEnumerable<double> corners, IEnumerable<double> seeds,
        double absolute, double relative = 0, Work work = default) =>
        new CurveFit(function, [], work).Fit(Mesh(corners, seeds), absolute, relative);

    /// <summary>Like <see cref="Of"/>, but in few pieces, for a function with narrow features at many likely places.</summary>
    /// <remarks>Each piece is checked at its ends and at the knots (phases in [0, 1]), and split if it fails.</remarks>
    public static PeriodicCurve Checked(
        Func<double, double> function, IEnumerable<double> corners, double[] knots, double absolute, Work work = default)
    {
        double[] sorted = [0, .. knots, 1];
        Array.Sort(sorted);
        return new CurveFit(function, sorted, work).Fit(Mesh(corners, [0.5]), absolute, 0);
    }

    private PeriodicCurve Fit(List<(double Phase, bool IsCorner)> mesh, double absolute, double relative)
    {
        double[] coarse = new double[(mesh.Count - 1) * Coarse];
        for (int i = 0; i + 1 < mesh.Count; i++)
            SampleCoarsely(mesh[i].Phase, mesh[i + 1].Phase, coarse.AsSpan(i * Coarse, Coarse));

        allowed = absolute + Math.Max(relative, 4e-15) * Dense.Norm(coarse);
        halvingsLeft = MostHalvings + MoreHalvingsPerPiece * mesh.Count + 2 * knots.Length;
        for (int i = 0; i + 1 < mesh.Count; i++)
            Cover(mesh[i].Phase, mesh[i + 1].Phase, mesh[i].IsCorner, coarse.AsSpan(i * Coarse, Coarse));
        return builder.Build(2 * Math.Max(allowed, worst));
    }

    /// <summary>The distinct phases from 0 to 1. Where a seed all but meets a corner, the corner stands.</summary>
    private static List<(double Phase, bool IsCorner)> Mesh(IEnumerable<double> corners, IEnumerable<double> seeds)
    {
        double[] phases = [.. corners.Select(PeriodicCurve.Wrap)];
        int cornerCount = phases.Length;
        phases = [.. phases, .. seeds.Select(PeriodicCurve.Wrap)];
        int[] order = [.. Enumerable.Range(0, phases.Length)];
        Array.Sort(phases, order);

        List<(double Phase, bool IsCorner)> mesh = [(0, false)];
        for (int i = 0; i < phases.Length; i++)
        {
            bool isCorner = order[i] < cornerCount;
            if (phases[i] > 1 - Narrowest)
                mesh[0] = (0, mesh[0].IsCorner || isCorner);
            else if (phases[i] - mesh[^1].Phase > Narrowest)
                mesh.Add((phases[i], isCorner));
            else if (isCorner && !mesh[^1].IsCorner)
                mesh[^1] = (mesh.Count == 1 ? 0 : phases[i], true);
        }

        mesh.Add((1, false));
        return mesh;
    }

    [MethodImpl(Hot.Kernel)]
    private void SampleCoarsely(double from, double to, Span<double> values)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        for (int j = 0; j < Coarse; j++)
            values[j] = function(from + (to - from) * Chebyshev.Node(j, Coarse));
    }

    [MethodImpl(Hot.Kernel)]
    private void Cover(double from, double to, bool isCorner, Span<double> coarse)
    {
        work.Reach(from);
        Span<double> series = stackalloc double[Fine], fine = stackalloc double[Fine];
        Chebyshev.Interpolate(coarse, series);
        int count = Coarse;
        double misfit = Misfit(series[..count], from, to, allowed);
        if (misfit > allowed)
        {
            for (int j = 0; j < Fine; j++)
                fine[j] = j % 3 == 1 ? coarse[j / 3] : function(from + (to - from) * Chebyshev.Node(j, Fine));
            Chebyshev.Interpolate(fine, series);
            count = Fine;
        }

        // A steep function turns the rounding of the phase into noise that no halving removes.
        double noise = 4e-16 * Chebyshev.Bound(series[1..count]) / (to - from);
        if (count == Fine)
            misfit = Misfit(series, from, to, allowed + noise);
        if (misfit > allowed + noise && to - from > Narrowest)
        {
            if (halvingsLeft-- > 0)
            {
                double middle = Middle(from, to);
                SampleCoarsely(from, middle, coarse);
                Cover(from, middle, isCorner, coarse);
                SampleCoarsely(middle, to, coarse);
                Cover(middle, to, false, coarse);
                return;
            }

            worst = Math.Max(worst, misfit);
        }

        while (count > 1 && Math.Abs(series[count - 1]) < 1e-3 * allowed)
            count--;
        builder.Add(to, series[..count], isCorner);
    }

    /// <summary>The size of the last terms, or half the distance from the function at a check. It stops once past a limit.</summary>
    [MethodImpl(Hot.Kernel)]
    private double Misfit(ReadOnlySpan<double> series, double from, double to, double limit)
    {
        double misfit = Dense.Norm(series[^(series.Length == Fine ? 3 : 2)..]);
        if (knots.Length == 0 || to - from < 100 * Inset)
            return misfit;

        for (int knot = PeriodicCurve.Locate(knots, from + Inset); misfit <= limit; knot++)
        {
            double phase = Math.Clamp(knots[knot], from + Inset, to - Inset);
            misfit = Math.Max(misfit, Math.Abs(function(phase) - Chebyshev.At(series, (phase - from) / (to - from))) / 2);
            if (phase == to - Inset)
                break;
        }

        return misfit;
    }

    /// <summary>The knot nearest to the middle, if it lies in the middle half; otherwise the middle.</summary>
    private double Middle(double from, double to)
    {
        double middle = (from + to) / 2;
        if (knots.Length == 0)
            return middle;
        int below = PeriodicCurve.Locate(knots, middle);
        double nearest = knots[middle - knots[below] < knots[below + 1] - middle ? below : below + 1];
        return Math.Abs(nearest - middle) < (to - from) / 4 ? nearest : middle;
    }
}
