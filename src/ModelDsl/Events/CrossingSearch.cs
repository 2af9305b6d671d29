using System.Runtime.CompilerServices;
using ModelDsl.Kernels;
using ModelDsl.Lanes;
using ModelDsl.Numerics;
using ModelDsl.Stepping;

namespace ModelDsl.Events;

/// <summary>Finds the first event inside a step from the roots of each guard's polynomial.</summary>
internal sealed class CrossingSearch(ModelKernel kernel)
{
    private const double Never = double.PositiveInfinity;

    private readonly GuardLayout[] guards = kernel.Layout.Guards;
    private readonly double[] exits = new double[kernel.Layout.Guards.Length];
    private readonly int[] crossed = new int[kernel.Layout.Guards.Length];
    private readonly int[] turning = new int[kernel.Layout.Guards.Length];
    private readonly double[] gradient = new double[kernel.Layout.Dimension];
    private readonly double[] polynomial = new double[Polynomial.MostTerms];
    private readonly double[] end = new double[kernel.Layout.Dimension];

    /// <summary>Null if the model has no switches.</summary>
    private readonly SharedSurface? surface = kernel.Layout.Guards is [_, .., { Kind: not GuardKind.Threshold }] ? new(kernel) : null;
    private int crossedCount, turningCount;

    /// <summary>The guards that cross at the step's end, in order.</summary>
    public ReadOnlySpan<int> Crossed => crossed.AsSpan(0, crossedCount);

    /// <summary>The one guard that makes events, or −1 for none; all do unless this is set.</summary>
    public int? Watched { get; set; }

    /// <summary>Shortens the step to its first event, if it has one.</summary>
    [MethodImpl(Hot.Inline)]
    public void Truncate(Cell cell, ref DenseStep step)
    {
        crossedCount = turningCount = 0;
        for (int j = 0; j < guards.Length; j++)
        {
            if (!IsOutOfReach(cell, step, j))
            {
                Isolate(cell, ref step, j);
                return;
            }
        }
    }

    /// <summary>Notes the thresholds that went back through zero, without firing, before s.</summary>
    [MethodImpl(Hot.Inline)]
    public void FollowSides(Cell cell, in DenseStep step, double s)
    {
        for (int i = 0; i < turningCount; i++)
            cell.FollowSide(turning[i], step.At(guards[turning[i]].Row, s));
    }

    [MethodImpl(Hot.Inline)]
    private bool IsOutOfReach(Cell cell, in DenseStep step, int j) =>
        cell.Sides[j] * step[0, guards[j].Row] > step.Series.Reach(guards[j].Row, step.Degree, new Scalar(step.Length)).Value;

    [MethodImpl(Hot.Kernel)]
    private void Isolate(Cell cell, ref DenseStep step, int first)
    {
        double earliest = Never;
        for (int j = first; j < guards.Length; j++)
        {
            double exit = exits[j] = (Watched ?? j) != j || (j > first && IsOutOfReach(cell, step, j)) ? Never : Exit(cell, step, j);
            earliest = exit < earliest ? exit : earliest;
        }

        if (earliest == Never)
            return;

        // Roots that agree to rounding are one instant.
        for (int j = first; j < guards.Length; j++)
        {
            if (exits[j] <= earliest * (1 + 4e-15))
                crossed[crossedCount++] = j;
        }

        step.Length *= earliest;
        if (surface is not null && Watched is null)
            AddShared(cell, step, surface);
    }

    /// <summary>Adds the guards that share a surface with a crossed one, whose roots differ by rounding or by the step's error.</summary>
    private void AddShared(Cell cell, in DenseStep step, SharedSurface shared)
    {
        for (int i = 0; i < end.Length; i++)
            end[i] = step.At(i, step.Length);
        for (int i = 0, found = crossedCount; i < found; i++)
        {
            if ((i > 0 && shared.Holds(crossed[i])) || !shared.Find(cell, end, crossed[i]))
                continue;
            for (int j = 0; j < guards.Length; j++)
            {
                if (shared.Triggers(cell, j) && !Crossed.Contains(j))
                    crossed[crossedCount++] = j;
            }
        }

        crossed.AsSpan(0, crossedCount).Sort();
    }

    /// <summary>The fraction of the step at which a guard makes an event.</summary>
    [MethodImpl(Hot.Kernel)]
    private unsafe double Exit(Cell cell, in DenseStep step, int j)
    {
        GuardLayout guard = guards[j];
        double side = cell.Sides[j];

        // The side is the truth: a start just beyond it is the rounding of the last event.
        if (side * step[0, guard.Row] <= 0)
            step[0, guard.Row] = 0;
        if (side == 0 && guard.Row >= kernel.Layout.Series.Controlled)
            TakeFromStates(cell, step, j);

        var course = new GuardCourse<Scalar>(step.Series.Table + guard.Row, step.Series.Stride, step.Degree, new Scalar(side), new Scalar(step.Length));
        if (course.Least.Value > course.Doubt.Value || course.LeastSlope.Value > 0)
            return Never;
        if (course.GreatestSlope.Value < 0 && side == guard.SilentSide)
        {
            turning[turningCount++] = j;
            return Never;
        }

        if (course.GreatestSlope.Value < 0 && course.Start.Value > 0 && course.End.Value < -course.Doubt.Value
            && Locate(step, guard.Row, course.Guess(new Scalar(step.Length)).Value) is > 0 and <= 1 and double fraction)
        {
            return fraction;
        }

        return FirstRoot(cell, step, j);
    }

    /// <summary>Newton's method on a guard that is known to have one root; NaN if it does not converge.</summary>
    [MethodImpl(Hot.Kernel)]
    private static double Locate(in DenseStep step, int row, double s)
    {
        for (int iteration = 0; iteration < GuardCourse.MostIterations && s >= 0 && s <= step.Length; iteration++)
        {
            double change = step.Series.Row(row, step.Degree, new Scalar(s), out Scalar slope).Value / slope.Value;
            s -= change;
            if (Math.Abs(change) < GuardCourse.Converged * s)
                return s / step.Length;
        }

        return double.NaN;
    }

    /// <summary>The same as <see cref="Exit"/> for any guard at all, by isolating its roots.</summary>
    [MethodImpl(Hot.Kernel)]
    private double FirstRoot(Cell cell, in DenseStep step, int j)
    {
        GuardLayout guard = guards[j];
        double side = cell.Sides[j];
        Span<double> a = polynomial.AsSpan(0, step.Degree + 1);
        step.CopyRow(guard.Row, a);
        if (side == 0)
        {
            for (int k = 1; k < a.Length && side == 0; k++)
                side = a[k] > 0 ? 1 : a[k] < 0 ? -1 : 0;
            cell.Sides[j] = side;
        }

        Scale(a, side);
        if (a[0] == 0 && guard.Kind != GuardKind.Threshold)
            DropRounding(cell, j, a);
        if (side != guard.SilentSide)
            return Polynomial.FirstExit(a, 0);

        turning[turningCount++] = j;
        double turn = Polynomial.IsMonotone(a) ? Never : Polynomial.FirstExit(a, 0);
        if (turn == Never)
            return Never;
        Scale(a, -1);
        return Polynomial.FirstExit(a, turn);
    }

    /// <summary>Rebuilds a linear guard's polynomial from the states'. One fitted to its values loses a hop far smaller than they are.</summary>
    private void TakeFromStates(Cell cell, in DenseStep step, int j)
    {
        kernel.GuardGradient(j, cell.Point, cell.Constants, gradient);
        for (int k = 1; k <= step.Degree; k++)
        {
            double sum = 0;
            for (int i = 0; i < gradient.Length; i++)
                sum += gradient[i] * step[k, i];
            step[k, guards[j].Row] = sum;
        }
    }

    /// <summary>A flow along a switching surface is not a crossing, whichever way rounding tilts it.</summary>
    private void DropRounding(Cell cell, int j, Span<double> a)
    {
        int lead = a.IndexOfAnyExcept(0.0);
        if (lead < 0 || a[lead] > 0)
            return;

        kernel.GuardGradient(j, cell.Point, cell.Constants, gradient);
        double size = 0;
        for (int i = 0; i < gradient.Length; i++)
            size += Math.Abs(gradient[i]) * Math.Max(cell.SizeOf(i), Math.Min(cell.Peaks[i], 1));
        for (int k = lead; k < a.Length && Math.Abs(a[k]) <= 2e-15 * size; k++)
            a[k] = 0;
    }

    [MethodImpl(Hot.Inline)]
    private static void Scale(Span<double> a, double factor)
    {
        foreach (ref double coefficient in a)
            coefficient *= factor;
    }
}
