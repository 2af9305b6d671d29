namespace ModelDsl.Analysis;

/// <summary>A parallel map that keeps the order and bounds its memory. PLINQ's ordered merge buffers without limit behind a slow item.</summary>
internal static class InOrder
{
    /// <summary>How far each thread may run ahead of the oldest result that has not been taken.</summary>
    private const int Lead = 512;

    public static IEnumerable<TResult> Map<TItem, TResult>(IEnumerable<TItem> items, Func<TItem, TResult> map, int threads, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var factory = new TaskFactory(stop.Token, default, default, new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler);
        Queue<Task<TResult>> begun = [];
        TResult Oldest() => begun.Dequeue().WaitAsync(cancellation).GetAwaiter().GetResult();

        try
        {
            foreach (TItem item in items)
            {
                cancellation.ThrowIfCancellationRequested();
                begun.Enqueue(factory.StartNew(() => map(item)));
                while (begun.Count > (long)Lead * threads || (begun.Count > 0 && begun.Peek().IsCompleted))
                    yield return Oldest();
            }

            while (begun.Count > 0)
                yield return Oldest();
        }
        finally
        {
            // A caller that stops early leaves no queue of work behind.
            stop.Cancel();
        }
    }
}
