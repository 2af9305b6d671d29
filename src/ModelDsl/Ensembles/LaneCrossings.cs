using System.Runtime.CompilerServices;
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
    private const int MostIterations = 8;

    /// <summary>A guard this near to zero at the step's end, for its size, may be crossing at that very instant.</summary>
    private const double Margin = 1e-13;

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
            V near = V.Except(plan->IsOrdinary, V.Less(reach * V.Of(1 + Margin), sides[j] * series.Table[row]) | V.Equal(reach, V.Of(0)));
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
        for (int j = 0; isAnyTurning && j < guards.Length; j++)
        {
            V side = sides[j];
            sides[j] = V.Select(moved & turning[j] & V.Less(side * series.End[guards[j].Row], V.Of(0)), V.Of(0) - side, side);
            turning[j] = V.Of(0);
        }

        isAnyTurning = false;
    }

    /// <summary>Looks at a guard in the lanes marked in <see cref="turning"/>, and leaves marked those that do turn.</summary>
    [MethodImpl(Hot.Kernel)]
    private void Examine(int j)
    {
        V near = turning[j], side = sides[j], zero = V.Of(0), half = V.Of(0.5), length = plan->Length;
        nint width = series.Width;
        V* first = series.Table + guards[j].Row;
        V start = side * first[0], startSlope = side * first[width], end, endSlope, size, falls;
        for (int halvings = 0; ; halvings++)
        {
            // The guard and its slope at the step's end, and the same with every coefficient taken as positive.
            V* c = first + series.Order * width;
            V value = *c, slope = zero, steepness = zero;
            size = V.Abs(value);
            do
            {
                c -= width;
                slope = V.Fma(slope, length, value);
                value = V.Fma(value, length, *c);
                steepness = V.Fma(steepness, length, size);
                size = V.Fma(size, length, V.Abs(*c));
            }
            while (c > first);
            end = side * value;
            endSlope = side * slope;

            V fall = half * (size - V.Abs(start) - (end - start)), spread = steepness - V.Abs(startSlope), middle = startSlope + endSlope;
            V stays = V.Less(V.Fma(size, V.Of(Margin), fall), start) | V.Less(spread, middle);
            falls = V.Except(near & V.Less(middle + spread, zero), stays);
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
        V inside = V.Less(zero, start) & V.Less(V.Of(Margin) * size, V.Abs(end));
        Decline(V.Except(falls, inside));
        V crosses = falls & inside & V.Less(end, zero);
        if (V.Bits(crosses) == 0)
            return;

        // Hermite's cubic for the inverse function gives the first guess.
        V drop = end - start, u = start / (start - end), rest = V.Of(1) - u;
        V s = u * length + u * rest * (rest * (drop / startSlope - length) - u * (drop / endSlope - length));
        V pending = crosses;
        for (int iteration = 0; iteration < MostIterations && V.Bits(pending) != 0; iteration++)
        {
            s = V.Min(V.Max(s, zero), length);
            V change = series.Row(guards[j].Row, series.Order, s, out V slope) / slope;
            s -= change & pending;
            pending = V.Except(pending, V.Less(V.Abs(change), V.Of(1e-8) * s));
        }

        Decline(pending);
        plan->Length = V.Select(crosses, V.Min(s, length), length);
        plan->Ending = V.Select(crosses, V.Of(j), plan->Ending);
    }

    [MethodImpl(Hot.Inline)]
    private void Decline(V lanes) => plan->IsOrdinary = V.Except(plan->IsOrdinary, lanes);
}
