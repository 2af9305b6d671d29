namespace ModelDsl.Analysis;

/// <summary>One solution T(φ) of two groups' period equation, over a stretch of phase.</summary>
/// <param name="pair">The groups.</param>
/// <param name="rises">Whether their mean voltage at a spike rises with the period there.</param>
internal sealed class PeriodBranch(TwoGroups pair, bool rises)
{
    public bool Rises => rises;

    /// <summary>Known points, by rising phase.</summary>
    public List<(double Phase, double Period)> Points { get; } = [];

    public double From => Points[0].Phase;

    public double To => Points[^1].Phase;

    /// <summary>Starts between the known points, and widens a bracket on the side where the root must lie.</summary>
    public double Period(double phase)
    {
        int next = Points.FindIndex(point => point.Phase >= phase);
        if (next <= 0)
            return Points[next == 0 ? 0 : ^1].Period;
        var (before, after) = (Points[next - 1], Points[next]);
        double guess = double.Lerp(before.Period, after.Period, (phase - before.Phase) / (after.Phase - before.Phase));
        double Excess(double period) => pair.MeanExcess(phase, period);

        bool isAbove = Excess(guess) > 0;
        for (double reach = 1e-4; reach < 2; reach *= 3)
        {
            double other = guess * Math.Exp(isAbove == rises ? -reach : reach);
            if (Excess(other) > 0 != isAbove)
                return Root.Between(Excess, guess, other);
        }

        return guess;
    }
}
