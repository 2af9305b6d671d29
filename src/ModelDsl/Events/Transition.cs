using System.Runtime.CompilerServices;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Events;

/// <summary>Carries a cell across an instant: flips switches, runs resets, and puts every guard on its new side.</summary>
/// <remarks>
/// At one instant the switches flip first, then the thresholds fire in declaration order. A threshold fires when the
/// flow, a switch, a pulse or the caller takes it across zero; a reset that takes it across fires it only if it asks for that.
/// </remarks>
internal sealed partial class Transition
{
    /// <summary>A change in a guard that is more than rounding.</summary>
    private const double Jump = 1e-6;

    private readonly ModelKernel kernel;
    private readonly GuardLayout[] guards;
    private readonly int thresholds, states, modes, firstMode;
    private readonly double[] before, after, heldSides, result;
    private readonly bool[] crossing;
    private readonly int[] fired;

    /// <summary>Null if the model has no switches.</summary>
    private readonly SharedSurface? surface;
    private int firedCount;

    public Transition(ModelKernel kernel)
    {
        this.kernel = kernel;
        ModelLayout layout = kernel.Layout;
        (guards, thresholds, states) = (layout.Guards, layout.ThresholdCount, layout.StateCount);
        (modes, firstMode) = (layout.Modes.Length, layout.ParameterCount);
        before = new double[guards.Length];
        after = new double[guards.Length];
        heldSides = new double[guards.Length];
        crossing = new bool[guards.Length];
        fired = new int[layout.SendsPulses ? MostFirings * thresholds : thresholds];
        cascade = layout.SendsPulses ? ([], new int[thresholds]) : null;
        result = new double[states + modes];
        surface = guards.Length > thresholds ? new SharedSurface(kernel) : null;
    }

    /// <summary>The thresholds that fired at the last instant.</summary>
    public ReadOnlySpan<int> Fired => fired.AsSpan(0, firedCount);

    /// <summary>Room for the states and modes after a jump, which <see cref="TakeResult"/> gives to a cell.</summary>
    public Span<double> Result => result;

    /// <summary>Sees the cell just before each reset.</summary>
    public Action<Cell, int>? BeforeReset { get; set; }

    /// <summary>Finds every side from the state alone.</summary>
    public void Start(Cell cell)
    {
        firedCount = 0;
        Array.Fill(before, double.NaN);
        for (int j = thresholds; j < guards.Length; j++)
            (cell.Sides[j], cell.Constants[guards[j].Slot]) = (-1, 0);
        kernel.Prepare(cell.Constants);
        SettleSwitches(cell);
        for (int j = 0; j < thresholds; j++)
            cell.Sides[j] = Sign(after[j]);
    }

    /// <summary>Takes the event at which the flow has carried some guards to zero.</summary>
    [MethodImpl(Hot.Kernel)]
    public void Cross(Cell cell, ReadOnlySpan<int> crossed)
    {
        if (surface is not null && crossed[^1] >= thresholds && surface.Find(cell, cell.Point, crossed[^1]))
        {
            CrossSwitch(cell, crossed, surface);
            return;
        }

        Remember(cell);
        foreach (int j in crossed)
            Pass(cell, j);
        if (crossed[^1] >= thresholds)
            Follow(cell);
        RunResets(cell);
        foreach (int j in crossed)
            crossing[j] = false;
        if (cascade is not null)
            Cascade(cell);
    }

    /// <summary>Call before the cell is changed from outside, and <see cref="Jumped"/> after.</summary>
    [MethodImpl(Hot.Inline)]
    public void Remember(Cell cell)
    {
        firedCount = 0;
        kernel.Guards(cell.Point, cell.Constants, before);
    }

    /// <summary>Takes the consequences of a change from outside.</summary>
    public void Jumped(Cell cell)
    {
        Follow(cell);
        RunResets(cell);
    }

    /// <summary>Changes the cell by a pulse; call between <see cref="Remember"/> and <see cref="Jumped"/>.</summary>
    public void Pulse(Cell cell, int pulse, double strength)
    {
        kernel.Pulse(pulse, cell.Point, cell.Constants, strength, result);
        TakeResult(cell);
    }

    [MethodImpl(Hot.Inline)]
    private static double Sign(double value) => value > 0 ? 1 : value < 0 ? -1 : 0;

    private bool JumpsAcross(int j, double side) => side != 0 && side != guards[j].SilentSide && side * after[j] <= 0;

    /// <summary>As with XPPAUT's flags, a reset fires a threshold that it moves on from zero as well as one that it takes across.</summary>
    private bool IsCarriedAcross(int j, double side) =>
        side == 0 || WasAtZero(j) ? guards[j].SilentSide * after[j] >= 0 : JumpsAcross(j, side);

    /// <summary>A guard that shares its surface with one that the flow has just crossed is zero but for the same rounding.</summary>
    private bool WasAtZero(int j)
    {
        foreach (int k in Fired)
        {
            if (crossing[k] && Math.Abs(before[k]) == Math.Abs(before[j]))
                return true;
        }

        return before[j] == 0;
    }

    /// <summary>Takes the event from just beyond the surface, where every sign is sure: there t % T is small and positive.</summary>
    private void CrossSwitch(Cell cell, ReadOnlySpan<int> crossed, SharedSurface shared)
    {
        ref double coordinate = ref cell.Point[shared.Axis];
        double arrived = coordinate;
        coordinate = shared.Beyond;
        Remember(cell);
        for (int j = 0; j < guards.Length; j++)
        {
            if (crossed.Contains(j) || shared.Triggers(cell, j))
                Pass(cell, j);
            else if (shared.Holds(j) && shared.SideBehind(j) == guards[j].SilentSide)
                cell.Sides[j] = guards[j].SilentSide;

            // Its sign is sure, so it needs no protection from rounding.
            if (j >= thresholds && shared.Holds(j))
                crossing[j] = false;
        }

        Follow(cell, shared);
        RunResets(cell);
        Array.Clear(crossing);
        if (cascade is not null)
            Cascade(cell);
        if (coordinate == shared.Beyond)
            coordinate = arrived;
    }

    [MethodImpl(Hot.Inline)]
    private void Pass(Cell cell, int j)
    {
        crossing[j] = true;
        if (j >= thresholds)
        {
            Flip(cell, j);
            return;
        }

        cell.Sides[j] = guards[j].SilentSide != 0 ? guards[j].SilentSide : -cell.Sides[j];
        fired[firedCount++] = j;
    }

    private void Flip(Cell cell, int j)
    {
        ref double held = ref cell.Constants[guards[j].Slot];
        if (guards[j].Kind == GuardKind.Comparison)
            (held, cell.Sides[j]) = (1 - held, -cell.Sides[j]);
        else
            held += guards[j].Kind == GuardKind.FloorUp ? 1 : -1;
    }

    /// <summary>Settles the sides after a jump that is not a reset, and fires the thresholds that it took across.</summary>
    private void Follow(Cell cell, SharedSurface? shared = null)
    {
        kernel.Prepare(cell.Constants);
        SettleSwitches(cell);
        firedCount = 0;
        for (int j = 0; j < thresholds; j++)
        {
            double side = cell.Sides[j];
            bool moved = after[j] != before[j] && (!crossing[j] || shared?.Holds(j) == true);
            if (moved)
                cell.Sides[j] = Sign(after[j]);
            if (crossing[j] || (moved && JumpsAcross(j, side)))
                fired[firedCount++] = j;
            crossing[j] &= !moved;
        }

        after.AsSpan().CopyTo(before);
        Array.Clear(crossing, thresholds, guards.Length - thresholds);
    }

    [MethodImpl(Hot.Inline)]
    private void RunResets(Cell cell)
    {
        int done = firedCount;
        RunResets(cell, first: 0);
        if (firedCount > done)
            RunChain(cell, done);
    }

    /// <summary>Runs the resets of the thresholds that resets have fired, round by round.</summary>
    private void RunChain(Cell cell, int done)
    {
        Array.Clear(crossing);
        while (firedCount > done)
        {
            (int first, done) = (done, firedCount);
            after.AsSpan().CopyTo(before);
            RunResets(cell, first);
        }
    }

    [MethodImpl(Hot.Inline)]
    private void RunResets(Cell cell, int first)
    {
        bool reset = false;
        for (int i = first; i < firedCount; i++)
        {
            int j = fired[i];
            if (!guards[j].Resets)
                continue;
            BeforeReset?.Invoke(cell, j);
            kernel.Reset(j, cell.Point, cell.Constants, result);
            TakeResult(cell);
            reset = true;
        }

        if (!reset)
            return;
        SettleSwitches(cell);
        for (int j = 0; j < thresholds; j++)
        {
            if (guards[j].FiresOnReset && after[j] != before[j] && IsCarriedAcross(j, cell.Sides[j]) && !Fired.Contains(j))
                fired[firedCount++] = j;

            // A reset that leaves the cell on the threshold that fired must not fire it again.
            if (crossing[j] && Math.Abs(after[j]) <= Math.Abs(before[j]))
                cell.Sides[j] = 0;
            else if (after[j] != before[j])
                cell.Sides[j] = Sign(after[j]);
        }
    }

    [MethodImpl(Hot.Inline)]
    public void TakeResult(Cell cell)
    {
        for (int i = 0; i < states; i++)
            cell.Point[i] = result[i];
        if (modes == 0)
            return;
        result.AsSpan(states).CopyTo(cell.Constants.AsSpan(firstMode));
        kernel.Prepare(cell.Constants);
    }

    /// <summary>Leaves the guards' values in <see cref="after"/>, with every switch on the side that they give.</summary>
    [MethodImpl(Hot.Inline)]
    private void SettleSwitches(Cell cell)
    {
        kernel.Guards(cell.Point, cell.Constants, after);
        if (guards.Length > thresholds)
            SettleNested(cell);
    }

    /// <summary>A guard may depend on other switches, so each pass settles one more level of nesting.</summary>
    private void SettleNested(Cell cell)
    {
        for (int j = thresholds; j < guards.Length; j++)
            heldSides[j] = cell.Constants[guards[j].Slot];
        for (int pass = thresholds; pass <= 2 * guards.Length; pass++)
        {
            bool changed = false;
            for (int j = thresholds; j < guards.Length; j++)
            {
                if (guards[j].Kind == GuardKind.FloorUp)
                    continue;
                ref double held = ref cell.Constants[guards[j].Slot];
                double wanted = Wanted(j, held);
                changed |= wanted != held;
                held = wanted;
                if (guards[j].Kind == GuardKind.Comparison)
                    cell.Sides[j] = 2 * held - 1;
            }

            if (!changed)
                return;
            kernel.Prepare(cell.Constants);
            kernel.Guards(cell.Point, cell.Constants, after);
        }
    }

    /// <summary>A guard that did not move keeps its side: it may sit on its surface, where its sign is only rounding.</summary>
    private double Wanted(int j, double held)
    {
        bool isFloor = guards[j].Kind == GuardKind.FloorDown;
        if ((crossing[j] || (isFloor && crossing[j + 1])) && !HasLeftSurface(j, held))
            return heldSides[j];
        if (!isFloor)
            return after[j] == before[j] ? heldSides[j] : after[j] > 0 ? 1 : 0;

        // The lower guard is level − u, which rounds to −1 just under the next level; the upper guard does not.
        bool isWithin = after[j] <= 0 && after[j + 1] < 0;
        bool stays = isWithin || (after[j] == before[j] && held == heldSides[j]) || !double.IsFinite(after[j]);
        return stays ? held : held + Math.Floor(-after[j]);
    }

    /// <summary>Whether a switch that is being crossed was thrown off its surface by another at the same instant, as in t % T &lt; T.</summary>
    private bool HasLeftSurface(int j, double held)
    {
        double distance = guards[j].Kind == GuardKind.Comparison ? after[j] - before[j] : held - after[j] - (heldSides[j] + (crossing[j] ? 1 : 0));
        return Math.Abs(distance) > Jump;
    }
}
