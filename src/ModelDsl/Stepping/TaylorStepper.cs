using System.Runtime.CompilerServices;
using ModelDsl.Kernels;
using ModelDsl.Lanes;

namespace ModelDsl.Stepping;

/// <summary>Steps by the solution's Taylor series, which the model's generated recurrences give.</summary>
/// <remarks>
/// The last terms set the step's length. The polynomial must then meet the equations at the step's end, and that
/// evaluation is the seed of the next series. See Jorba and Zou, Experimental Mathematics 14 (2005), 99.
/// </remarks>
internal sealed unsafe class TaylorStepper(ModelKernel kernel, StepControl control, StepPlan plan, RadauStepper radau) : IStepper
{
    /// <summary>
    /// Nothing is known of the time scale at the start, so a first step that its series does not limit is probed
    /// closely.
    /// </summary>
    private const int FirstProbes = 64;

    private readonly double[] terms = new double[kernel.Layout.StateCount + kernel.Layout.Guards.Length];
    private int probes;

    [MethodImpl(Hot.Inline)]
    public bool Plan(Cell cell, bool continues)
    {
        ref DenseStep step = ref plan.Step;
        ref double x = ref cell.Point[0], p = ref cell.Constants[0], seed = ref *(double*)step.Series.Seed;
        if (!continues)
        {
            kernel.Seed(ref x, ref p, ref seed);
            probes = StepControl.Probes(cell);
        }

        if (!(step.Series.Clearance.Value >= control.Clearance))
            return false;

        double longest = plan.Longest(cell), length, fourth;
        step.Degree = control.Order;
        step.Scale = cell.Memory.TimeScale;
        for (int attempt = 0; ; attempt++)
        {
            kernel.Expand(ref x, ref p, ref seed, ref step.Scale, step.Degree, ref step[0, 0]);
            fixed (double* sizes = cell.Sizes)
            {
                length = Scalar.Min(step.Series.Length((Scalar*)sizes, out Scalar size), new Scalar(longest / step.Scale)).Value;
                fourth = size.Value;
            }

            if (length > 1 / StepControl.ScaleRange && length < StepControl.ScaleRange)
                break;

            // The coefficients may have left the range of doubles. If no unit of time helps, the point has no series.
            if (attempt == 12 || step.Scale < 1e-280)
                return false;
            step.Scale *= length > 1 ? Math.Min(length, 1e9) : length > 1e-9 ? length : 1e-9;
        }

        cell.Memory.TimeScale = step.Scale;
        fourth *= length * length * (length * length);
        if (!(fourth < control.Calm))
        {
            cell.Memory.Doubts = 0;
        }
        else
        {
            if (cell.Memory.Doubts > 0 && fourth < control.Tolerance && length < longest / step.Scale)
                length *= WhileTermsFall(fourth);
            if (++cell.Memory.Doubts >= cell.Memory.Patience && HasTurnedStiff(cell, length * step.Scale))
                return false;
        }

        // A series that sets no limit of its own may be flat only where it was taken.
        int inside = length < longest / step.Scale ? probes : Math.Max(probes, cell.Clock.Elapsed > 0 ? 1 : FirstProbes);
        for (int attempt = 0; attempt < 40; attempt++, length = step.Length / (attempt < 8 ? 2 : 16))
        {
            step.Length = length;
            plan.Search.Truncate(cell, ref step);
            if (inside > 0 && !HoldsInside(cell, inside))
                continue;
            plan.EvaluateEnd(cell);
            if (HoldsAtEnd(cell, step))
                return true;
        }

        return false;
    }

    /// <summary>Whether the polynomial meets the equations at evenly spaced points inside the step.</summary>
    [MethodImpl(Hot.Kernel)]
    private bool HoldsInside(Cell cell, int count)
    {
        ref DenseStep step = ref plan.Step;
        for (int probe = 1; probe <= count; probe++)
        {
            step.Series.Evaluate(step.Degree, new Scalar(step.Length) * StepControl.ProbeAt(probe, new Scalar(count)));
            if (!HoldsAtEnd(cell, step))
                return false;
        }

        return true;
    }

    /// <summary>Whether the polynomial meets the equations where it was last evaluated. This takes the seed there.</summary>
    [MethodImpl(Hot.Inline)]
    private bool HoldsAtEnd(Cell cell, in DenseStep step)
    {
        kernel.Seed(ref *(double*)step.Series.End, ref cell.Constants[0], ref *(double*)step.Series.Seed);
        return Defect(cell, step) <= control.DefectLimit || IsDefectRounding(cell, step);
    }

    [MethodImpl(Hot.Inline)]
    private static double Defect(Cell cell, in DenseStep step)
    {
        fixed (double* sizes = cell.Sizes)
            return step.Series.Defect((Scalar*)sizes, new Scalar(step.Length), new Scalar(step.Scale)).Value;
    }

    /// <remarks>The rounding is that at the start: the end of a bad step may lie anywhere.</remarks>
    [MethodImpl(Hot.Kernel)]
    private bool IsDefectRounding(Cell cell, in DenseStep step)
    {
        kernel.Rounding(cell.Point, cell.Constants, terms);
        return ErrorScale.AllowForRounding(cell, terms, cell.Layout.StateCount * step.Duration / control.DefectLimit)
            && Defect(cell, step) <= control.DefectLimit;
    }

    /// <summary>The part of a step over which its last terms stay below its fourth.</summary>
    /// <remarks>A motion smaller than the tolerance would otherwise step past its own singularity, and bounce there without end.</remarks>
    private double WhileTermsFall(double fourth) => Math.Max(0.1, Math.Pow(fourth / control.Tolerance, 1.0 / (control.Order - 4)));

    /// <summary>Asks the Jacobian whether stability is what holds the Taylor steps back.</summary>
    private bool HasTurnedStiff(Cell cell, double h)
    {
        ref StepMemory remembered = ref cell.Memory;
        remembered.Doubts = 1;
        remembered.Patience = Math.Min(2 * remembered.Patience, 256);
        radau.Linearise(cell);
        remembered.IsStiff = h * radau.FastestRate() > 0.6 * control.StabilityLimit;
        if (remembered.IsStiff)
            (remembered.ImplicitStep, remembered.Doubts) = (4 * h, 0);
        return remembered.IsStiff;
    }
}
