using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ModelDsl.Lanes;
using ModelDsl.Stepping;

namespace ModelDsl.Ensembles;

/// <summary>One thread's share of an advance, taken a cell at a time by the single solver's integrator.</summary>
internal class Worker(Population population, StepControl control)
{
    protected const int None = -1;

    private readonly Rest rest = new(population.Kernel, control.Tolerance);
    private int next, end, finished;
    private bool isExhausted;

    public static int WidestLanes =>
        Vector512.IsHardwareAccelerated ? 8 : Vector256.IsHardwareAccelerated ? 4 : Vector128.IsHardwareAccelerated ? 2 : 1;

    protected Population Population { get; } = population;

    protected Integrator Integrator { get; } = new(new Cell(population.Kernel), control);

    /// <param name="population">The cells.</param>
    /// <param name="control">The step control.</param>
    /// <param name="lanes">The lanes in a vector.</param>
    /// <param name="vectors">How many vectors of cells there are for each worker.</param>
    public static Worker Create(Population population, StepControl control, int lanes, int vectors) => lanes switch
    {
        8 => new LaneWorker<Lanes512>(population, control, vectors),
        4 => new LaneWorker<Lanes256>(population, control, vectors),
        2 => new LaneWorker<Lanes128>(population, control, vectors),
        _ => new Worker(population, control),
    };

    public void Run()
    {
        (next, end, finished, isExhausted) = (0, 0, 0, false);
        Work();
        Report();
    }

    protected virtual void Work()
    {
        for (int index; (index = NextCell()) != None;)
        {
            StepAlone(index, whileStiff: false);
            Release(index);
        }
    }

    /// <summary>The next cell that has some way to go.</summary>
    [MethodImpl(Hot.Kernel)]
    protected int NextCell()
    {
        while (!isExhausted && !Population.Cancellation.IsCancellationRequested)
        {
            if (next == end)
            {
                (next, end) = Population.Claim();
                isExhausted = next == end;
            }
            else if (Population.IsUnderWay(next++))
            {
                return next - 1;
            }
            else
            {
                Release(next - 1);
            }
        }

        return None;
    }

    /// <summary>Steps a cell to its goal or, if <paramref name="whileStiff"/>, once and then for as long as it is stiff.</summary>
    [MethodImpl(Hot.Kernel)]
    protected void StepAlone(int index, bool whileStiff)
    {
        Cell cell = Population.Cells[index];
        double until = Population.Goal.Until;
        Integrator.Attach(cell);
        try
        {
            if (Integrator.Run(until, new Alone(this, index, whileStiff)))
                Integrator.StopAt(until);
        }
        catch (DynamicsException failure)
        {
            Population.Failures[index] = failure;
        }
    }

    /// <summary>Writes down where a cell has got to.</summary>
    [MethodImpl(Hot.Kernel)]
    protected void Release(int index)
    {
        Cell cell = Population.Cells[index];
        bool isFinished = !Population.IsUnderWay(index);
        bool fellShort = isFinished && Population.Goal.Events != Goal.Unlimited && Population.IsShortOfEvents(index);
        Population.Times[index] = cell.Clock.Time;
        Population.Statuses[index] = Population.Failures[index]?.Status ?? (fellShort && rest.Holds(cell) ? DynamicsStatus.Equilibrium : DynamicsStatus.Ok);
        finished += isFinished ? 1 : 0;
        if (Population.IsWatched)
            Report();
    }

    private void Report()
    {
        Population.Report(finished);
        finished = 0;
    }

    private readonly struct Alone(Worker worker, int index, bool whileStiff) : IRunObserver
    {
        public void OnStep(in DenseStep step, double length)
        {
        }

        [MethodImpl(Hot.Inline)]
        public bool OnArrival()
        {
            var population = worker.Population;
            population.Count(index, worker.Integrator.TakeEvent());
            return (worker.Integrator.Cell.Memory.IsStiff || !whileStiff)
                && population.IsUnderWay(index)
                && !population.Cancellation.IsCancellationRequested;
        }
    }
}
