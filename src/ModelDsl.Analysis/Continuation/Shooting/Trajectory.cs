using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A segment as it was integrated, with its event taken.</summary>
internal sealed class Trajectory
{
    private readonly int n;
    private readonly List<(double Time, double Value)>?[] turns;
    private Monodromy? monodromy;

    public Trajectory(Segment segment, Cell start, Orbit? orbit, ReadOnlySpan<double> end, double duration)
    {
        (Segment, Start, Orbit, Duration, n) = (segment, start, orbit, duration, end.Length);
        turns = new List<(double, double)>?[start.Layout.Guards.Length];
        End = new double[start.Point.Length];
        end.CopyTo(End);
        (After, ResetJacobian) = ([.. End], Dense.Identity(n));
        if (segment.Event is not { } crossing)
            return;

        Guard = GuardPoint.Of(Kernel, crossing.Guard, End, Constants);
        ModelLayout layout = start.Layout;
        double[] constants = [.. Constants], result = new double[n + layout.Modes.Length], jacobian = new double[n * layout.Dimension];
        foreach (int threshold in crossing.Resets)
        {
            Kernel.ResetJacobian(threshold, After, constants, jacobian);
            Dense.Multiply([.. jacobian.Chunk(layout.Dimension).SelectMany(row => row[..n])], [.. ResetJacobian], n, ResetJacobian);
            Kernel.Reset(threshold, After, constants, result);
            result.AsSpan(0, n).CopyTo(After);
            result.AsSpan(n).CopyTo(constants.AsSpan(layout.ParameterCount));
            Kernel.Prepare(constants);
        }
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

    /// <summary>The derivative of <see cref="After"/> by <see cref="End"/>.</summary>
    public double[] ResetJacobian { get; }

    /// <summary>The event's guard at the end.</summary>
    public GuardPoint Guard { get; }

    public double[] Constants => Start.Constants;

    private ModelKernel Kernel => Start.Kernel;

    /// <summary>A segment that runs backwards, to second order. It is no part of a true cycle: it only leads Newton's method through duration 0.</summary>
    public static Trajectory Backwards(Segment segment, Cell start, double duration)
    {
        int n = start.Layout.StateCount;
        double[] rates = new double[n], jacobian = new double[n * n];
        start.Kernel.Field(start.Point, start.Constants, rates);
        start.Kernel.Jacobian(start.Point, start.Constants, jacobian);
        double[] end = [.. rates.Select((rate, i) => start.Point[i] + duration * (rate + duration / 2 * Dense.Dot(jacobian.AsSpan(i * n, n), rates)))];
        return new Trajectory(segment, start, null, end, duration);
    }

    /// <summary>The segment that runs back to a crossing just passed; null if there is none.</summary>
    public static Trajectory? BackToCrossing(Segment segment, Cell start, double period)
    {
        Trajectory trajectory = Backwards(segment, start, 0);
        for (int iteration = 0; iteration < 5; iteration++)
            trajectory = Backwards(segment, start, trajectory.Duration - trajectory.Guard.Value / trajectory.Guard.Speed);
        return trajectory.Duration > -0.05 * period && trajectory.Guard.Speed * segment.Event!.Direction > 0 ? trajectory : null;
    }

    public double[] Field(double[] point)
    {
        double[] rates = new double[n];
        Kernel.Field(point, Constants, rates);
        return rates;
    }

    /// <summary>The point at a time from the segment's start.</summary>
    public double[] At(double time) => Orbit?.Locate(time) is var (step, s) ? At(step, s) : Start.Point;

    public double[] At(int step, double s)
    {
        double[] point = new double[End.Length];
        Orbit!.At(step, s, point);
        return point;
    }

    /// <summary>The linearised flow along <see cref="Orbit"/>, which must be there.</summary>
    public Monodromy Linearised(double tolerance) => monodromy ??= new Monodromy(Orbit!, tolerance);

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
            yield return (matrix, Orbit.Steps[step].Start + s * Orbit.Steps[step].Duration, k == 0 ? End : At(step, s));
        }
    }

    /// <summary>The derivative of the end by the start, for a fixed duration.</summary>
    public double[] Derivative(double tolerance)
    {
        double[] matrix = new double[n * n];
        if (Orbit is null)
            Kernel.Jacobian(Start.Point, Constants, matrix);
        else
            Linearised(tolerance);
        for (int at = 0; at < matrix.Length; at++)
            matrix[at] = monodromy?[at / n, at % n] ?? Duration * matrix[at] + (at / n == at % n ? 1 : 0);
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

    public double GuardValue(int guard, double[] point)
    {
        Span<double> values = stackalloc double[turns.Length];
        Kernel.Guards(point, Constants, values);
        return values[guard];
    }
}
