namespace ModelDsl.Analysis;

/// <summary>Reports the progress of a job, or of the part of it between two shares, and stops the job when asked.</summary>
internal readonly record struct Tracker(IProgress<double>? Progress, CancellationToken Cancellation, double From = 0, double To = 1)
{
    public void Report(double share)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(At(share));
    }

    public Tracker Part(double from, double to) => this with { From = At(from), To = At(to) };

    /// <summary>The items, each counted as an equal share of the work when the next is asked for.</summary>
    public IEnumerable<T> Each<T>(IReadOnlyList<T> items)
    {
        for (int k = 0; k < items.Count; k++)
        {
            Report((double)k / items.Count);
            yield return items[k];
        }

        Report(1);
    }

    private double At(double share) => double.Lerp(From, To, share);
}
