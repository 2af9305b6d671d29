namespace ModelDsl.Analysis;

/// <summary>Approximates a function by Chebyshev pieces, halving each until its last terms are negligible.</summary>
internal sealed class CurveFit
{
    // Every third node of the fine rule is a node of the coarse one.
    private const int Coarse = 9, Fine = 27;
    private const int MostHalvings = 4000;
    private const double Narrowest = 1e-13;

    private readonly CurveBuilder builder = new();
    private readonly Func<double, double> function;
    private double allowed, worst;
    private int halvings;

    private CurveFit(Func<double, double> function) => this.function = function;

    /// <param name="function">A function on (0, 1).</param>
    /// <param name="corners">Phases at which it is not smooth.</param>
    /// <param name="seeds">Further phases to split at, so that no narrow feature goes unseen.</param>
    /// <param name="absolute">The error allowed.</param>
    /// <param name="relative">The error allowed besides, relative to the function's size.</param>
    public static PeriodicCurve Of(Func<double, double> function, IEnumerable<double> corners, IEnumerable<double> seeds, double absolute, double relative = 0)
    {
        List<(double Phase, bool IsCorner)> mesh = Mesh(corners, seeds);
        double[] coarse = new double[(mesh.Count - 1) * Coarse];
        var fit = new CurveFit(function);
        for (int i = 0; i + 1 < mesh.Count; i++)
            fit.SampleCoarsely(mesh[i].Phase, mesh[i + 1].Phase, coarse.AsSpan(i * Coarse, Coarse));

        fit.allowed = absolute + Math.Max(relative, 4e-15) * Dense.Norm(coarse);
        for (int i = 0; i + 1 < mesh.Count; i++)
            fit.Cover(mesh[i].Phase, mesh[i + 1].Phase, mesh[i].IsCorner, coarse.AsSpan(i * Coarse, Coarse));
        return fit.builder.Build(2 * Math.Max(fit.allowed, fit.worst));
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

    private void SampleCoarsely(double from, double to, Span<double> values)
    {
        for (int j = 0; j < Coarse; j++)
            values[j] = function(from + (to - from) * Chebyshev.Node(j, Coarse));
    }

    private void Cover(double from, double to, bool isCorner, Span<double> coarse)
    {
        Span<double> series = stackalloc double[Fine], fine = stackalloc double[Fine];
        Chebyshev.Interpolate(coarse, series);
        int count = Coarse;
        if (Tail(series[..count]) > allowed)
        {
            for (int j = 0; j < Fine; j++)
                fine[j] = j % 3 == 1 ? coarse[j / 3] : function(from + (to - from) * Chebyshev.Node(j, Fine));
            Chebyshev.Interpolate(fine, series);
            count = Fine;
        }

        // A steep function turns the rounding of the phase into noise that no halving removes.
        double tail = Tail(series[..count]), noise = 4e-16 * Chebyshev.Bound(series[1..count]) / (to - from);
        if (tail > allowed + noise && to - from > Narrowest)
        {
            if (halvings++ < MostHalvings)
            {
                double middle = (from + to) / 2;
                SampleCoarsely(from, middle, coarse);
                Cover(from, middle, isCorner, coarse);
                SampleCoarsely(middle, to, coarse);
                Cover(middle, to, false, coarse);
                return;
            }

            worst = Math.Max(worst, tail);
        }

        while (count > 1 && Math.Abs(series[count - 1]) < 1e-3 * allowed)
            count--;
        builder.Add(to, series[..count], isCorner);
    }

    private static double Tail(ReadOnlySpan<double> series) => Dense.Norm(series[^(series.Length == Fine ? 3 : 2)..]);
}
