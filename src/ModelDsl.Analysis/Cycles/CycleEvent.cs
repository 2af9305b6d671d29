namespace ModelDsl.Analysis;

/// <summary>What an event on a cycle does.</summary>
public enum CycleEventKind
{
    /// <summary>A threshold fires and its reset runs.</summary>
    Reset,

    /// <summary>A threshold without a reset fires.</summary>
    Mark,

    /// <summary>A conditional in the equations changes sides.</summary>
    Switch,
}

/// <summary>An event on a cycle. Thresholds that fire at one instant are listed one by one, and share its states and matrix.</summary>
public sealed class CycleEvent
{
    private readonly OrbitEvent recorded;

    internal CycleEvent(string name, CycleEventKind kind, int guard, double phase, OrbitEvent recorded) =>
        (Name, Kind, Guard, Phase, this.recorded) = (name, kind, guard, phase, recorded);

    /// <summary>The threshold's name, or the switch's.</summary>
    public string Name { get; }

    /// <summary>What it does.</summary>
    public CycleEventKind Kind { get; }

    /// <summary>When it happens, in [0, 1).</summary>
    public double Phase { get; }

    /// <summary>The states just before it.</summary>
    public IReadOnlyList<double> Before => recorded.Before.AsReadOnly();

    /// <summary>The states just after it.</summary>
    public IReadOnlyList<double> After => recorded.After.AsReadOnly();

    /// <summary>The rows of the saltation matrix S, which carries a small displacement across the event.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Saltation => [.. recorded.Saltation.Chunk(recorded.Before.Length)];

    internal int Guard { get; }

    /// <summary>Lists a closed orbit's events by rising phase.</summary>
    internal static CycleEvent[] Of(Orbit orbit)
    {
        var events = new List<CycleEvent>();
        for (int visit = 0, count = orbit.Steps.Length; visit < count; visit++)
        {
            // The event that ends the orbit is the one at phase 0.
            int step = (visit + count - 1) % count;
            if (orbit.Steps[step].Event is not { } recorded)
                continue;
            foreach (int j in recorded.Fired.Prepend(recorded.Guard).Distinct())
            {
                Kernels.GuardLayout guard = orbit.Layout.Guards[j];
                CycleEventKind kind = guard.Kind != Kernels.GuardKind.Threshold ? CycleEventKind.Switch
                    : guard.Resets ? CycleEventKind.Reset : CycleEventKind.Mark;
                events.Add(new CycleEvent(guard.Name, kind, j, orbit.PhaseAfter(step), recorded));
            }
        }

        return [.. events];
    }
}
