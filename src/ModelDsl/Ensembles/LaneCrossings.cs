using System.Runtime.CompilerServices;
using ModelDsl.Events;
using ModelDsl.Kernels;
using ModelDsl.Lanes;
using ModelDsl.Stepping;

namespace ModelDsl.Ensembles;

/// <summary>Ends each lane's step at its first event, where the coefficients prove every guard out of reach or monotone.</summary>
/// <remarks>Where they prove neither, the step is halved, and in the end declined, so no brief crossing is stepped over.</remarks>
internal sealed unsafe class LaneCrossings<V>(ModelLayout layout, SeriesStep<V> series, V* sides, LanePlan<V>* plan, AlignedBuffer memory)
    where V : unmanaged, ILanes<V>
{
    private const int MostHalvings = 3;

    private readonly GuardLayout[] guards = layout.Guards;

    /// <summary>For each threshold, the lanes in which it is heading back through zero without firing.</summary>
    private readonly V* turning = memory.Take<V>(layout.Guards.Length);
    private bool isAnyTurning;

    [MethodImpl(Hot.Inline)]
    public void Truncate()
    {
        for (int j = 0; j < guards.Length; j++)
        {
            int row = guards[j].Row;
            V reach = series.Reach(row, series.Order, plan->Length);
            V near = V.Except(plan->IsOrdinary, V.Less(reach * V.Of(1 + GuardCourse.Margin), sides[j] * series.Table[row]) | V.Equal(reach, V.Of(0)));
            if (V.Bits(near) == 0)
                continue;
            turning[j] = near;
            Examine(j);
        }
    }

    /// <summary>Notes the thresholds that went back through zero, in the lanes that have moved.</summary>
    [MethodImpl(Hot.Inline)]
    public void FollowSides(V moved)
    {
        if (!isAnyTurning)
            return;
        isAnyTurning = false;
        for (int j = 0; j < guards.Length; j++)
        {
            V side = sides[j];
            sides[j] = V.Select(moved & turning[j] & V.Less(side * series.End[guards[j].Row], V.Of(0)), V.Of(0) - side, side);
            turning[j] = V.Of(0);
        }
    }

    /// <summary>Looks at a guard in the lanes marked in <see cref="turning"/>, and leaves marked those that do turn.</summary>
    [MethodImpl(Hot.Kernel)]
    private void Examine(int j)
    {
        V near = turning[j], side = sides[j], zero = V.Of(0), half = V.Of(0.5), length = plan->Length;
        V* first = series.Table + guards[j].Row;
        GuardCourse<V> course;
        V falls;
        for (int halvings = 0; ; halvings++)
        {
            course = new GuardCourse<V>(first, series.Stride, series.Order, side, length);
            V stays = V.Less(course.Doubt, course.Least) | V.Less(zero, course.LeastSlope);
            falls = V.Except(near & V.Less(course.GreatestSlope, zero), stays);
            V unclear = V.Except(near, stays | falls);
            if (V.Bits(unclear) == 0)
                break;
            if (halvings == MostHalvings)
            {
                Decline(unclear);
                break;
            }

            plan->Length = length = V.Select(unclear, half * length, length);
            plan->Ending = V.Select(unclear, V.Of(LaneGroup<V>.Nothing), plan->Ending);
        }

        V turns = falls & V.Equal(side, V.Of(guards[j].SilentSide));
        turning[j] = turns;
        isAnyTurning |= V.Bits(turns) != 0;
        falls = V.Except(falls, turns);

        // A crossing at the very start or end may share its instant with another event, or with the goal.
        V inside = V.Less(zero, course.Start) & V.Less(course.Doubt, V.Abs(course.End));
        Decline(V.Except(falls, inside));
        V crosses = falls & inside & V.Less(course.End, zero);
        if (V.Bits(crosses) == 0)
            return;
        plan->Root = course.Guess(length);
        plan->Crosses = crosses;
        Locate(j);
    }

    /// <summary>Newton's method in every lane that crosses. A lane that has converged is left alone, however long the others take.</summary>
    [MethodImpl(Hot.Kernel)]
    private void Locate(int j)
    {
        int row = guards[j].Row;
        V length = plan->Length, s = plan->Root, crosses = plan->Crosses, pending = crosses;
        for (int iteration = 0; iteration < GuardCourse.MostIterations && V.Bits(pending) != 0; iteration++)
        {
            s = V.Min(V.Max(s, V.Of(0)), length);
            V change = series.Row(row, series.Order, s, out V slope) / slope;
            s -= change & pending;
            pending = V.Except(pending, V.Less(V.Abs(change), V.Of(GuardCourse.Converged) * s));
        }

        Decline(pending);
        plan->Length = V.Select(crosses, V.Min(s, length), length);
        plan->Ending = V.Select(crosses, V.Of(j), plan->Ending);
    }

    [MethodImpl(Hot.Inline)]
    private void Decline(V lanes) => plan->IsOrdinary = V.Except(plan->IsOrdinary, lanes);
}
