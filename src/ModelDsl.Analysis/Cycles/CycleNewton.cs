using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Newton's method on flow(x, T) − x = 0, with x held to the plane across the flow.</summary>
/// <remarks>The start lies between events, so resets and switches enter only through the monodromy matrix, which is never inverted.</remarks>
internal sealed class CycleNewton(Shooter shooter, IProgress<double>? progress = null)
{
    private const int MostIterations = 40;

    /// <summary>A miss above this part of the amplitude is a bad guess, and not the noise of a shot.</summary>
    public const double MostNoise = 1e-3;

    /// <summary>Up to this part of the amplitude, a miss that will not shrink is compared with the noise.</summary>
    private const double MostSwamped = 0.05;

    /// <summary>The noise of a shot, if the last orbit would not close for that alone; else null.</summary>
    public double? Swamping { get; private set; }

    /// <summary>A motion whose relative amplitude is below this is a point.</summary>
    public static double Stillness(double tolerance) => Math.Max(30 * tolerance, 1e-10);

    /// <summary>The bordered matrix [M − I, T·F(end); T·F(start)ᵀ, 0], for steps in units of the scales and the period.</summary>
    /// <remarks>Without a monodromy matrix M is 0, as if a turn left nothing of a displacement.</remarks>
    public static double[] Jacobian(Orbit orbit, Monodromy? monodromy, double[] scales)
    {
        int n = orbit.Dimension, m = n + 1;
        double[] matrix = new double[m * m], start = orbit.Field(0, 0), end = orbit.Field(orbit.Steps.Length - 1, 1);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
                matrix[i * m + j] = (monodromy?[i, j] ?? 0) * scales[j] / scales[i] - (i == j ? 1 : 0);
            matrix[i * m + n] = end[i] * orbit.Duration / scales[i];
            matrix[n * m + i] = start[i] * orbit.Duration / scales[i];
        }

        Span<double> normal = matrix.AsSpan(n * m, n);
        Dense.Scale(normal, 1 / Math.Max(Dense.Norm(normal), 1e-300));
        return matrix;
    }

    /// <summary>The Newton step that removes a residual: the states' changes, then the period's, all relative.</summary>
    public static double[] Step(double[] jacobian, double[] residual)
    {
        // A family of cycles, as a conserved quantity makes, leaves the matrix singular: stay with the nearest member.
        double[] step = Dense.Solve(jacobian, residual.Length, residual);
        return Dense.Norm(step) <= 1e8 * Dense.Norm(residual) ? step : Dense.SolveSingular(jacobian, residual.Length, residual, 1e-8);
    }

    /// <summary>(start − end) / scales, then 0 for the plane.</summary>
    public static double[] Residual(Cell start, Cell end, double[] scales) =>
        Vectors.Make(scales.Length + 1, i => i < scales.Length ? (start.Point[i] - end.Point[i]) / scales[i] : 0);

    /// <summary>Closes the orbit from a guess, stable or not; null if it does not close, or shrinks to a point.</summary>
    /// <remarks>
    /// The guess must be clear of events, as <see cref="Orbit.Anchor"/> is. A search that stays near gives up unless the
    /// linear theory holds at the guess, so that no other attractor is found.
    /// </remarks>
    public Orbit? Close(Cell guess, double period, bool staysNear, bool mayMove = true)
    {
        Cell start = guess.Copy();
        Swamping = null;
        if (shooter.TryShoot(start, period) is not { } orbit)
            return null;

        int n = orbit.Dimension, mostSteps = Math.Min(Shooter.MostSteps, 20 * orbit.Steps.Length + 1000);
        double tolerance = shooter.Tolerance, previous = double.PositiveInfinity;
        double[] scales = [.. orbit.Scales.Select((scale, i) => Math.Max(scale, guess.Floors[i]))];
        double[]? jacobian = null;

        // A step leaves rounding in a state that should be 0, and that must not pass for the state's size.
        for (int i = 0; i < n; i++)
            start.Peaks[i] = Math.Max(start.Peaks[i], orbit.Scales[i]);

        // An equilibrium closes for any period, so an orbit that shrinks towards one is given up.
        double least = Math.Max(Stillness(tolerance), 0.01 * orbit.Amplitude(scales));
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double[] residual = Residual(start, shooter.End, scales);
            double miss = Dense.Norm(residual), amplitude = orbit.Amplitude(scales);
            Orbit? closed = start.Modes.SequenceEqual(shooter.End.Modes) ? orbit : null;
            if (amplitude < least)
                return null;
            progress?.Report(Math.Log(miss / amplitude) / Math.Log(tolerance));
            if (miss <= 0.01 * tolerance * amplitude)
                return closed;

            // The last matrix serves for as long as the steps shrink fast, or are as small as a shot's error.
            double[]? step = jacobian is null ? null : Step(jacobian, residual);
            double size = step is null ? previous : Dense.Norm(step);
            bool stalls = step is not null && size > 0.3 * previous;

            // A singular matrix also gives a small step when no step can remove the miss, as with a counter of spikes.
            if (size <= tolerance && miss > 1e3 * tolerance * Math.Max(1, Dense.Norm(jacobian)))
                return null;

            // The miss is weighed against the orbit's own amplitude, or a motion that has nearly died would close too.
            bool isSettled = size <= tolerance || (stalls && Math.Max(miss, size) <= MostNoise * amplitude);
            if (isSettled && miss <= Math.Min(1e3 * tolerance, 1e-5) * amplitude)
                return closed;

            // A long burst can magnify each step's error a millionfold, and no iteration gets below that.
            if (isSettled && miss <= 10 * Noise(start, orbit, scales))
                return closed;
            if (stalls && !isSettled && miss <= MostSwamped * amplitude && Noise(start, orbit, scales) is var noise && miss <= 3 * noise)
                Swamping = noise;
            if (stalls && (staysNear || Swamping is not null))
                return null;
            if (step is null || size > Math.Max(0.01 * previous, 10 * tolerance))
            {
                var monodromy = new Monodromy(orbit, Math.Clamp(1000 * tolerance, 1e-7, 1e-4));
                if (mayMove && iteration == 0 && Anchors.Calmer(monodromy, orbit.Steps.Length - 1) is { } calmer)
                    return Close(calmer, period, staysNear, mayMove: false);
                jacobian = Jacobian(orbit, monodromy, scales);
                if (!double.IsFinite(Dense.Norm(jacobian)))
                    return null;
                step = Step(jacobian, residual);
                size = Dense.Norm(step);
            }

            // Far from the cycle a whole step may overshoot, or lose an event.
            double[] from = start.States.ToArray();
            double damping = Math.Min(1, 0.5 / size), duration = orbit.Duration;
            for (int halvings = 0; ; halvings++, damping /= 2)
            {
                for (int i = 0; i < n; i++)
                    start.Point[i] = from[i] + damping * step[i] * scales[i];
                Orbit? next = shooter.TryShoot(start, duration * (1 + damping * step[n]), mostSteps);
                if (next is not null && (staysNear || halvings == 3 || Dense.Norm(Residual(start, shooter.End, scales)) < Math.Max(miss, 1e-3)))
                {
                    (orbit, previous) = (next, size);
                    break;
                }

                if (staysNear || halvings == 8)
                    return null;
            }
        }

        return null;
    }

    /// <summary>How far the end of the last shot lies from that of one at a far different tolerance; NaN if that one fails.</summary>
    private double Noise(Cell start, Orbit orbit, double[] scales)
    {
        var other = Shooter.Contrasting(start.Kernel, shooter.Tolerance, shooter.Cancellation);
        return other.TryShoot(start, orbit.Duration) is null
            ? double.NaN
            : Dense.Norm(Residual(other.End, shooter.End, scales)) + orbit.Rounding;
    }
}
