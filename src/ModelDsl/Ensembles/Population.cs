using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using ModelDsl.Events;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Ensembles;

/// <summary>The cells of an ensemble and their outcomes. It hands the cells out to one worker per thread.</summary>
internal sealed class Population
{
    private readonly Worker[] workers;
    private readonly Transition transition;
    private readonly Cell scratch;

    /// <summary>The events that each cell may still have in this advance.</summary>
    private readonly long[] allowances;
    private IModel[]? models;
    private IProgress<double>? progress;
    private int claimed, finished, reported;

    /// <param name="kernel">The model.</param>
    /// <param name="cells">Cells with their parameters, modes, states and clocks set. They are advanced in place.</param>
    /// <param name="tolerance">The error allowed in a step.</param>
    /// <param name="threads">The most threads to use; all cores if null.</param>
    /// <param name="lanes">The most lanes to use in a vector; all that the processor has if null.</param>
    public Population(ModelKernel kernel, Cell[] cells, double tolerance, int? threads, int? lanes = null)
    {
        if (threads < 1)
            throw new ArgumentOutOfRangeException(nameof(threads), threads, "At least one thread is needed; leave it out to use all cores.");
        (Kernel, Cells, transition, scratch) = (kernel, cells, new Transition(kernel), new Cell(kernel));
        Times = new double[cells.Length];
        EventCounts = new long[cells.Length];
        Statuses = new DynamicsStatus[cells.Length];
        Failures = new DynamicsException?[cells.Length];
        allowances = new long[cells.Length];

        int width = kernel.Layout.Series.Lanes.Where(count => count <= (lanes ?? Worker.WidestLanes)).DefaultIfEmpty(1).Max();
        var control = new StepControl(kernel.Layout, tolerance, IntegrationMethod.Automatic, inLanes: width > 1);
        int vectors = Math.Max(1, (cells.Length + width - 1) / width);
        workers = new Worker[Math.Min(threads ?? Environment.ProcessorCount, vectors)];
        for (int i = 0; i < workers.Length; i++)
            workers[i] = Worker.Create(this, control, width, vectors / workers.Length);
        Restart();
    }

    public ModelKernel Kernel { get; }

    public Cell[] Cells { get; }

    public double[] Times { get; }

    public long[] EventCounts { get; }

    public DynamicsStatus[] Statuses { get; }

    public DynamicsException?[] Failures { get; }

    /// <summary>Told the cell and the threshold after each event, on the thread that advances that cell.</summary>
    public Action<int, int>? Observer { get; set; }

    public Goal Goal { get; private set; }

    public bool IsWatched => progress is not null;

    public CancellationToken Cancellation { get; private set; }

    /// <summary>A population that follows the parameters of some instances, and restarts from their states.</summary>
    public static Population Of(ModelKernel kernel, IReadOnlyList<IModel> cells, double tolerance, int? threads, int? lanes = null)
    {
        IModel[] models = [.. cells];
        if (Array.FindIndex(models, model => model is null) is >= 0 and int missing)
            throw new ArgumentException($"Cell {missing} is null.", nameof(cells));
        return new Population(kernel, Array.ConvertAll(models, Cell.Of), tolerance, threads, lanes) { models = models };
    }

    /// <summary>Forgets all outcomes, and starts from the instances or, without any, from the cells as they are.</summary>
    public void Restart()
    {
        for (int i = 0; i < Cells.Length; i++)
        {
            if (models is not null)
                scratch.Read(models[i]);
            Validate(models is null ? Cells[i] : scratch, i);
        }

        for (int i = 0; i < Cells.Length; i++)
        {
            if (models is not null)
                Cells[i].Read(models[i]);
            transition.Start(Cells[i]);
            (Times[i], EventCounts[i], Statuses[i], Failures[i]) = (Cells[i].Clock.Time, 0, DynamicsStatus.Ok, null);
        }
    }

    public void Advance(Goal goal, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        Goal = goal with { Until = Math.Min(goal.Until, Solver.EndOfTime) };
        (this.progress, Cancellation, claimed, finished, reported) = (progress, cancellation, 0, 0, 0);
        Array.Fill(allowances, goal.Events);
        if (models is not null)
            FollowParameters(models);

        if (workers.Length == 1)
            workers[0].Run();
        else
            RunInParallel();
        if (finished < Cells.Length)
            cancellation.ThrowIfCancellationRequested();
        progress?.Report(1);
    }

    /// <summary>Takes the next run of cells; the range is empty when none are left.</summary>
    /// <remarks>Long runs keep two threads off one cache line; they shorten towards the end, so that the threads finish together.</remarks>
    public (int First, int End) Claim()
    {
        int count = Math.Clamp((Cells.Length - Volatile.Read(ref claimed)) / (4 * workers.Length), 1, 256);
        int first = Math.Min(Interlocked.Add(ref claimed, count) - count, Cells.Length);
        return (first, Math.Min(first + count, Cells.Length));
    }

    [MethodImpl(Hot.Inline)]
    public bool IsShortOfEvents(int index) => allowances[index] > 0;

    [MethodImpl(Hot.Inline)]
    public bool IsUnderWay(int index) => IsShortOfEvents(index) && Cells[index].Clock.Time < Goal.Until && Failures[index] is null;

    [MethodImpl(Hot.Inline)]
    public void Count(int index, ReadOnlySpan<int> fired)
    {
        foreach (int threshold in fired)
        {
            EventCounts[index]++;
            if (Goal.Threshold == Goal.AnyThreshold || Goal.Threshold == threshold)
                allowances[index]--;
            Observer?.Invoke(index, threshold);
        }
    }

    /// <summary>Notes that some more cells have finished.</summary>
    public void Report(int count)
    {
        int percent = (int)(100L * Interlocked.Add(ref finished, count) / Math.Max(1, Cells.Length));
        if (progress is null)
            return;
        lock (workers)
        {
            if (percent > reported && percent < 100)
                progress.Report((reported = percent) / 100.0);
        }
    }

    private static void Validate(Cell cell, int index)
    {
        try
        {
            cell.Validate();
        }
        catch (ArgumentException exception)
        {
            throw new ArgumentException($"Cell {index}: {exception.Message}", exception);
        }
    }

    [MethodImpl(Hot.Kernel)]
    private void FollowParameters(IModel[] instances)
    {
        Span<double> parameters = scratch.Parameters;
        for (int i = 0; i < Cells.Length; i++)
        {
            Cell cell = Cells[i];
            instances[i].ReadParameters(parameters);
            if (MemoryMarshal.AsBytes(parameters).SequenceEqual(MemoryMarshal.AsBytes(cell.Parameters)) || Failures[i] is not null)
                continue;
            cell.States.CopyTo(scratch.States);
            scratch.Clock = cell.Clock;
            Validate(scratch, i);
            transition.Remember(cell);
            parameters.CopyTo(cell.Parameters);
            transition.Jumped(cell);
            Count(i, transition.Fired);
        }
    }

    private void RunInParallel()
    {
        try
        {
            Parallel.ForEach(workers, worker => worker.Run());
        }
        catch (AggregateException exception)
        {
            // Only the caller's own progress handler can have thrown; it is the same exception on any number of threads.
            ExceptionDispatchInfo.Throw(exception.InnerExceptions[0]);
        }
    }
}
