using System.Globalization;

namespace ModelDsl.Analysis;

/// <summary>Keeps a full run's spikes, reports its progress, and stops it when asked.</summary>
/// <remarks>The swing is the range of a lone cell's first state, if it has a cycle.</remarks>
internal sealed class SpikeLog(int cells, double start, double duration, double? swing, IProgress<double>? progress, CancellationToken cancellation)
{
    /// <summary>A cell whose range is less than this part of a firing cell's only echoes its inputs.</summary>
    private const double Echo = 0.2;

    /// <summary>The work, in cells or connections handled, between two looks at the outside.</summary>
    private const int Interval = 4096;

    private readonly List<double>?[] times = new List<double>?[cells];

    /// <summary>Each peak's height, and the lowest value since the peak before.</summary>
    private readonly List<(double Height, double Trough)>?[] peaks = new List<(double, double)>?[cells];
    private readonly double[] troughs = Filled(cells, double.NegativeInfinity), lows = Filled(cells, double.PositiveInfinity), highs = Filled(cells, double.NegativeInfinity);
    private long spikes, work;

    public void Tick(double time, int handled)
    {
        if ((work += handled) < Interval)
            return;
        work = 0;
        cancellation.ThrowIfCancellationRequested();
        progress?.Report((time - start) / duration);
    }

    public void Spike(int cell, double time)
    {
        (times[cell] ??= []).Add(time);
        if (++spikes > Network.MostSpikes)
        {
            throw new DynamicsException(DynamicsStatus.Failed, time, string.Create(CultureInfo.InvariantCulture,
                $"The network has fired {Network.MostSpikes:N0} spikes by t = {time:G8}, which is the limit. Shorten the run."));
        }
    }

    /// <summary>A peak of the first state, which the end of the run will show to be a spike or not.</summary>
    public void Peak(int cell, double time, double height)
    {
        Spike(cell, time);
        (peaks[cell] ??= []).Add((height, troughs[cell]));
        troughs[cell] = height;
        Cover(cell, time, height);
    }

    /// <summary>Notes a value of a cell's first state.</summary>
    public void Cover(int cell, double time, double value)
    {
        troughs[cell] = Math.Min(troughs[cell], value);
        if (time >= start + Pattern.Transient * duration)
            (lows[cell], highs[cell]) = (Math.Min(lows[cell], value), Math.Max(highs[cell], value));
    }

    /// <summary>Each cell's spikes. Peaks count in the upper half of their cell's late range, if that range is not a mere echo.</summary>
    public double[][] Spikes()
    {
        double full = swing ?? Enumerable.Range(0, cells).Max(i => Math.Max(highs[i] - lows[i], 1e-5 * Math.Abs(highs[i])));
        double Level(int i) => Math.Max((lows[i] + highs[i]) / 2, lows[i] + Echo * full + 1e-9);
        return [.. times.Select((all, i) => all is null ? [] : peaks[i] is { } tops ? Summits(all, tops, Level(i)) : [.. all])];
    }

    private static double[] Filled(int count, double value) => [.. Enumerable.Repeat(value, count)];

    /// <summary>The time of the highest peak in each excursion above a level.</summary>
    private static double[] Summits(List<double> times, List<(double Height, double Trough)> peaks, double level)
    {
        List<double> summits = [];
        double highest = level;
        for (int k = 0; k < peaks.Count; k++)
        {
            highest = peaks[k].Trough <= level ? level : highest;
            if (peaks[k].Height <= highest)
                continue;
            if (highest > level)
                summits.RemoveAt(summits.Count - 1);
            summits.Add(times[k]);
            highest = peaks[k].Height;
        }

        return [.. summits];
    }
}
