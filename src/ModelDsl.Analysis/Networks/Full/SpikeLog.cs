using System.Globalization;

namespace ModelDsl.Analysis;

/// <summary>Keeps a full run's spikes, reports its progress, and stops it when asked.</summary>
/// <param name="cells">How many cells there are.</param>
/// <param name="start">When the run begins.</param>
/// <param name="duration">How long it lasts.</param>
/// <param name="swing">The range of a lone cell's first state, if it has a cycle.</param>
/// <param name="progress">Told the share done.</param>
/// <param name="cancellation">Stops the run.</param>
internal sealed class SpikeLog(int cells, double start, double duration, double? swing, IProgress<double>? progress, CancellationToken cancellation)
{
    /// <summary>A cell whose range is less than this part of a firing cell's only echoes its inputs.</summary>
    private const double Echo = 0.2;

    /// <summary>The work, in cells or connections handled, between two looks at the outside.</summary>
    private const int Interval = 4096;

    private readonly List<double>?[] times = new List<double>?[cells], heights = new List<double>?[cells];
    private readonly double[] lows = [.. Enumerable.Repeat(double.PositiveInfinity, cells)], highs = [.. Enumerable.Repeat(double.NegativeInfinity, cells)];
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
        (heights[cell] ??= []).Add(height);
        Cover(cell, time, height);
    }

    /// <summary>Notes a value of a cell's first state.</summary>
    public void Cover(int cell, double time, double value)
    {
        if (time >= start + Pattern.Transient * duration)
            (lows[cell], highs[cell]) = (Math.Min(lows[cell], value), Math.Max(highs[cell], value));
    }

    /// <summary>Each cell's spikes. A peak counts if it is in the top of its cell's late range, and that range is not a mere echo.</summary>
    public double[][] Spikes()
    {
        double full = swing ?? Enumerable.Range(0, cells).Max(i => Math.Max(highs[i] - lows[i], 1e-5 * Math.Abs(highs[i])));
        double Level(int i) => Math.Max((lows[i] + highs[i]) / 2, lows[i] + Echo * full + 1e-9);
        return [.. times.Select((all, i) => all is null ? [] : heights[i] is { } tops ? all.Where((_, k) => tops[k] > Level(i)).ToArray() : [.. all])];
    }
}
