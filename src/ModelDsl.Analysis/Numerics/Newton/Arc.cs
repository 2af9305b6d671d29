namespace ModelDsl.Analysis;

/// <summary>A solution on an arc.</summary>
/// <param name="Solution">The equations there.</param>
/// <param name="Along">Its distance from the arc's start, measured along the tangent there.</param>
/// <param name="Forwards">A direction that the curve's tangent does not oppose.</param>
internal sealed record ArcPoint<T>(T Solution, double Along, double[] Forwards)
    where T : class, IEvaluation<T>
{
    public double Parameter => Solution.Unknowns[^1];

    /// <summary>The unit tangent, in the unknowns' scales. Its last entry changes sign at a fold.</summary>
    public double[] Tangent => field ??= Corrector.Tangent(Solution, Forwards) ?? Forwards;
}

/// <summary>One step along a curve, within which the zeros of test functions can be located.</summary>
internal sealed record Arc<T>(ArcPoint<T> Start, ArcPoint<T> End)
    where T : class, IEvaluation<T>
{
    /// <summary>The part of the arc up to a point on it.</summary>
    public Arc<T> Until(ArcPoint<T> point) => new(Start, point);

    /// <summary>Where a continuous function passes through 0; null if its sign is the same at both ends.</summary>
    public ArcPoint<T>? Zero(Func<ArcPoint<T>, double> test) => Zero(test, Start, End);

    /// <summary>Every place where the parameter has a value, in order: two if it turns back within the arc.</summary>
    public IEnumerable<ArcPoint<T>> Crossings(double value)
    {
        // The parameter cannot stray from its ends by more than the arc is long.
        bool isNear = Math.Abs(End.Parameter - value) <= End.Along * End.Solution.Scales[^1];
        ArcPoint<T>[] ends = isNear && Zero(point => point.Tangent[^1]) is { } turn ? [Start, turn, End] : [Start, End];
        for (int k = 1; k < ends.Length; k++)
        {
            if (ends[k - 1].Parameter != value && Zero(point => point.Parameter - value, ends[k - 1], ends[k]) is { } near)
                yield return near.Solution.At([.. near.Solution.Unknowns[..^1], value]) is { } exact && Math.Abs(near.Parameter - value) < 1e-9 * near.Solution.Scales[^1]
                    ? new ArcPoint<T>(exact, near.Along, Start.Tangent)
                    : near;
        }
    }

    /// <summary>The last point at which a condition holds and the first at which it does not, given that it fails at the end.</summary>
    public (ArcPoint<T> Inside, ArcPoint<T> Outside) Border(Func<T, bool> holds) => Root.Border(
        (Start.Along, Start), (End.Along, End), (_, a, b) => Between(a, b, 0.5), point => holds(point.Solution), End.Solution.Tolerance);

    /// <summary>The solution a fraction of the way from one point of the arc to another.</summary>
    public ArcPoint<T>? Between(ArcPoint<T> a, ArcPoint<T> b, double fraction)
    {
        double[] guess = [.. a.Solution.Unknowns.Select((value, i) => value + fraction * (b.Solution.Unknowns[i] - value))];
        return Start.Solution.At(guess) is { } near && Corrector.Solve(near, Start.Tangent, End.Along, Start.Solution) is { } solution
            ? new ArcPoint<T>(solution, a.Along + fraction * (b.Along - a.Along), Start.Tangent)
            : null;
    }

    private static Sample<ArcPoint<T>>? Measure(ArcPoint<T>? point, Func<ArcPoint<T>, double> test) =>
        point is not null && test(point) is double value and not double.NaN ? new(point.Along, value, point) : null;

    /// <summary>Where the corrector fails, as it may at a branch point, the nearer end is the answer.</summary>
    private ArcPoint<T>? Zero(Func<ArcPoint<T>, double> test, ArcPoint<T> a, ArcPoint<T> b)
    {
        Sample<ArcPoint<T>> first = new(a.Along, test(a), a), second = new(b.Along, test(b), b);
        if (!(first.Y * second.Y < 0))
            return second.Y == 0 && first.Y != 0 ? b : null;

        Sample<ArcPoint<T>>? Probe(Sample<ArcPoint<T>> from, Sample<ArcPoint<T>> to, double fraction) =>
            Measure(Between(from.Data, to.Data, fraction) ?? Between(from.Data, to.Data, 0.9 * fraction), test);
        (first, second) = Root.Narrow(first, second, Probe, End.Solution.Tolerance, Regularity.Smooth);
        return Root.Nearer(first, second).Data;
    }
}
