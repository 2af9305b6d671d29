using ModelDsl.Events;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A segment as it was integrated, with its event taken.</summary>
internal sealed class Trajectory
{
    /// <summary>The most of a period that a segment may run backwards to its crossing.</summary>
    private const double MostBackwards = 0.05;

    private readonly ModelFamily family;
    private readonly int n;
    private readonly List<(double Time, double Value)>?[] turns;

    public Trajectory(ModelFamily family, Segment segment, Cell start, Orbit? orbit, ReadOnlySpan<double> end, double duration)
    {
        (this.family, Segment, Start, Orbit, Duration, n) = (family, segment, start, orbit, duration, end.Length);
        turns = new List<(double, double)>?[start.Layout.Guards.Length];
        End = new double[start.Point.Length];
        end.CopyTo(End);
        Map = segment.Event is null ? null! : new EventMap(Kernel, family.Derivatives);
        After = segment.Event is { } crossing ? Map.Replay(crossing.Guard, crossing.Jumps, End, Constants) : End;
    }

    public Segment Segment { get; }

    public Cell Start { get; }

    /// <summary>Null if the duration is not above 0.</summary>
    public Orbit? Orbit { get; }

    public double Duration { get; }

    /// <summary>The point just before the event.</summary>
    public double[] End { get; }

    /// <summary>The point just after it.</summary>
    public double[] After { get; }

    /// <summary>The event to first order, in the states and the free constants. The segment must have one.</summary>
    public EventMap Map { get; }

    /// <summary>The linearised flow along <see cref="Orbit"/>, which must be there.</summary>
    public Monodromy Linearised => field ??= new Monodromy(Orbit!, family.Tolerance, family.Derivatives);

    public double[] Constants => Start.Constants;

    private ModelKernel Kernel => Start.Kernel;

    /// <summary>A segment run backwards. It is no part of a true cycle: it only leads Newton's method through duration 0.</summary>
    public static Trajectory Backwards(ModelFamily family, Segment segment, Cell start, double duration) =>
        new(family, segment, start, null, Parabola(start)(duration), duration);

    /// <summary>The segment run back to a crossing just passed; null if there is none.</summary>
    public static Trajectory? BackToCrossing(ModelFamily family, Segment segment, Cell start, double period)
    {
        (Func<double, double[]> path, EventLabel crossing) = (Parabola(start), segment.Event!);
        var guard = new GuardPoint(start.Kernel);
        double Value(double time) =>
            guard.MoveTo(crossing.Guard, [.. path(time), .. start.Point.AsSpan(family.Dimension)], start.Constants).Value;

        // Twice Newton's step brackets the nearer root of a parabola.
        double far = -2 * Value(0) / guard.Speed;
        Trajectory back = Backwards(family, segment, start, Root.Between(Value, far, 0));
        return back.Duration > -MostBackwards * period && back.Map.Speed * crossing.Direction > 0 ? back : null;
    }

    public double[] Field(double[] point) => Kernel.Field(point, Constants);

    /// <summary>The point at a time from the segment's start.</summary>
    public double[] At(double time) => Orbit?.Locate(time) is var (step, s) ? Orbit.At(step, s) : Start.Point;

    /// <summary>
    /// Factors of this segment's flow in the model's units, the first to act first, each with the time and the point
    /// where it ends.
    /// </summary>
    public IEnumerable<(double[] Matrix, double Time, double[] Point)> Forwards(FlowFactors factors)
    {
        double[] scales = Orbit!.Scales;
        for (int k = factors.Parts.Count - 1; k >= 0; k--)
        {
            double[] matrix = new double[n * n];
            for (int at = 0; at < matrix.Length; at++)
                matrix[at] = factors[k][at % n * n + at / n] * scales[at / n] / scales[at % n];
            (int step, double s, _, _) = factors.Parts[k];
            yield return (matrix, Orbit.Steps[step].Start + s * Orbit.Steps[step].Duration, k == 0 ? End : Orbit.At(step, s));
        }
    }

    /// <summary>For a fixed duration, the end's derivative by the first few coordinates of <see cref="Map"/>.</summary>
    public double[] Derivative(int columns)
    {
        double[] matrix = new double[n * columns], jacobian = Orbit is null ? Kernel.Jacobian(Start.Point, Constants) : [];
        for (int i = 0, d = Start.Layout.Dimension; i < n; i++)
        {
            for (int j = 0; j < n; j++)
                matrix[i * columns + j] = Orbit is null ? Duration * jacobian[i * n + j] + (i == j ? 1 : 0) : Linearised[i, j];
            for (int j = d; j < columns; j++)
            {
                matrix[i * columns + j] = Orbit is null
                    ? Duration * family.Derivatives[j - d].Field(Start.Point, Constants)[i]
                    : Linearised.ByParameter(i, j - d);
            }
        }

        return matrix;
    }

    /// <summary>How far a state travels, up and down.</summary>
    public double Variation(int state)
    {
        const int samples = 4;
        (double sum, double last, double[] point) = (0, Start.Point[state], new double[n]);
        for (int k = 1; k <= samples * (Orbit?.Steps.Length ?? 0); k++)
        {
            Orbit!.At((k - 1) / samples, ((k - 1) % samples + 1.0) / samples, point);
            (sum, last) = (sum + Math.Abs(point[state] - last), point[state]);
        }

        return sum;
    }

    /// <summary>Where a guard turns back, and its value there.</summary>
    public List<(double Time, double Value)> Turns(int guard) => turns[guard] ??=
        Orbit is null ? [] : OrbitTurns.OfGuard(Orbit, guard).ConvertAll(turn => (turn.Time, turn.Value));

    /// <summary>A guard at a point, under this segment's equations.</summary>
    public GuardPoint GuardAt(int guard, double[] point) => new GuardPoint(Kernel).MoveTo(guard, point, Constants);

    /// <summary>The states at a time from a cell, to second order.</summary>
    private static Func<double, double[]> Parabola(Cell start)
    {
        double[] rates = start.Kernel.Field(start.Point, start.Constants);
        double[] bend = Vectors.Apply(start.Kernel.Jacobian(start.Point, start.Constants), rates);
        return time => Vectors.Make(rates.Length, i => start.Point[i] + time * (rates[i] + time / 2 * bend[i]));
    }
}
