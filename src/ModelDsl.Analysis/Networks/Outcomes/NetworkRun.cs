namespace ModelDsl.Analysis;

/// <summary>What a network does in the last third of a run.</summary>
public enum NetworkState
{
    /// <summary>Every cell fires equally often, in a pattern that repeats.</summary>
    Locked,

    /// <summary>The pattern repeats, and some cells fire more often in it than others.</summary>
    Harmonic,

    /// <summary>At least one cell is silent.</summary>
    Suppressed,

    /// <summary>No pattern repeats.</summary>
    Unlocked,
}

/// <summary>A run of a network, full or reduced, and the verdict on its last third. It never changes.</summary>
public abstract class NetworkRun
{
    /// <summary>How many cells have their phases kept over the whole run.</summary>
    public const int MostTracedCells = 32;

    /// <summary>A pattern repeats if its lags move by less than this part of a cycle.</summary>
    internal const double Steady = 2e-3;

    private protected NetworkRun(Pattern pattern, RunTrace trace, IEnumerable<string> warnings)
    {
        (State, Period, Drift) = (pattern.State, pattern.Period, pattern.Drift);
        (Lags, Counts, Frequencies) = (pattern.Lags?.AsReadOnly(), pattern.Counts?.AsReadOnly(), pattern.Frequencies.AsReadOnly());
        (Times, Orders, Traces) = (trace.Times.AsReadOnly(), trace.Orders.AsReadOnly(), [.. trace.Phases.Select(Array.AsReadOnly)]);
        Order = State == NetworkState.Locked && Counts![0] == 1 ? PhaseNetwork.Order(pattern.Lags) : trace.LateOrder;
        Warnings = [.. warnings.Concat(pattern.Doubts())];
    }

    /// <summary>The verdict.</summary>
    public NetworkState State { get; }

    /// <summary>The period of the pattern; if cells are suppressed, that of the others. Null if nothing repeats.</summary>
    public double? Period { get; }

    /// <summary>"1:1" if locked, and the cells' distinct counts in lowest terms, the largest first, if harmonic; otherwise null.</summary>
    public string? Ratio => State is NetworkState.Locked or NetworkState.Harmonic ? Pattern.Ratio(Counts!) : null;

    /// <summary>How often each cell fires in one period, a burst counting once; null if nothing repeats.</summary>
    public IReadOnlyList<int>? Counts { get; }

    /// <summary>If locked, the part of a period by which each cell fires after the first, in [0, 1).</summary>
    public IReadOnlyList<double>? Lags { get; }

    /// <summary>The order parameter: that of the lags if locked, and otherwise its mean. A silent cell adds nothing to it.</summary>
    public double Order { get; }

    /// <summary>Each cell's mean frequency, in cycles per unit of time.</summary>
    public IReadOnlyList<double> Frequencies { get; }

    /// <summary>How far the lags moved, in cycles: a bound on how well a pattern has settled. Null if too few cycles were seen.</summary>
    public double? Drift { get; }

    /// <summary>Evenly spaced times, from the run's start to its end.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The order parameter at <see cref="Times"/>.</summary>
    public IReadOnlyList<double> Orders { get; }

    /// <summary>The phases of the first <see cref="MostTracedCells"/> cells at <see cref="Times"/>, in cycles and not wrapped; NaN where a cell has none.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Traces { get; }

    /// <summary>Reasons to read the verdict with care; usually none.</summary>
    public IReadOnlyList<string> Warnings { get; }
}

/// <summary>A run of a phase network. It is never harmonic, since H couples only like frequencies.</summary>
public sealed class PhaseRun : NetworkRun
{
    internal PhaseRun(Pattern pattern, RunTrace trace, double[] phases, List<double> meetings, long steps, string? warning)
        : base(pattern, trace, warning is null ? [] : [warning]) => (Phases, Meetings, Steps) = (phases.AsReadOnly(), meetings.AsReadOnly(), steps);

    /// <summary>Each cell's phase at the end, in cycles and not wrapped.</summary>
    public IReadOnlyList<double> Phases { get; }

    /// <summary>The times at which a pair reached a jump of H, in a network of up to 32 cells.</summary>
    public IReadOnlyList<double> Meetings { get; }

    /// <summary>The steps taken.</summary>
    public long Steps { get; }
}

/// <summary>A run of a full network.</summary>
public sealed class FullRun : NetworkRun
{
    internal FullRun(Pattern pattern, RunTrace trace, double[][] spikes, double[][] states, IEnumerable<string> warnings)
        : base(pattern, trace, warnings) => (Spikes, States) = ([.. spikes.Select(Array.AsReadOnly)], [.. states.Select(Array.AsReadOnly)]);

    /// <summary>Each cell's spike times: the firings of the threshold that a kick is sent at, or the peaks of its first state if it has none.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Spikes { get; }

    /// <summary>Each cell's states at the end, in declaration order.</summary>
    public IReadOnlyList<IReadOnlyList<double>> States { get; }
}
