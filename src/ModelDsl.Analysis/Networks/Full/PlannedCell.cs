using System.Runtime.CompilerServices;
using ModelDsl.Kernels;
using ModelDsl.Numerics;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A cell with the step that it will take unless a pulse comes first. It holds only the polynomials, so one integrator serves all cells.</summary>
internal sealed class PlannedCell(Cell cell)
{
    private readonly int[] crossed = new int[cell.Sides.Length];

    /// <summary>The states and then the guards, each by rising power.</summary>
    private double[] polynomials = [];
    private int terms, crossings;
    private double scale, length;
    private Clock end;

    public Cell Cell { get; } = cell;

    /// <summary>The guards just before the present round of pulses.</summary>
    public double[] GuardsBefore { get; } = new double[cell.Sides.Length];

    /// <summary>The guards that cross at the step's end.</summary>
    public ReadOnlySpan<int> Crossed => crossed.AsSpan(0, crossings);

    /// <summary>The last round of pulses that reached the cell, and the last instant at which one did.</summary>
    public (long Round, long Instant) Reached { get; set; }

    /// <summary>How often pulses have fired it at that instant.</summary>
    public int Firings { get; set; }

    /// <returns>The time at which the step ends.</returns>
    [MethodImpl(Hot.Kernel)]
    public double Plan(Integrator integrator)
    {
        integrator.Attach(Cell);
        integrator.Plan();
        ref readonly DenseStep step = ref integrator.Step;
        (int n, GuardLayout[] guards) = (Cell.Layout.StateCount, Cell.Layout.Guards);
        (terms, scale, length, crossings) = (step.Degree + 1, step.Scale, step.Length, integrator.Crossed.Length);
        if (polynomials.Length < terms * (n + guards.Length))
            polynomials = new double[terms * (n + guards.Length)];
        for (int i = 0; i < n + guards.Length; i++)
        {
            int row = i < n ? i : guards[i - n].Row;
            for (int k = 0; k < terms; k++)
                polynomials[i * terms + k] = step[k, row];
        }

        integrator.Crossed.CopyTo(crossed);
        end = Cell.Clock;
        end.Advance(step.Duration);
        return end.Time;
    }

    /// <summary>Moves to the step's end, just before its event.</summary>
    public void Arrive()
    {
        Move(length);
        Cell.SetTime(end.Time);
        Cell.Clock = end;
        Cell.CountStep();
    }

    /// <summary>Moves to a time inside the step.</summary>
    [MethodImpl(Hot.Inline)]
    public void StopAt(double time)
    {
        if (time > Cell.Clock.Time)
            Move(Math.Min(Cell.Clock.Until(time) / scale, length));
        Cell.SetTime(time);
    }

    [MethodImpl(Hot.Kernel)]
    private void Move(double s)
    {
        (int n, GuardLayout[] guards) = (Cell.Layout.StateCount, Cell.Layout.Guards);
        for (int i = 0; i < n; i++)
            Cell.Point[i] = Polynomial.At(polynomials.AsSpan(i * terms, terms), s);

        // A threshold may have gone back through zero without an event. One that then fires is put on its side as it does.
        for (int j = 0; j < guards.Length; j++)
        {
            if (Cell.Sides[j] == guards[j].SilentSide)
                Cell.FollowSide(j, Polynomial.At(polynomials.AsSpan((n + j) * terms, terms), s));
        }
    }
}
