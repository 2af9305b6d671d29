using System.Runtime.CompilerServices;
using ModelDsl.Kernels;
using ModelDsl.Lanes;
using ModelDsl.Stepping;

namespace ModelDsl.Ensembles;

/// <summary>A vector of cells: each number of a <see cref="Cell"/> that an ordinary step touches, a lane to each cell.</summary>
internal sealed unsafe class LaneCells<V>
    where V : unmanaged, ILanes<V>
{
    public readonly V* Point, Constants, Sides, Sizes;
    public readonly Motion* Now;

    /// <summary>A bit for each lane that holds a cell.</summary>
    public uint Occupied;

    /// <summary>Whether a point or a constant has changed since the seed was taken.</summary>
    public bool HasJumped;

    private readonly int[] indices = new int[V.Count];
    private readonly GuardLayout[] guards;
    private readonly int firstMode;
    private readonly bool hasModes;

    public LaneCells(ModelLayout layout, AlignedBuffer memory)
    {
        (guards, firstMode) = (layout.Guards, layout.ParameterCount);
        hasModes = layout.Modes.Length > 0 || layout.ThresholdCount < guards.Length;
        Point = memory.Take<V>(layout.PointLength);
        Constants = memory.Take<V>(Math.Max(1, layout.Constants));
        Sides = memory.Take<V>(guards.Length);
        Sizes = memory.Take<V>(3 * layout.Series.Controlled);
        Now = memory.Take<Motion>(1);
    }

    [MethodImpl(Hot.Inline)]
    public static ref double At(V* vector, int lane) => ref ((double*)vector)[lane];

    [MethodImpl(Hot.Inline)]
    public int IndexAt(int lane) => indices[lane];

    [MethodImpl(Hot.Kernel)]
    public void Admit(int lane, int index, Cell cell)
    {
        (indices[lane], HasJumped) = (index, true);
        Occupied |= 1u << lane;
        Scatter(cell.Point, Point, lane);
        Scatter(cell.Constants, Constants, lane);
        Scatter(cell.Sides, Sides, lane);
        Scatter(cell.Sizes, Sizes, lane);
        At(&Now->Probes, lane) = StepControl.Probes(cell);
        At(&Now->IsOccupied, lane) = BitConverter.Int64BitsToDouble(-1);
        At(&Now->Start, lane) = cell.Clock.Start;
        At(&Now->Time, lane) = cell.Clock.Time;
        At(&Now->Remainder, lane) = cell.Clock.Remainder;
        At(&Now->TimeScale, lane) = cell.Memory.TimeScale;
        At(&Now->PerTimeScale, lane) = 1 / cell.Memory.TimeScale;
        At(&Now->Doubts, lane) = cell.Memory.Doubts;
        At(&Now->Patience, lane) = cell.Memory.Patience;
        At(&Now->StepsSinceCheckpoint, lane) = cell.Memory.StepsSinceCheckpoint;
    }

    [MethodImpl(Hot.Kernel)]
    public void Withdraw(int lane, Cell cell)
    {
        Occupied &= ~(1u << lane);
        At(&Now->IsOccupied, lane) = 0;
        ReadMotion(lane, cell);
        Gather(Sizes, lane, cell.Sizes);
        int steps = (int)At(&Now->StepsSinceCheckpoint, lane);
        cell.Memory.Steps += steps - cell.Memory.StepsSinceCheckpoint;
        cell.Memory.StepsSinceCheckpoint = steps;
        cell.Memory.Doubts = (int)At(&Now->Doubts, lane);
    }

    /// <summary>Brings a cell up to date for an event.</summary>
    [MethodImpl(Hot.Inline)]
    public void ReadMotion(int lane, Cell cell)
    {
        Gather(Point, lane, cell.Point);
        Gather(Sides, lane, cell.Sides);
        cell.Clock.Time = At(&Now->Time, lane);
        cell.Clock.Remainder = At(&Now->Remainder, lane);
    }

    /// <summary>Takes back what a guard's event did to the cell.</summary>
    [MethodImpl(Hot.Inline)]
    public void WriteJump(int lane, Cell cell, int guard)
    {
        Scatter(cell.Sides, Sides, lane);
        if (guards[guard] is { Kind: GuardKind.Threshold, Resets: false })
            return;
        HasJumped = true;
        Scatter(cell.Point, Point, lane);
        if (!hasModes)
            return;
        Scatter(cell.Constants.AsSpan(firstMode), Constants + firstMode, lane);
        At(&Now->Probes, lane) = StepControl.Probes(cell);
    }

    [MethodImpl(Hot.Inline)]
    private static void Scatter(ReadOnlySpan<double> values, V* vectors, int lane)
    {
        double* place = (double*)vectors + lane;
        foreach (double value in values)
        {
            *place = value;
            place += V.Count;
        }
    }

    [MethodImpl(Hot.Inline)]
    private static void Gather(V* vectors, int lane, Span<double> values)
    {
        double* place = (double*)vectors + lane;
        foreach (ref double value in values)
        {
            value = *place;
            place += V.Count;
        }
    }

    /// <summary>The lanes' <see cref="Clock"/> and <see cref="StepMemory"/>.</summary>
    public struct Motion
    {
        public V IsOccupied, Start, Time, Remainder, TimeScale, PerTimeScale, Doubts, Patience, StepsSinceCheckpoint, Probes;
    }
}
