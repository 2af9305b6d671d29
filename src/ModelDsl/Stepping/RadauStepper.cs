using System.Numerics;
using System.Runtime.CompilerServices;
using ModelDsl.Kernels;
using ModelDsl.Lanes;
using ModelDsl.Numerics;
using static ModelDsl.Stepping.RadauTableau;

namespace ModelDsl.Stepping;

/// <summary>Radau IIA of order 13, by simplified Newton iteration on the generated Jacobian.</summary>
/// <remarks>
/// The step is controlled by the error of the collocation polynomial inside it, not at its end, since events and
/// dense output are read from there. That error is the defect, filtered by (λ/h − J)⁻¹ so that stiff modes count at their true size.
/// See Hairer and Wanner, Solving Ordinary Differential Equations II, §IV.8.
/// </remarks>
internal sealed unsafe class RadauStepper : IStepper
{
    private const int MostIterations = 12;
    private const int Terms = Stages + 1;

    /// <summary>A step below this part of the time so far is so short that the rounding at its end is that of the motion.</summary>
    private const double Instant = 1e-9;

    private readonly AlignedBuffer memory = new();
    private readonly RadauTableau tableau = Instance;
    private readonly ModelKernel kernel;
    private readonly ModelLayout layout;
    private readonly StepPlan plan;
    private readonly double tolerance, explicitLimit;
    private readonly int n;
    private readonly double[] point, guards, rounding, bounds;
    private readonly double* jacobian, realFactors, increments, residuals, modal, weights, noise, startRates, work, guardValues;
    private readonly Complex* complexFactors, complexWork;
    private readonly int* pivots;

    public RadauStepper(ModelKernel kernel, StepControl control, StepPlan plan)
    {
        (this.plan, explicitLimit) = (plan, control.StabilityLimit);
        (this.kernel, layout, n) = (kernel, kernel.Layout, kernel.Layout.StateCount);

        // The defect is a difference quotient, and cannot resolve less.
        tolerance = Math.Max(control.Tolerance, 1e-14);
        point = new double[layout.Dimension];
        guards = new double[layout.Guards.Length];
        rounding = new double[n + guards.Length];
        bounds = new double[rounding.Length];
        jacobian = memory.Take<double>(n * n);
        realFactors = memory.Take<double>(n * n);
        complexFactors = memory.Take<Complex>(Pairs * n * n);
        complexWork = memory.Take<Complex>(n);
        pivots = memory.Take<int>((Pairs + 1) * n);
        increments = memory.Take<double>(3 * Stages * n);
        residuals = increments + Stages * n;
        modal = residuals + Stages * n;
        weights = memory.Take<double>(4 * n);
        noise = weights + n;
        startRates = noise + n;
        work = startRates + n;
        guardValues = memory.Take<double>(Terms * guards.Length);
    }

    [MethodImpl(Hot.Kernel)]
    public bool Plan(Cell cell, bool continues)
    {
        ref StepMemory remembered = ref cell.Memory;
        plan.Begin(cell);
        Linearise(cell);
        double first = remembered.ImplicitStep > 0 ? remembered.ImplicitStep : 1e-3 * remembered.TimeScale;
        double longest = continues && StoodStill(cell) ? StepPlan.Horizon(cell) : plan.Longest(cell);
        double next = Take(cell, Math.Min(first, longest), ref plan.Step, continues);
        if (next == 0)
            throw Failure.Stuck(cell);
        plan.Finish(cell);

        // A step's error is relative to its whole length, so one far longer than the time between events could hide the next.
        remembered.ImplicitStep = plan.Search.Crossed.IsEmpty ? next : Math.Clamp(8 * plan.Step.Duration, 1e-3 * next, next);
        if (remembered.IsStiff)
            ReviewStiffness(cell, next);
        return true;
    }

    /// <summary>Evaluates the Jacobian at the cell's point, for <see cref="FastestRate"/> and <see cref="Take"/>.</summary>
    [MethodImpl(Hot.Kernel)]
    public void Linearise(Cell cell)
    {
        kernel.Jacobian(cell.Point, cell.Constants, new Span<double>(jacobian, n * n));

        // An infinite slope, as of √x at 0, only slows Newton's method if it is left out.
        for (int i = 0; i < n * n; i++)
            jacobian[i] = double.IsFinite(jacobian[i]) ? jacobian[i] : 0;
    }

    /// <summary>The Jacobian's spectral radius, roughly, by power iteration.</summary>
    [MethodImpl(Hot.Kernel)]
    public double FastestRate()
    {
        for (int i = 0; i < n; i++)
            work[i] = 1 + 0.37 * (i % 5) * (i % 2 == 0 ? 1 : -1.9);
        double growth = 0, previous = 0;
        for (int iteration = 0; iteration < 6; iteration++)
        {
            (previous, growth) = (growth, 0);
            for (int i = 0; i < n; i++)
            {
                double sum = 0;
                for (int j = 0; j < n; j++)
                    sum += jacobian[i * n + j] * work[j];
                growth += Math.Abs(modal[i] = sum);
            }

            if (growth == 0)
                return 0;
            for (int i = 0; i < n; i++)
                work[i] = modal[i] / growth;
        }

        // Two iterations together, as a complex pair makes the growth alternate.
        return Math.Sqrt(growth * previous);
    }

    /// <summary>Takes a step of at most h from the cell's point, and leaves its polynomial in <paramref name="step"/>.</summary>
    /// <param name="cell">The cell, which is not moved.</param>
    /// <param name="h">The step to try.</param>
    /// <param name="step">Receives the polynomial.</param>
    /// <param name="continues">Whether <paramref name="step"/> holds this method's last step, ending at the cell's point.</param>
    /// <returns>The step to try next, or 0 if none could be taken.</returns>
    [MethodImpl(Hot.Kernel)]
    public double Take(Cell cell, double h, ref DenseStep step, bool continues)
    {
        kernel.Field(cell.Point, cell.Constants, new Span<double>(startRates, n));
        kernel.Guards(cell.Point, cell.Constants, guards);
        Array.Clear(rounding);
        CoverRounding(cell.Point, cell.Constants);
        for (int j = 0; j < guards.Length; j++)
            guardValues[j * Terms] = guards[j];
        for (int i = 0; i < n; i++)
        {
            if (!double.IsFinite(startRates[i] + cell.Point[i]))
                return 0;
        }

        for (int attempt = 0; attempt < 120 && h > 1e-290; attempt++)
        {
            Factor(cell, h);
            Predict(cell, h, step, continues && attempt == 0 && h <= 2 * step.Scale);
            double error = !OutrunsGrowth() && Converge(cell, h) ? Error(cell, h) : double.NaN;
            double factor = 0.85 * Math.Pow(error, -1.0 / Terms);
            if (error <= 1)
            {
                Store(cell, h, ref step);
                return h * Math.Min(factor, attempt == 0 ? 8 : 1);
            }

            // A root of something that is 0 at the start jumps once that has moved by its last digit.
            if (h < Instant * cell.Clock.Elapsed)
            {
                MoveTo(cell, increments + (Stages - 1) * n, h);
                CoverRounding(point, cell.Constants);
            }

            h *= double.IsNaN(error) ? 0.3 : Math.Max(factor, 0.05);
        }

        return 0;
    }

    /// <summary>Whether the last step moved nothing. The rates are then rounding, and the pace that they give would stall a cell at rest.</summary>
    private bool StoodStill(Cell cell)
    {
        bool isStill = !layout.IsForced;
        for (int i = 0; isStill && i < n; i++)
            isStill = Math.Abs(cell.Point[i] - plan.Step[0, i]) <= 1e-13 * Math.Abs(cell.Point[i]);
        return isStill;
    }

    /// <summary>An implicit step costs several explicit ones, so it must be that much longer than theirs could be.</summary>
    private void ReviewStiffness(Cell cell, double h)
    {
        ref StepMemory remembered = ref cell.Memory;
        double gain = h * FastestRate() / explicitLimit;
        remembered.Doubts = gain < 3 ? remembered.Doubts + 1 : 0;
        if (gain > 30)
            remembered.Patience = StepMemory.LeastPatience;
        if (remembered.Doubts == 6)
            (remembered.IsStiff, remembered.Doubts) = (false, 0);
    }

    /// <summary>Raises the bounds of the rounding to those at a point, where these are finite.</summary>
    [MethodImpl(Hot.Kernel)]
    private void CoverRounding(double[] at, double[] constants)
    {
        kernel.Rounding(at, constants, bounds);
        for (int i = 0; i < bounds.Length; i++)
            rounding[i] = double.IsFinite(bounds[i]) ? Math.Max(rounding[i], bounds[i]) : rounding[i];
    }

    [MethodImpl(Hot.Kernel)]
    private void Factor(Cell cell, double h)
    {
        for (int k = 0; k <= Pairs; k++)
        {
            Complex shift = tableau.Eigenvalues[k] / h;
            if (k == 0)
            {
                for (int i = 0; i < n * n; i++)
                    realFactors[i] = -jacobian[i];
                for (int i = 0; i < n; i++)
                    realFactors[i * n + i] += shift.Real;
                Lu.Factor(realFactors, n, pivots);
                continue;
            }

            Complex* matrix = complexFactors + (k - 1) * n * n;
            for (int i = 0; i < n * n; i++)
                matrix[i] = -jacobian[i];
            for (int i = 0; i < n; i++)
                matrix[i * n + i] += shift;
            Lu.Factor(matrix, n, pivots + k * n);
        }

        // What rounding in the rate does to a state: no tolerance can ask for less.
        for (int i = 0; i < n; i++)
        {
            double terms = Math.Abs(startRates[i]);
            for (int j = 0; j < n; j++)
                terms += Math.Abs(jacobian[i * n + j] * cell.Point[j]);
            noise[i] = h * Math.Max(2e-15 * terms, ErrorScale.Rounding * rounding[i]) / (1 + h * Math.Abs(jacobian[i * n + i]));
        }
    }

    /// <summary>Whether a real mode grows faster than λ/h. The method would damp it, and so cling to a pole or a repelling branch.</summary>
    [MethodImpl(Hot.Inline)]
    private bool OutrunsGrowth() => Lu.IsNegative(realFactors, n, pivots) && new ReadOnlySpan<double>(startRates, n).ContainsAnyExcept(0.0);

    [MethodImpl(Hot.Inline)]
    private void Predict(Cell cell, double h, in DenseStep last, bool extrapolates)
    {
        for (int s = 0; s < Stages; s++)
        {
            double at = 1 + tableau.Nodes.Nodes[s + 1] * h / last.Scale;
            for (int i = 0; i < n; i++)
                increments[s * n + i] = extrapolates ? last.At(i, at) - cell.Point[i] : 0;
        }
    }

    [MethodImpl(Hot.Kernel)]
    private bool Converge(Cell cell, double h)
    {
        double previous = 0;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            for (int s = 0; s < Stages; s++)
            {
                MoveTo(cell, increments + s * n, tableau.Nodes.Nodes[s + 1] * h);
                kernel.Field(point, cell.Constants, new Span<double>(residuals + s * n, n));
            }

            Mix(tableau.Nodes.Differentiation, -1 / h, increments, residuals);
            new Span<double>(modal, Stages * n).Clear();
            Mix(tableau.InverseBasis, 1, residuals, modal);
            Lu.Solve(realFactors, n, pivots, modal);
            for (int k = 1; k <= Pairs; k++)
            {
                double* real = modal + (2 * k - 1) * n, imaginary = real + n;
                for (int i = 0; i < n; i++)
                    complexWork[i] = new Complex(real[i], imaginary[i]);
                Lu.Solve(complexFactors + (k - 1) * n * n, n, pivots + k * n, complexWork);
                for (int i = 0; i < n; i++)
                    (real[i], imaginary[i]) = (complexWork[i].Real, complexWork[i].Imaginary);
            }

            new Span<double>(residuals, Stages * n).Clear();
            Mix(tableau.Basis, 1, modal, residuals);
            Lu.AddScaled(increments, 1, residuals, Stages * n);

            for (int i = 0; i < n; i++)
            {
                double size = Math.Max(Math.Abs(cell.Point[i]), Math.Abs(cell.Point[i] + increments[(Stages - 1) * n + i]));
                weights[i] = 1 / (tolerance * Math.Max(size, cell.Floors[i]) + noise[i]);
            }

            double change = 0;
            for (int s = 0; s < Stages; s++)
                change = Math.Max(change, Norm(residuals + s * n));
            double rate = iteration == 0 ? 0.5 : change / previous;
            if (change < 0.03 || (rate < 0.5 && change * rate < 0.02))
                return true;

            // A state that starts from 0 changes by all of itself in the first rounds, so judge only from the third.
            if (!double.IsFinite(change) || (iteration > 1 && rate > 0.8))
                return change < 0.5;
            previous = change;
        }

        return false;
    }

    /// <summary>The largest error of the dense output, guards included, in units of the tolerance.</summary>
    [MethodImpl(Hot.Kernel)]
    private double Error(Cell cell, double h)
    {
        new Span<double>(startRates, n).CopyTo(new Span<double>(work, n));
        double error = 0.2 * FilteredDefect(tableau.StartSlope, h);

        for (int s = 0; s < Stages && guards.Length > 0; s++)
        {
            MoveTo(cell, increments + s * n, tableau.Nodes.Nodes[s + 1] * h);
            kernel.Guards(point, cell.Constants, guards);
            for (int j = 0; j < guards.Length; j++)
                guardValues[j * Terms + s + 1] = guards[j];
        }

        new Span<double>(modal, n).Clear();
        for (int s = 0; s < Stages; s++)
            Lu.AddScaled(modal, tableau.ProbeValue[s + 1], increments + s * n, n);
        MoveTo(cell, modal, tableau.Probe * h);
        kernel.Field(point, cell.Constants, new Span<double>(work, n));
        error = Math.Max(error, FilteredDefect(tableau.ProbeSlope, h));

        kernel.Guards(point, cell.Constants, guards);
        for (int j = 0; j < guards.Length; j++)
        {
            double interpolated = 0, size = rounding[n + j] > 0 ? rounding[n + j] : 1;
            for (int s = 0; s < Terms; s++)
            {
                interpolated += tableau.ProbeValue[s] * guardValues[j * Terms + s];
                size = Math.Max(size, Math.Abs(guardValues[j * Terms + s]));
            }

            // A linear guard is exact, but must still be a number.
            double miss = Math.Abs(interpolated - guards[j]) / (tolerance * size);
            error = Math.Max(error, layout.Guards[j].Row < layout.Series.Controlled ? miss : 0 * miss);
        }

        return error;
    }

    /// <summary>Turns the rates in <see cref="work"/> into the size of the error at that point.</summary>
    [MethodImpl(Hot.Inline)]
    private double FilteredDefect(double[] slopeWeights, double h)
    {
        for (int s = 0; s < Stages; s++)
            Lu.AddScaled(work, -slopeWeights[s + 1] / h, increments + s * n, n);
        Lu.Solve(realFactors, n, pivots, work);
        return Norm(work);
    }

    [MethodImpl(Hot.Kernel)]
    private void Store(Cell cell, double h, ref DenseStep step)
    {
        (step.Degree, step.Scale, step.Length) = (Stages, h, 1);
        Span<double> values = stackalloc double[Terms];
        for (int i = 0; i < n; i++)
        {
            values[0] = 0;
            for (int s = 0; s < Stages; s++)
                values[s + 1] = increments[s * n + i];
            step.FitRow(i, tableau.Nodes.Nodes, cell.Point[i], values);
        }

        for (int j = 0; j < guards.Length; j++)
        {
            for (int s = 0; s < Terms; s++)
                values[s] = guardValues[j * Terms + s] - guardValues[j * Terms];
            step.FitRow(layout.Guards[j].Row, tableau.Nodes.Nodes, guardValues[j * Terms], values);
        }

        step.WriteTime(cell);
    }

    [MethodImpl(Hot.Inline)]
    private void MoveTo(Cell cell, double* increment, double duration)
    {
        for (int i = 0; i < n; i++)
            point[i] = cell.Point[i] + increment[i];
        if (point.Length > n)
            point[n] = cell.Clock.Time + (cell.Clock.Remainder + duration);
    }

    /// <summary>target += factor · (matrix ⊗ I) · source.</summary>
    [MethodImpl(Hot.Kernel)]
    private void Mix(double[] matrix, double factor, double* source, double* target)
    {
        fixed (double* entries = matrix)
        {
            for (int s = 0; s < Stages; s++)
                Lu.AddCombination(target + s * n, factor, entries + s * Stages, source, Stages, n);
        }
    }

    [MethodImpl(Hot.Inline)]
    private double Norm(double* values)
    {
        double largest = 0;
        for (int i = 0; i < n; i++)
            largest = Math.Max(largest, Math.Abs(values[i]) * weights[i]);
        return largest;
    }
}
