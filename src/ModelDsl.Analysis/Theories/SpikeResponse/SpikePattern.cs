namespace ModelDsl.Analysis;

/// <summary>One spike of a periodic pattern.</summary>
/// <param name="Group">The group of cells that fires it.</param>
/// <param name="Time">Its time within the period.</param>
/// <param name="Since">The time since that group's spike before.</param>
/// <param name="Until">The time until that group's next.</param>
internal readonly record struct Spike(int Group, double Time, double Since, double Until);

/// <summary>Spikes that are supposed to repeat for ever, and the voltages that follow from them.</summary>
internal sealed class SpikePattern
{
    private const int SamplesPerPeriod = 192;

    /// <remarks>Each group's spike times may lie in any period, and a group may have none.</remarks>
    public SpikePattern(CellGroups groups, double[][] times, double period)
    {
        (Groups, Period, Times, Spikes) = (groups, period, new double[times.Length][], new Spike[times.Sum(train => train.Length)]);
        for (int group = 0, count = 0; group < times.Length; group++)
        {
            double[] train = Times[group] = Array.ConvertAll(times[group], Wrap);
            Array.Sort(train);
            for (int k = 0; k < train.Length; k++)
                Spikes[count++] = new Spike(group, train[k], Age(train[(k + train.Length - 1) % train.Length], train[k]), Age(train[k], train[(k + 1) % train.Length]));
        }

        Array.Sort(Spikes, (a, b) => (a.Time, a.Group).CompareTo((b.Time, b.Group)));
    }

    public CellGroups Groups { get; }

    public double Period { get; }

    /// <summary>Each group's spike times, rising in [0, period).</summary>
    public double[][] Times { get; }

    /// <summary>All spikes in the order of firing.</summary>
    public Spike[] Spikes { get; }

    /// <summary>Whether each spike comes at threshold.</summary>
    public bool IsConsistent => Spikes.All(spike => Math.Abs(Excess(spike.Group, spike.Time)) <= 1e-10 * (1 + Math.Abs(Groups.Drives[spike.Group]) + Math.Abs(Input(spike.Group, spike.Time))));

    /// <summary>Whether each cell rises to threshold at its spikes and at no other time.</summary>
    public bool IsRealisable => Spikes.All(spike => Slope(spike.Group, spike.Time) > 0) && Spikes.All(spike =>
        Course(spike.Group, spike.Time, spike.Until).SkipWhile(point => point.Excess > 0).Select(point => point.Excess).DefaultIfEmpty(1).All(excess => excess < 1e-9));

    /// <summary>One spike for each group, at a phase.</summary>
    public static SpikePattern AtPhases(CellGroups groups, double[] phases, double period) => new(groups, Array.ConvertAll(phases, phase => new[] { phase * period }), period);

    /// <summary>Every period at which the voltages at these phases meet threshold on average.</summary>
    public static IEnumerable<SpikePattern> Stretched(CellGroups groups, double[][] phases)
    {
        SpikePattern At(double period) => new(groups, Array.ConvertAll(phases, train => Array.ConvertAll(train, phase => phase * period)), period);
        double MeanExcess(SpikePattern pattern) => pattern.Spikes.Average(spike => pattern.Excess(spike.Group, spike.Time));

        return SignChanges.Of(period => MeanExcess(At(period)), groups.Kernels.Periods).Select(root => At(root.At));
    }

    /// <summary>A time brought into [0, period).</summary>
    public double Wrap(double time) => time >= 0 && time < Period ? time : PeriodicCurve.Wrap(time / Period) * Period;

    /// <summary>The time since a spike last came, in (0, period]: at its own instant it has yet to act.</summary>
    public double Age(double spike, double time) => time > spike ? time - spike : time - spike + Period;

    /// <summary>A cell's voltage less the threshold, just before a time in [0, period).</summary>
    public double Excess(int group, double time) => Groups.Drives[group] - 1 + Recovery(group, time, false) + Input(group, time);

    public double Slope(int group, double time) => Recovery(group, time, true) + Input(group, time, true);

    /// <summary>A cell's <see cref="Excess"/> at close times over a stretch, with each peak among them. The times count from the stretch's start.</summary>
    public IEnumerable<(double Time, double Excess)> Course(int group, double start, double length)
    {
        double Within(double time) => start + time < Period ? start + time : start + time - Period;
        double SlopeAt(double time) => Slope(group, Within(time));

        // A fast synapse can turn the voltage very soon after a spike.
        double[] arrivals = [0, .. Spikes.Select(spike => Age(start, spike.Time)).Where(time => time < length).Distinct()];
        double step = Period / Math.Max(SamplesPerPeriod, 4 * Spikes.Length);
        IEnumerable<double> times = Enumerable.Range(1, (int)(length / step)).Select(k => k * step)
            .Concat(arrivals.SelectMany(time => new[] { time, time + 1e-12 * Period, time + step / 16 })).Append(length * (1 - 1e-9));
        (double last, bool wasRising) = (0, false);
        foreach (double time in times.Where(time => time > 0 && time < length * (1 - 1e-12)).Order())
        {
            bool isRising = SlopeAt(time) > 0;
            if (wasRising && !isRising && Root.Between(SlopeAt, last, time) is var peak)
                yield return (peak, Excess(group, Within(peak)));
            yield return (time, Excess(group, Within(time)));
            (last, wasRising) = (time, isRising);
        }
    }

    private double Recovery(int group, double time, bool ofSlopes)
    {
        double sum = 0;
        foreach (double own in Times[group])
            sum += Groups.Kernels.ResetSum(Age(own, time), Period, ofSlopes);
        return sum;
    }

    private double Input(int group, double time, bool ofSlopes = false)
    {
        double sum = 0;
        foreach (Spike spike in Spikes)
        {
            if (Groups.Weight(group, spike.Group) is not 0 and var weight)
                sum += weight * Groups.Kernels.SynapseSum(Age(spike.Time, time), Period, spike.Until, ofSlopes);
        }

        return sum;
    }
}
