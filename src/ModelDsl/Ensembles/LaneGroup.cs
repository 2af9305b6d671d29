using System.Runtime.CompilerServices;
using ModelDsl.Kernels;
using ModelDsl.Lanes;
using ModelDsl.Stepping;

namespace ModelDsl.Ensembles;

/// <summary>The ordinary Taylor step of <see cref="Integrator"/> for a vector of cells, in phases.</summary>
/// <remarks>A lane that needs anything more, such as a retry, a new unit of time or a test for stiffness, declines the step and stays where it was.</remarks>
internal sealed unsafe class LaneGroup<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>What ends a step, if not a guard.</summary>
    public const int Nothing = -1, AtGoal = -2;

    public readonly LaneCells<V> Cells;
    public double Until;

    private readonly AlignedBuffer memory = new();
    private readonly ModelKernel kernel;
    private readonly SeriesStep<V> series;
    private readonly LaneCrossings<V> crossings;
    private readonly LanePlan<V>* plan;
    private readonly int pointLength, timeRow;
    private readonly double tolerance, clearance, calm, defectLimit;

    public LaneGroup(ModelKernel kernel, StepControl control)
    {
        ModelLayout layout = kernel.Layout;
        (this.kernel, pointLength, timeRow) = (kernel, layout.PointLength, layout.HasTime ? layout.StateCount : -1);
        (tolerance, clearance, calm, defectLimit) = (control.Tolerance, control.Clearance, control.Calm, control.DefectLimit);
        Cells = new LaneCells<V>(layout, memory);
        series = new SeriesStep<V>(layout, control, memory);
        plan = memory.Take<LanePlan<V>>(1);
        crossings = new LaneCrossings<V>(layout, series, Cells.Sides, plan, memory);
    }

    /// <summary>The guard at which a lane's step ended, or <see cref="AtGoal"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public int EndingOf(int lane) => (int)LaneCells<V>.At(&plan->Ending, lane);

    [MethodImpl(Hot.Inline)]
    public void Expand()
    {
        LaneCells<V> cells = Cells;
        if (cells.HasJumped)
            V.Seed(kernel, cells.Point, cells.Constants, series.Seed);
        cells.HasJumped = false;
        V.Expand(kernel, cells.Point, cells.Constants, series.Seed, &cells.Now->TimeScale, series.Order, series.Table);
    }

    [MethodImpl(Hot.Kernel)]
    public void ChooseLength()
    {
        var now = Cells.Now;
        var plan = this.plan;
        V one = V.Of(1), perScale = now->PerTimeScale, horizon = StepControl.Horizon(now->Time - now->Start);
        V longest = V.Min(one / series.Pace, horizon) * perScale;
        V length = V.Min(series.Length(Cells.Sizes, out V fourth), longest), square = length * length;

        fourth *= square * square;
        V doubts = V.Less(fourth, V.Of(calm)) & (now->Doubts + one);
        V termsRise = V.Less(one, doubts) & V.Less(fourth, V.Of(tolerance)) & V.Less(length, longest);
        V isOrdinary = V.Except(now->IsOccupied, termsRise) & V.Less(V.Of(clearance), series.Clearance) & V.Less(doubts, now->Patience)
            & V.Less(V.Of(1 / StepControl.ScaleRange), length) & V.Less(length, V.Of(StepControl.ScaleRange))
            & V.Less(now->StepsSinceCheckpoint, V.Of(Integrator.StallWindow - 1));

        // A first step that its series does not limit needs many probes, which the cell takes alone.
        V isLimited = V.Less(length, longest);
        isOrdinary &= isLimited | V.Less(now->Start, now->Time);
        plan->Probes = V.Max(now->Probes, V.Except(one, isLimited)) & isOrdinary;

        V remaining = (V.Of(Until) - now->Time - now->Remainder) * perScale;
        plan->Doubts = doubts;
        plan->IsOrdinary = isOrdinary;
        plan->Ending = V.Select(V.Less(length, remaining), V.Of(Nothing), V.Of(AtGoal));
        plan->Length = V.Max(V.Min(length, remaining), V.Of(0)) & isOrdinary;
    }

    [MethodImpl(Hot.Inline)]
    public void FindEvents() => crossings.Truncate();

    [MethodImpl(Hot.Kernel)]
    public void Evaluate()
    {
        var now = Cells.Now;
        var plan = this.plan;
        if (V.Bits(V.Less(V.Of(0), plan->Probes)) != 0)
            Probe();
        V length = plan->Length, time = now->Time, remainder = now->Remainder;
        series.Evaluate(series.Order, length);
        Clock.Advance(ref time, ref remainder, length * now->TimeScale);
        plan->Time = time;
        plan->Remainder = remainder;
        if (timeRow >= 0)
            series.End[timeRow] = time;
        V.Seed(kernel, series.End, Cells.Constants, series.Seed);
    }

    /// <summary>Moves the lanes whose step is good to its end.</summary>
    /// <param name="declined">The lanes that have not moved.</param>
    /// <returns>Those, and the lanes that have reached an event or the goal.</returns>
    [MethodImpl(Hot.Kernel)]
    public uint Commit(out uint declined)
    {
        LaneCells<V> cells = Cells;
        var now = cells.Now;
        var plan = this.plan;
        V moves = plan->IsOrdinary & V.Less(series.Defect(cells.Sizes, plan->Length, now->TimeScale), V.Of(defectLimit));
        V* point = cells.Point, end = series.End;
        for (V* last = point + pointLength; point < last; point++, end++)
            *point = V.Select(moves, *end, *point);
        now->Time = V.Select(moves, plan->Time, now->Time);
        now->Remainder = V.Select(moves, plan->Remainder, now->Remainder);
        now->Doubts = V.Select(moves, plan->Doubts, now->Doubts);
        now->StepsSinceCheckpoint += moves & V.Of(1);
        crossings.FollowSides(moves);

        declined = cells.Occupied & ~V.Bits(moves);
        return declined | (cells.Occupied & ~V.Bits(V.Equal(plan->Ending, V.Of(Nothing))));
    }

    /// <summary>Declines the steps that miss the equations inside them. Each lane is judged on its own probes only.</summary>
    [MethodImpl(Hot.Kernel)]
    private void Probe()
    {
        for (int probe = 1; ; probe++)
        {
            V isProbed = plan->IsOrdinary & V.Less(V.Of(probe - 1), plan->Probes);
            if (V.Bits(isProbed) == 0)
                return;
            series.Evaluate(series.Order, (plan->Length * StepControl.ProbeAt(probe, plan->Probes)) & isProbed);
            V.Seed(kernel, series.End, Cells.Constants, series.Seed);
            V holds = V.Less(series.Defect(Cells.Sizes, plan->Length, Cells.Now->TimeScale), V.Of(defectLimit));
            plan->IsOrdinary = V.Except(plan->IsOrdinary, V.Except(isProbed, holds));
        }
    }
}

/// <summary>The step that a vector of cells is about to take.</summary>
internal struct LanePlan<V>
    where V : unmanaged
{
    /// <summary>The mask of the lanes that have not declined.</summary>
    public V IsOrdinary;

    /// <summary>In each lane's unit of time.</summary>
    public V Length;

    /// <summary>At how many points inside the step the equations are checked.</summary>
    public V Probes;

    /// <summary>The number of the guard that ends the step, or one of <see cref="LaneGroup{V}"/>'s constants.</summary>
    public V Ending;

    /// <summary>The mask of the lanes in which the guard under examination crosses, and a guess at where.</summary>
    public V Crosses, Root;

    /// <summary>What the cells will hold at the step's end.</summary>
    public V Time, Remainder, Doubts;
}
