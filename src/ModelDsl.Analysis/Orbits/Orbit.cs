using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ModelDsl.Kernels;
using ModelDsl.Lanes;
using ModelDsl.Numerics;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A recorded step, with the parameters, modes and sides that hold in it, and any event that ends it.</summary>
/// <remarks>Its duration may be below the resolution of the time. The offset is among the orbit's coefficients.</remarks>
internal readonly record struct OrbitStep(double Start, double Duration, int Offset, int Degree, double[] Constants, OrbitEvent? Event);

/// <summary>A stretch of motion from time 0: each step as a polynomial in its own fraction, and each event.</summary>
internal sealed class Orbit(Cell origin, int capacity)
{
    private readonly List<OrbitStep> steps = new(capacity);
    private readonly List<double> coefficients = new(capacity * origin.Layout.StateCount * 16);

    public ModelKernel Kernel => origin.Kernel;

    public ModelLayout Layout => origin.Layout;

    public int Dimension { get; } = origin.Layout.StateCount;

    public ReadOnlySpan<OrbitStep> Steps => CollectionsMarshal.AsSpan(steps);

    public IEnumerable<OrbitEvent> Events => steps.Select(step => step.Event).OfType<OrbitEvent>();

    public double Duration { get; private set; }

    /// <summary>Each state's least value at the ends and middles of steps.</summary>
    public double[] Low { get; } = origin.States.ToArray();

    public double[] High { get; } = origin.States.ToArray();

    /// <summary>A power of two near each state's size; see <see cref="StateScales"/>.</summary>
    public double[] Scales => field ??= StateScales.Of(this, origin.Peaks);

    /// <summary>The relative error that rounding alone leaves at the end.</summary>
    public double Rounding => 1e-15 * Math.Sqrt(Steps.Length);

    /// <summary>A state's largest size on the orbit.</summary>
    public double SizeOf(int state) => Math.Max(-Low[state], High[state]);

    /// <summary>The largest range of a state, relative to its scale.</summary>
    public double Amplitude(double[] scales) => Enumerable.Range(0, Dimension).Max(i => (High[i] - Low[i]) / scales[i]);

    /// <summary>Records the first part of a planned step.</summary>
    [MethodImpl(Hot.Kernel)]
    public void Add(in DenseStep step, double length, double[] constants)
    {
        Span<double> terms = Append(length * step.Scale, step.Degree, constants, null);
        double power = 1;
        for (int k = 0; k <= step.Degree; k++, power *= length)
        {
            for (int i = 0; i < Dimension; i++)
                terms[k * Dimension + i] = step[k, i] * power;
        }

        for (int i = 0; i < Dimension; i++)
        {
            Cover(i, terms[i]);
            Cover(i, step.At(i, length / 2));
        }
    }

    /// <summary>Ends the last step with an event.</summary>
    public void Add(OrbitEvent crossing)
    {
        steps[^1] = steps[^1] with { Event = crossing };
        for (int i = 0; i < Dimension; i++)
            Cover(i, crossing.Before[i]);
    }

    /// <summary>A step's coefficients, by power and then by state.</summary>
    public ReadOnlySpan<double> Terms(int step) =>
        CollectionsMarshal.AsSpan(coefficients).Slice(steps[step].Offset, (steps[step].Degree + 1) * Dimension);

    /// <summary>Writes the states at a fraction of a step.</summary>
    [MethodImpl(Hot.Kernel)]
    public void At(int step, double s, Span<double> point)
    {
        ReadOnlySpan<double> terms = Terms(step);
        for (int i = 0, n = Dimension; i < n; i++)
        {
            double value = 0;
            for (int at = terms.Length - n + i; at >= 0; at -= n)
                value = Scalar.Fma(value, s, terms[at]);
            point[i] = value;
        }
    }

    /// <summary>A new point at a fraction of a step.</summary>
    public double[] At(int step, double s)
    {
        double[] point = new double[Layout.PointLength];
        At(step, s, point);
        return point;
    }

    public double[] Field(int step, double s) => Kernel.Field(At(step, s), steps[step].Constants);

    public double[] Jacobian(int step, double s) => Kernel.Jacobian(At(step, s), steps[step].Constants);

    /// <summary>The step that holds a time, and the fraction of it.</summary>
    public (int Step, double Fraction) Locate(double time)
    {
        int low = 0, high = steps.Count;
        while (high - low > 1)
        {
            int middle = (low + high) >> 1;
            (low, high) = steps[middle].Start <= time ? (middle, high) : (low, middle);
        }

        return (low, steps[low].Duration > 0 ? Math.Clamp((time - steps[low].Start) / steps[low].Duration, 0, 1) : 1);
    }

    /// <summary>A new cell at a fraction of a step, with the modes that hold there.</summary>
    public Cell CellAt(int step, double s)
    {
        Cell cell = origin.Copy();
        steps[step].Constants.CopyTo(cell.Constants, 0);
        At(step, s, cell.Point);
        for (int i = 0; i < Dimension; i++)
        {
            cell.Peaks[i] = Math.Max(cell.Peaks[i], SizeOf(i));
            cell.Floors[i] = Math.Max(Math.Min(cell.Peaks[i], cell.Caps[i]), cell.Point[i] == 0 ? cell.Floors[i] : ErrorScale.Least);
        }

        return cell;
    }

    /// <summary>A new cell in the middle of the longest step: a slow point, clear of events, and so the best to shoot from.</summary>
    public Cell Anchor() => CellAt(LongestStep(), 0.5);

    public int LongestStep() => Enumerable.Range(0, steps.Count).MaxBy(k => steps[k].Duration);

    /// <summary>The same closed orbit, begun at a fraction of a step; at 0, just after the event before it.</summary>
    public Orbit Rotate(int step, double s)
    {
        var rotated = new Orbit(origin, steps.Count + 1);
        Low.CopyTo(rotated.Low, 0);
        High.CopyTo(rotated.High, 0);
        rotated.AddPart(this, step, s, 1);
        for (int k = 1; k < steps.Count; k++)
            rotated.AddPart(this, (step + k) % steps.Count, 0, 1);
        if (s > 0)
            rotated.AddPart(this, step, 0, s);
        return rotated;
    }

    /// <summary>The states as curves of phase, with a piece for each step.</summary>
    public Track ToTrack()
    {
        var starts = new (double, bool)[steps.Count];
        double[][] series = new double[steps.Count][];
        for (int k = 0; k < steps.Count; k++)
            (starts[k], series[k]) = (PhaseAt(k, 0), Chebyshev.FromPowers(Terms(k), Dimension));
        return new Track(starts, series, Vectors.Make(Dimension, _ => 1));
    }

    /// <summary>Whether a reset or a switch comes just before a step of a closed orbit.</summary>
    public bool StartsAtCorner(int step) => steps[(step + steps.Count - 1) % steps.Count].Event is { IsCorner: true };

    /// <summary>The phase at a fraction of a step of a closed orbit, and whether a reset or a switch comes just before it.</summary>
    public (double Phase, bool IsCorner) PhaseAt(int step, double s) =>
        ((steps[step].Start + s * steps[step].Duration) / Duration, s == 0 && StartsAtCorner(step));

    /// <summary>The phase at which a step of a closed orbit ends, in [0, 1).</summary>
    public double PhaseAfter(int step) => step + 1 < steps.Count ? PeriodicCurve.Wrap(steps[step + 1].Start / Duration) : 0;

    private void AddPart(Orbit source, int step, double from, double to)
    {
        OrbitStep whole = source.steps[step];
        Span<double> terms = Append(whole.Duration * (to - from), whole.Degree, whole.Constants, to == 1 ? whole.Event : null);
        source.Terms(step).CopyTo(terms);
        Span<double> row = stackalloc double[whole.Degree + 1];
        for (int i = 0; i < Dimension && to - from < 1; i++)
        {
            for (int k = 0; k < row.Length; k++)
                row[k] = terms[k * Dimension + i];
            Polynomial.Shift(row, from);
            for (int k = 0; k < row.Length; k++)
                terms[k * Dimension + i] = row[k] * Math.Pow(to - from, k);
        }
    }

    private Span<double> Append(double duration, int degree, double[] constants, OrbitEvent? crossing)
    {
        int offset = coefficients.Count;
        steps.Add(new OrbitStep(Duration, duration, offset, degree, constants, crossing));
        Duration += duration;
        CollectionsMarshal.SetCount(coefficients, offset + (degree + 1) * Dimension);
        return CollectionsMarshal.AsSpan(coefficients)[offset..];
    }

    [MethodImpl(Hot.Inline)]
    private void Cover(int state, double value) => (Low[state], High[state]) = (Math.Min(Low[state], value), Math.Max(High[state], value));
}
