namespace ModelDsl.Analysis;

/// <summary>A stage of a long computation, with the shares of the whole at which it begins and ends.</summary>
/// <remarks>The default reports to no one and is never cancelled.</remarks>
internal readonly record struct Work(double From, double To, IProgress<double>? Progress, CancellationToken Cancellation)
{
    /// <summary>Runs a whole computation, whose progress only rises and ends at 1.</summary>
    public static T Run<T>(IProgress<double>? progress, Func<Work, T> compute, CancellationToken cancellation)
    {
        var work = new Work(0, 1, RisingProgress.Of(progress), cancellation);
        work.Reach(0);
        T result = compute(work);
        work.Progress?.Report(1);
        return result;
    }

    /// <summary>Stops if the work is cancelled, and reports that a share of this stage is done.</summary>
    public void Reach(double share)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(double.Lerp(From, To, share));
    }

    /// <summary>The stage between two shares of this one.</summary>
    public Work Part(double from, double to) => this with { From = double.Lerp(From, To, from), To = double.Lerp(From, To, to) };

    /// <summary>One of several equal stages of this one.</summary>
    public Work Stage(int index, int count) => Part((double)index / count, (index + 1.0) / count);

    /// <summary>The items, each counted as an equal share of this stage when the next is asked for.</summary>
    public IEnumerable<T> Each<T>(IReadOnlyList<T> items)
    {
        for (int k = 0; k < items.Count; k++)
        {
            Reach((double)k / items.Count);
            yield return items[k];
        }
    }
}
