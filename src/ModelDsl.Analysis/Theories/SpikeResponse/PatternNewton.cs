using MathNet.Numerics.LinearAlgebra;

namespace ModelDsl.Analysis;

/// <summary>Moves a pattern's spikes and its period until every spike comes at threshold.</summary>
internal static class PatternNewton
{
    private const int MostSteps = 40, MostHalvings = 6;

    /// <summary>Spikes nearer than this share of the period are at one instant, and patterns nearer than <see cref="Same"/> are one.</summary>
    private const double Together = 1e-10, Same = 1e-7;

    /// <summary>The solution near a guess, with the first group's first spike at 0; null if there is none.</summary>
    public static SpikePattern? Solve(SpikePattern guess)
    {
        // The unknowns are the spikes' phases, with the logarithm of the period in place of the first, which stays at 0.
        int[] groupOf = [.. guess.Times.SelectMany((train, group) => train.Select(_ => group))];
        Vector<double> x = CreateVector.DenseOfEnumerable(guess.Times.SelectMany(train => train).Select(time => (time - guess.Times[0][0]) / guess.Period));
        x[0] = Math.Log(guess.Period);

        double Time(Vector<double> at, int e) => e == 0 ? 0 : PeriodicCurve.Wrap(at[e]) * Math.Exp(at[0]);
        SpikePattern Pattern(Vector<double> at)
        {
            double[][] times = Array.ConvertAll(guess.Times, train => new double[train.Length]);
            for (int e = 0, k = 0; e < at.Count; k = ++e < at.Count && groupOf[e] == groupOf[e - 1] ? k + 1 : 0)
                times[groupOf[e]][k] = Time(at, e);
            return new SpikePattern(guess.Groups, times, Math.Exp(at[0]));
        }

        Vector<double> Residual(Vector<double> at)
        {
            SpikePattern pattern = Pattern(at);
            return CreateVector.Dense(at.Count, e => pattern.Excess(groupOf[e], Time(at, e)));
        }

        double[] periods = guess.Groups.Kernels.Periods;
        Vector<double> residual = Residual(x);
        for (int step = 0; step < MostSteps && Math.Exp(x[0]) > periods[0] && Math.Exp(x[0]) < periods[^1]; step++)
        {
            Vector<double> change = Jacobian(Residual, x, residual).Solve(residual);
            if (!change.All(double.IsFinite) || change.InfinityNorm() < 1e-15)
                break;
            change /= Math.Max(1, 5 * change.InfinityNorm());

            (Vector<double> next, int halvings) = (Residual(x - change), 0);
            for (; halvings < MostHalvings && !(next.L2Norm() < residual.L2Norm()); halvings++)
                next = Residual(x - (change /= 2));
            if (halvings == MostHalvings)
                break;
            (x, residual) = (x - change, next);
        }

        for (int e = 1; e < x.Count; e++)
            x[e] = x.Take(e).Skip(1).Prepend(0).FirstOrDefault(earlier => Math.Abs(Math.IEEERemainder(earlier - x[e], 1)) < Together, x[e]);
        return Pattern(x) is { IsConsistent: true } solved && solved.Spikes.All(spike => spike.Until > Same * solved.Period)
            && solved.Times.All(train => train.Distinct().Count() == train.Length) ? solved : null;
    }

    /// <summary>The different solutions that guesses lead to.</summary>
    public static List<SpikePattern> SolveAll(IEnumerable<SpikePattern> guesses) => Distinct(guesses.Select(Solve).OfType<SpikePattern>());

    public static List<SpikePattern> Distinct(IEnumerable<SpikePattern> patterns)
    {
        List<SpikePattern> distinct = [];
        foreach (SpikePattern pattern in patterns)
        {
            if (!distinct.Exists(known => Match(known, pattern, 0)))
                distinct.Add(pattern);
        }

        return distinct;
    }

    /// <summary>Whether one pattern is another with its spikes later by a lag.</summary>
    public static bool Match(SpikePattern a, SpikePattern b, double lag) => Math.Abs(a.Period - b.Period) < Same * a.Period && a.Spikes.All(spike =>
        b.Times[spike.Group].Any(time => Math.Abs(Math.IEEERemainder(spike.Time / a.Period - (time + lag) / b.Period, 1)) < Same));

    private static Matrix<double> Jacobian(Func<Vector<double>, Vector<double>> residual, Vector<double> x, Vector<double> atX)
    {
        const double Step = 1e-8;
        return CreateMatrix.DenseOfColumnVectors(Enumerable.Range(0, x.Count).Select(j => (residual(x.MapIndexed((i, value) => i == j ? value + Step : value)) - atX) / Step));
    }
}
