using System.Runtime.CompilerServices;
using ModelDsl.Events;
using ModelDsl.Kernels;
using ModelDsl.Lanes;

namespace ModelDsl.Stepping;

/// <summary>The step that is planned, and what every method does before and after it makes the polynomial.</summary>
internal sealed unsafe class StepPlan
{
    public readonly CrossingSearch Search;
    public DenseStep Step;

    /// <summary>The clock at the step's end.</summary>
    public Clock End;

    private readonly AlignedBuffer memory = new();

    /// <summary>The row of the time; −1 if the model does not read it.</summary>
    private readonly int timeRow;

    public StepPlan(ModelKernel kernel, StepControl control)
    {
        Step = new DenseStep(new SeriesStep<Scalar>(kernel.Layout, control, memory));
        Search = new CrossingSearch(kernel);
        timeRow = kernel.Layout.HasTime ? kernel.Layout.StateCount : -1;
    }

    [MethodImpl(Hot.Inline)]
    public static double Horizon(Cell cell) => StepControl.Horizon(new Scalar(cell.Clock.Elapsed)).Value;

    /// <summary>The longest step that the pace of the last seed allows.</summary>
    [MethodImpl(Hot.Inline)]
    public double Longest(Cell cell)
    {
        double horizon = Horizon(cell), paced = 1 / Step.Series.Pace.Value;
        return paced < horizon && paced > 0 ? paced : horizon;
    }

    /// <summary>Prepares a step by a method that has no series. The seed still gives the pace.</summary>
    [MethodImpl(Hot.Inline)]
    public void Begin(Cell cell)
    {
        cell.Kernel.Seed(ref cell.Point[0], ref cell.Constants[0], ref *(double*)Step.Series.Seed);
        ErrorScale.Follow(cell);
    }

    /// <summary>Ends the step at its first event, and evaluates it there.</summary>
    [MethodImpl(Hot.Inline)]
    public void Finish(Cell cell)
    {
        Search.Truncate(cell, ref Step);
        EvaluateEnd(cell);
    }

    [MethodImpl(Hot.Inline)]
    public void EvaluateEnd(Cell cell)
    {
        Step.Series.Evaluate(Step.Degree, new Scalar(Step.Length));
        End = cell.Clock;
        End.Advance(Step.Duration);
        if (timeRow >= 0)
            Step.Series.End[timeRow] = new Scalar(End.Time);
    }
}
