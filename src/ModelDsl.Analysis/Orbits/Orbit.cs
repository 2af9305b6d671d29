using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ModelDsl.Kernels;
using ModelDsl.Lanes;
using ModelDsl.Numerics;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A recorded step.</summary>
/// <param name="Start">The time at which it begins.</param>
/// <param name="Duration">Its length, which may be below the resolution of the time.</param>
/// <param name="Offset">Where its polynomial begins among the orbit's coefficients.</param>
/// <param name="Degree">The polynomial's degree.</param>
/// <param name="Constants">The parameters, modes and sides that hold in it.</param>
/// <param name="Event">The event that ends it, if any.</param>
internal readonly record struct OrbitStep(double Start, double Duration, int Offset, int Degree, double[] Constants, OrbitEvent? Event);

/// <summary>A stretch of motion from time 0: each step as a polynomial in its own fraction, and each event.</summary>
internal sealed class Orbit
{
    private readonly List<OrbitStep> steps;
    private readonly List<double> coefficients;
    private readonly Cell origin;

    public Orbit(Cell origin, int capacity)
    {
        this.origin = origin;
        Dimension = origin.Layout.StateCount;
        (steps, coefficients) = (new(capacity), new(capacity * Dimension * 16));
        (Low, High) = (origin.States.ToArray(), origin.States.ToArray());
    }

    public ModelKernel Kernel => origin.Kernel;

    public ModelLayout Layout => origin.Layout;

    public int Dimension { get; }

    public ReadOnlySpan<OrbitStep> Steps => CollectionsMarshal.AsSpan(steps);

    public IEnumerable<OrbitEvent> Events => steps.Select(step => step.Event).OfType<OrbitEvent>();

    public double Duration { get; private set; }

    /// <summary>Each state's least value at the ends and middles of steps.</summary>
    public double[] Low { get; }

    public double[] High { get; }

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

    /// <summary>The vector field at a fraction of a step.</summary>
    public double[] Field(int step, double s)
    {
        double[] point = new double[Layout.PointLength], rates = new double[Dimension];
        At(step, s, point);
        Kernel.Field(point, steps[step].Constants, rates);
        return rates;
    }

    /// <summary>DF at a fraction of a step.</summary>
    public double[] Jacobian(int step, double s)
    {
        double[] point = new double[Layout.PointLength], jacobian = new double[Dimension * Dimension];
        At(step, s, point);
        Kernel.Jacobian(point, steps[step].Constants, jacobian);
        return jacobian;
    }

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

    public int LongestStep()
    {
        int longest = 0;
        for (int k = 1; k < steps.Count; k++)
            longest = steps[k].Duration > steps[longest].Duration ? k : longest;
        return longest;
    }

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
    [MethodImpl(Hot.Kernel)]
    public Track ToTrack()
    {
        double[] breaks = new double[steps.Count + 1];
        bool[] corners = new bool[steps.Count];
        for (int k = 0; k < steps.Count; k++)
            (breaks[k], corners[k]) = (steps[k].Start / Duration, StartsAtCorner(k));
        breaks[^1] = 1;

        var track = new Track(Dimension, breaks, corners, k => steps[k].Degree + 1);
        for (int k = 0; k < steps.Count; k++)
        {
            ReadOnlySpan<double> powers = Terms(k);
            Span<double> series = track.Terms(k);
            for (int power = 0; power <= steps[k].Degree; power++)
            {
                ReadOnlySpan<double> weights = Chebyshev.OfPower(power);
                for (int i = 0; i < Dimension; i++)
                {
                    double coefficient = powers[power * Dimension + i];
                    for (int j = 0; j < weights.Length; j++)
                        series[j * track.Stride + i] += coefficient * weights[j];
                }
            }
        }

        return track;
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
