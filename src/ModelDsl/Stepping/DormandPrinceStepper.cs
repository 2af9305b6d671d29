using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ModelDsl.Kernels;
using static ModelDsl.Stepping.DormandPrince;

namespace ModelDsl.Stepping;

/// <summary>Steps a kernel that has no Taylor series by <see cref="DormandPrince"/>, and fits a polynomial to each guard along the step.</summary>
internal sealed class DormandPrinceStepper : IStepper
{
    /// <summary>A larger system stays with the explicit method however stiff it is, since the implicit one factors dense matrices.</summary>
    private const int MostImplicitStates = 120;

    private const int Terms = Degree + 1;
    private const double Probe = 0.5;

    /// <summary>The Chebyshev points on [0, 1], both ends included.</summary>
    private static readonly double[] Nodes = [.. Enumerable.Range(0, Terms).Select(k => (1 - double.CosPi((double)k / Degree)) / 2)];

    private readonly ModelKernel kernel;
    private readonly ModelLayout layout;
    private readonly StepPlan plan;
    private readonly DormandPrince method;
    private readonly double[] point, guards, rounding;
    private readonly double tolerance;
    private readonly int n;
    private Clock clock;
    private double[] constants = [];

    public DormandPrinceStepper(ModelKernel kernel, StepControl control, StepPlan plan)
    {
        (this.kernel, this.plan, layout, n) = (kernel, plan, kernel.Layout, kernel.Layout.StateCount);

        // The estimate is of the step's end, and the dense output is an order less accurate.
        tolerance = Math.Max(0.1 * control.Tolerance, 1e-15);
        (point, guards) = (new double[layout.Dimension], new double[layout.Guards.Length]);
        rounding = new double[n + guards.Length];
        method = new DormandPrince(n, Rates);
    }

    [MethodImpl(Hot.Kernel)]
    public bool Plan(Cell cell, bool continues)
    {
        ref DenseStep step = ref plan.Step;
        plan.Begin(cell);
        (clock, constants) = (cell.Clock, cell.Constants);
        ref StepMemory memory = ref cell.Memory;
        method.Begin(cell.Point);
        double h = Math.Min(memory.TimeScale, plan.Longest(cell));
        for (int attempt = 0; attempt < 400 && h > 1e-290 && double.IsFinite(Largest(method.StartRates)); attempt++)
        {
            double error = method.Try(h, cell.Floors) / tolerance;
            if (error <= 1)
            {
                (step.Degree, step.Scale, step.Length) = (Degree, h, 1);
                double stiffness = method.Interpolate(MemoryMarshal.CreateSpan(ref step[0, 0], Terms * step.Series.Width), step.Series.Width);
                step.WriteTime(cell);
                error = Math.Max(error, FitGuards(step));
                if (error <= 1)
                {
                    memory.TimeScale = h * Math.Min(Growth(error), attempt == 0 ? double.MaxValue : 1);
                    Review(ref memory, stiffness);
                    plan.Finish(cell);
                    return true;
                }
            }

            h *= Growth(error);

            // No shorter step helps a state whose rate is rounding.
            if (attempt == 0)
            {
                kernel.Rounding(cell.Point, constants, rounding);
                ErrorScale.AllowForRounding(cell, rounding, 0.1 * h / Math.Max(tolerance, 1e-13));
            }
        }

        throw Failure.Stuck(cell);
    }

    private static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
            largest = Math.Max(largest, Math.Abs(value));
        return largest;
    }

    private void Review(ref StepMemory memory, double stiffness)
    {
        memory.Doubts = stiffness > 0.5 * StabilityLimit ? memory.Doubts + 1 : Math.Max(0, memory.Doubts - 1);
        if (memory.Doubts < 4 * memory.Patience || n > MostImplicitStates)
            return;
        (memory.IsStiff, memory.Doubts, memory.Patience, memory.ImplicitStep) = (true, 0, Math.Min(2 * memory.Patience, 256), 4 * memory.TimeScale);
    }

    private void Rates(double elapsed, ReadOnlySpan<double> x, Span<double> result)
    {
        if (layout.HasTime)
        {
            x.CopyTo(point);
            point[n] = clock.Time + (clock.Remainder + elapsed);
        }

        kernel.Field(layout.HasTime ? point : x, constants, result);
    }

    /// <summary>Writes the rows of the guards, and gives their error in units of the tolerance.</summary>
    [MethodImpl(Hot.Kernel)]
    private double FitGuards(in DenseStep step)
    {
        if (guards.Length == 0)
            return 0;

        for (int k = 0; k < Terms; k++)
        {
            GuardsAt(step, Nodes[k]);
            for (int j = 0; j < guards.Length; j++)
                step[k, layout.Guards[j].Row] = guards[j];
        }

        GuardsAt(step, Probe);
        Span<double> values = stackalloc double[Terms];
        double error = 0;
        for (int j = 0; j < guards.Length; j++)
        {
            int row = layout.Guards[j].Row;
            for (int k = 0; k < Terms; k++)
                values[k] = step[k, row] - step[0, row];
            double size = 1 + Math.Abs(step[0, row]) + Largest(values);
            step.FitRow(row, Nodes, step[0, row], values);

            // A linear guard is exact, but must still be a number.
            double miss = Math.Abs(step.At(row, Probe) - guards[j]) / (Math.Max(10 * tolerance, 1e-13) * size);
            error = Math.Max(error, row < layout.Series.Controlled ? miss : 0 * miss);
        }

        return error;
    }

    [MethodImpl(Hot.Inline)]
    private void GuardsAt(in DenseStep step, double s)
    {
        for (int i = 0; i < point.Length; i++)
            point[i] = step.At(i, s);
        kernel.Guards(point, constants, guards);
    }
}
