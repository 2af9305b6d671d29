namespace ModelDsl.Analysis;

/// <summary>A period that two groups have at a phase, and whether their mean voltage at a spike rises with the period there.</summary>
internal readonly record struct PeriodRoot(double Phase, double Period, bool Rises)
{
    /// <summary>Along a branch the slope keeps its sign, and the period changes by less than a factor of e between samples.</summary>
    public static double Distance(PeriodRoot a, PeriodRoot b)
    {
        double change = Math.Abs(Math.Log(b.Period / a.Period));
        return a.Rises == b.Rises && change < 1 ? change : double.PositiveInfinity;
    }
}

/// <summary>One solution T(φ) of two groups' period equation, over a stretch of phase.</summary>
internal sealed class PeriodBranch(TwoGroups pair, List<PeriodRoot> points)
{
    /// <summary>Known points, by rising phase.</summary>
    public List<PeriodRoot> Points => points;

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
            double other = guess * Math.Exp(isAbove == before.Rises ? -reach : reach);
            if (Excess(other) > 0 != isAbove)
                return Root.Between(Excess, guess, other);
        }

        return guess;
    }
}
