using System.Numerics;
using System.Runtime.CompilerServices;
using ModelDsl.Kernels;
using ModelDsl.Lanes;
using ModelDsl.Stepping;

namespace ModelDsl.Ensembles;

/// <summary>Keeps a few vectors of lanes full of cells. Lanes take the ordinary steps; any other is taken by the cell alone.</summary>
/// <remarks>Whether a step is ordinary depends on that cell only, so no result depends on who shares its vector.</remarks>
internal sealed class LaneWorker<V> : Worker
    where V : unmanaged, ILanes<V>
{
    /// <summary>The tables of all vectors should stay in the first-level cache together.</summary>
    private const int CacheBytes = 28 * 1024;
    private const int MostVectors = 4;

    private readonly LaneGroup<V>[] groups;

    public LaneWorker(Population population, StepControl control, int vectors)
        : base(population, control)
    {
        ModelLayout layout = population.Kernel.Layout;
        int tableBytes = layout.Series.Width * (control.Order + 1) * V.Count * sizeof(double);
        groups = new LaneGroup<V>[Math.Clamp(Math.Min(vectors, CacheBytes / tableBytes), 1, MostVectors)];
        for (int i = 0; i < groups.Length; i++)
            groups[i] = new LaneGroup<V>(population.Kernel, control);
    }

    protected override void Work()
    {
        try
        {
            foreach (LaneGroup<V> group in groups)
            {
                group.Until = Population.Goal.Until;
                for (int lane = 0; lane < V.Count; lane++)
                    Fill(group, lane, NextCell());
            }

            StepAll();
        }
        finally
        {
            foreach (LaneGroup<V> group in groups)
            {
                for (uint lanes = group.Cells.Occupied; lanes != 0; lanes &= lanes - 1)
                    Release(Withdraw(group, BitOperations.TrailingZeroCount(lanes)));
            }
        }
    }

    /// <summary>A step is one long chain of dependent operations, so the vectors take each phase in turn and their chains overlap.</summary>
    [MethodImpl(Hot.Kernel)]
    private void StepAll()
    {
        CancellationToken cancellation = Population.Cancellation;
        Span<LaneGroup<V>> busy = groups;
        while (!cancellation.IsCancellationRequested)
        {
            for (int i = busy.Length - 1; i >= 0; i--)
            {
                if (busy[i].Cells.Occupied != 0)
                    continue;
                (busy[i], busy[^1]) = (busy[^1], busy[i]);
                busy = busy[..^1];
            }

            if (busy.IsEmpty)
                return;
            foreach (LaneGroup<V> group in busy)
                group.Expand();
            foreach (LaneGroup<V> group in busy)
                group.ChooseLength();
            foreach (LaneGroup<V> group in busy)
                group.FindEvents();
            foreach (LaneGroup<V> group in busy)
                group.Evaluate();
            foreach (LaneGroup<V> group in busy)
            {
                if (group.Commit(out uint declined) is not 0 and uint stopped)
                    Attend(group, stopped, declined);
            }
        }
    }

    /// <summary>Sees to the lanes that stopped at an event or at the goal, or declined their step.</summary>
    [MethodImpl(Hot.Kernel)]
    private void Attend(LaneGroup<V> group, uint stopped, uint declined)
    {
        for (; stopped != 0; stopped &= stopped - 1)
        {
            int lane = BitOperations.TrailingZeroCount(stopped), index = group.Cells.IndexAt(lane), ending = group.EndingOf(lane);
            if ((declined >> lane & 1) != 0)
            {
                StepAlone(Withdraw(group, lane), whileStiff: true);
            }
            else if (ending == LaneGroup<V>.AtGoal)
            {
                Population.Cells[Withdraw(group, lane)].SetTime(group.Until);
            }
            else
            {
                if (TakeEvent(group, lane, index, ending))
                    continue;
                Withdraw(group, lane);
            }

            Fill(group, lane, index);
        }
    }

    /// <returns>Whether the cell goes on.</returns>
    [MethodImpl(Hot.Inline)]
    private bool TakeEvent(LaneGroup<V> group, int lane, int index, int guard)
    {
        Cell cell = Population.Cells[index];
        Events.Transition transition = Integrator.Transition;
        group.Cells.ReadMotion(lane, cell);
        transition.Cross(cell, new ReadOnlySpan<int>(in guard));
        group.Cells.WriteJump(lane, cell, guard);
        if (Events.Chatter.IsEndless(cell, transition.Fired))
            Population.Failures[index] = Events.Chatter.Verdict(cell, guard);
        else
            Population.Count(index, transition.Fired);
        return Population.IsUnderWay(index);
    }

    private int Withdraw(LaneGroup<V> group, int lane)
    {
        int index = group.Cells.IndexAt(lane);
        group.Cells.Withdraw(lane, Population.Cells[index]);
        return index;
    }

    /// <summary>Gives an empty lane this cell or, if it has finished, the next.</summary>
    [MethodImpl(Hot.Kernel)]
    private void Fill(LaneGroup<V> group, int lane, int index)
    {
        for (; index != None; index = NextCell())
        {
            Cell cell = Population.Cells[index];
            if (cell.Memory.IsStiff && Population.IsUnderWay(index))
                StepAlone(index, whileStiff: true);
            if (Population.IsUnderWay(index))
            {
                group.Cells.Admit(lane, index, cell);
                return;
            }

            Release(index);
        }
    }
}
