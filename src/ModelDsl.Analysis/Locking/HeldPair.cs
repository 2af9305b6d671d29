using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A pair that has settled while held at a phase difference.</summary>
/// <param name="Phase">The difference.</param>
/// <param name="Drift">The difference's change per cycle, were it let go. A locked state is a zero of this.</param>
/// <param name="Start">The pair at a moment between the cells' phases 0.</param>
/// <param name="Period">The first cell's period.</param>
internal sealed record Hold(double Phase, double Drift, Cell Start, double Period)
{
    public Sample<Hold> Sample => new(Phase, Drift, this);
}

/// <summary>Measures the full pair's drift at one strength, by putting the phase difference back after each cycle while all else settles.</summary>
/// <remarks>It finds the states that the phase model lacks, and starts Newton's method with the amplitudes right, as weak coupling demands.</remarks>
internal sealed class HeldPair(Interaction interaction, NetworkKernel kernel, double strength, CancellationToken cancellation)
{
    private const int Points = 32, MostCycles = 60;
    private const double Tolerance = 1e-9;

    /// <summary>Falling, and closer near the symmetric states, from which others branch off.</summary>
    private static readonly double[] Phases =
        [.. Enumerable.Range(1, Points - 1).Select(k => 0.5 * k / Points).Concat([0.001, 0.003, 0.008, 0.495]).OrderDescending()];

    private readonly LimitCycle single = interaction.Response.Cycle;
    private readonly Shooter together = new(kernel, Tolerance, cancellation);
    private readonly Shooter alone = new(interaction.Response.Cycle.Orbit.Kernel, Tolerance, cancellation);
    private readonly PairPhase phases = new(interaction.Response.Cycle, kernel.Places);
    private readonly int mostSteps = 2000 + 50 * interaction.Response.Cycle.Orbit.Steps.Length;

    /// <summary>Strong coupling changes the period too much to guess, so it is approached through weaker.</summary>
    private HeldPair? Weaker => Math.Abs(strength) * interaction.H.Size is > 0.15 and < 1e3 ? field ??= new HeldPair(interaction, kernel, 0.7 * strength, cancellation) : null;

    /// <summary>Holds the pair at a difference from 0 to 1/2; null if a cell stops firing or the motion fails.</summary>
    /// <param name="phase">The difference.</param>
    /// <param name="near">A hold to begin from, if there is one nearby.</param>
    /// <param name="accuracy">The drift's change in a cycle, as a part of itself, at which it has settled.</param>
    public Hold? At(double phase, Hold? near = null, double accuracy = 0.03)
    {
        near ??= Weaker?.At(phase, null, 0.1);

        // Each cycle begins halfway through the longer stretch without a phase 0.
        double place = (1 - phase) / 2, period = near?.Period ?? single.Period, window = period, drift = double.NaN, since = double.NaN, largest = 0;
        try
        {
            Cell start = near is null ? kernel.Join(strength, single.CellAt(place), single.CellAt(place + phase)) : Shift(near.Start, (phase - near.Phase) * period);
            for (int cycle = 0, calm = 0; cycle < MostCycles && calm < 2; cycle++)
            {
                cancellation.ThrowIfCancellationRequested();
                Orbit motion = together.Shoot(start, window, mostSteps);
                double first = phases.Origin(motion, 0), second = phases.Origin(motion, 1);
                (double before, period) = (period, cycle == 0 ? period : since + first);
                double excess = phase == 0 ? 0 * first : Math.IEEERemainder((first - second) / period - phase, 1);
                if (double.IsNaN(excess) || !(period > 0.05 * single.Period && period < 20 * single.Period))
                    return null;

                largest = Math.Max(largest, Math.Abs(excess));
                bool isCalm = Math.Abs(excess - drift) <= accuracy * (Math.Abs(excess) + 0.01 * largest) + Tolerance
                    && Math.Abs(period - before) <= accuracy * (Math.Abs(period - single.Period) + largest * period) + Tolerance * period;
                calm = isCalm ? calm + 1 : 0;
                (start, drift, since) = (Shift(together.End, -excess * period), excess, window - first + Math.Max(0, excess * period));
                window = period * Math.Clamp(1 + place - since / period, 0.7, 1.3);
            }

            return new Hold(phase, drift, start, period);
        }
        catch (DynamicsException)
        {
            return null;
        }
    }

    /// <summary>A hold near each zero of the drift strictly between 0 and 1/2.</summary>
    /// <param name="isKnown">Whether a state is already known between two phases.</param>
    /// <param name="work">Told the share of the grid that is done.</param>
    public IEnumerable<Hold> Zeros(Func<double, double, bool> isKnown, Work work)
    {
        var holds = new List<Hold?>();
        foreach (double phase in work.Each(Phases))
            holds.Add(At(phase, holds.LastOrDefault()));

        for (int k = 1; k < holds.Count; k++)
        {
            if (holds[k - 1] is not { } a || holds[k] is not { } b || Math.Abs(a.Drift) + Math.Abs(b.Drift) < 30 * Tolerance)
                continue;
            if (a.Drift * b.Drift < 0)
            {
                if (!isKnown(b.Phase, a.Phase))
                    yield return Zero(a, b);
            }
            else if (k + 1 < holds.Count && holds[k + 1] is { } c && !isKnown(c.Phase, a.Phase) && Dip(a, b, c) is { } dip)
            {
                yield return Zero(a, dip);
                yield return Zero(dip, c);
            }
        }
    }

    /// <summary>Advances the second cell alone by a time, or the first if it is negative.</summary>
    public Cell Shift(Cell pair, double lead)
    {
        Cell[] parts = [kernel.Part(pair, 0), kernel.Part(pair, 1)];
        if (lead != 0)
        {
            alone.Shoot(parts[lead > 0 ? 1 : 0], Math.Abs(lead), mostSteps);
            parts[lead > 0 ? 1 : 0] = alone.End;
        }

        return kernel.Join(strength, parts);
    }

    /// <summary>Whether a small lag has died out after many cycles.</summary>
    public bool ForgetsLag(Cell synchronous, double period)
    {
        const double lag = 1e-5;
        try
        {
            (Cell start, double window, double late) = (Shift(synchronous, lag * period), period, 0);
            for (int cycle = 0; cycle < MostCycles; cycle++)
            {
                Orbit motion = together.Shoot(start, window, mostSteps);
                double first = phases.Origin(motion, 0);
                late = cycle < MostCycles / 2 ? 0 : Math.Max(late, Math.Abs(Math.IEEERemainder((first - phases.Origin(motion, 1)) / period, 1)));
                if (double.IsNaN(first))
                    return false;
                (start, window) = (together.End.Copy(), Math.Clamp(first + period / 2, 0.7 * period, 1.3 * period));
            }

            return late < 0.99 * lag;
        }
        catch (DynamicsException)
        {
            return false;
        }
    }

    /// <summary>A hold near the zero of the drift between two. It is only a start for Newton's method, so three probes do.</summary>
    private Hold Zero(Hold a, Hold b)
    {
        Sample<Hold>? Probe(Sample<Hold> from, Sample<Hold> to, double fraction) =>
            At(double.Lerp(from.X, to.X, Math.Clamp(fraction, 0.1, 0.9)), Root.Nearer(from, to).Data)?.Sample;
        var (older, latest) = Root.Narrow(a.Sample, b.Sample, Probe, resolution: 0, Regularity.Smooth, mostSteps: 3);
        return Root.Nearer(older, latest).Data;
    }

    /// <summary>A hold between two of one sign whose drift has the other.</summary>
    private Hold? Dip(Hold a, Hold b, Hold c) => Root.InDip(
        a.Sample, b.Sample, c.Sample, (phase, near) => At(phase, near.Data, accuracy: 0.01)?.Sample, Regularity.Smooth, mostSteps: 5)?.Data;
}
