using System.Numerics;

namespace ModelDsl.Reports;

/// <summary>Describes locking by spike response, as <c>spike-response</c> does.</summary>
public static class SpikeDescription
{
    private const int MostClustersShown = 5;

    /// <summary>The locked states with their voltages, the kernels and, for a pair, samples of G.</summary>
    public static Description Describe(this SpikeLocking found, int samples = 100)
    {
        SpikeResponseNetwork network = found.Network;
        SpikeLockedState[] states = [.. found.Locked, .. found.Harmonic];
        Listing<SpikeLockedState> all = new Listing<SpikeLockedState>(states)
            .Column("state", state => Array.IndexOf(states, state) + 1).Column("phases or ratio", Pattern).Text("phases", Pattern)
            .Number("period", state => state.Period).Stability(state => state.IsStable, _ => network.IsUncoupled ? "neutral" : null)
            .Column("leading multiplier's modulus", state => state.Leading?.Magnitude).Text("leading multiplier", Leading)
            .Key("multipliers", state => state.Multipliers).Key("leading", state => state.Leading);
        var description = new Description
        {
            Title = "Locking by spike response",
            ["locked"] = all.Of(found.Locked).Key("phases", state => state.Phases).Key("clusters", state => state.Clusters)
                .Key("splitting", state => state.SplittingMultipliers).Key("floor", state => state.MultiplierFloor)
                .Key("corner", state => state.HasCorner).Objects,
            ["spurious"] = found.Roots.Where(state => !state.IsRealisable)
                .Select(state => new { phases = state.Phases, period = state.Period }),
        };
        if (found.Ratios.Length > 0)
            description["harmonic"] = all.Of(found.Harmonic).Key("ratio", Ratio).Key("spikeTimes", state => state.SpikeTimes).Objects;
        if (network.Drives.Count == 2)
        {
            description["g"] = Array.ConvertAll(PhaseGrid.Even(samples),
                phase => network.Balance(phase) is [var (_, g), ..] ? g : (double?)null);
            description["limit"] = found.Limit is not { } limit ? null
                : new { limit.Difference, phase = limit.State.Phases[1], limit.State.Period, limit.LostBy };
        }

        if (found.Suppression is { } alone && network.Drives.Count > 1)
            description["suppression"] = new { alone.Period, alone.CriticalDrive, alone.PeakTime, suppressed = found.IsSuppressed };

        string[] notes = [.. Notes(found)];
        description.Warn(found.Warnings).Say(Sentence(found))
            .Show(all.Of(states.OrderBy(state => network.Drives.Count > 2 && !state.IsStable)));
        Array.ForEach(notes, note => description.Line(note));
        if (found.Ratios.Length > 0 && found.Harmonic.Count == 0)
            description.Line(
                $"The search found no state of ratio {Words.List(found.Ratios.Select(ratio => $"{ratio.P}:{ratio.Q}"))}.");
        return description.Page(report =>
        {
            report.Section("Locked states",
                string.Join(' ', ["A phase is the time of a cell's spike after the first cell's, over the period.", .. notes]));
            if (network.Drives.Count == 2)
                report.Add(SpikeFigures.Balance(found));
            AddData(all.AddTo(report, "locked", "Locked states"), states);
            SpikeFigures.AddVoltages(report, found, states);
        });
    }

    private static void AddData(Report report, SpikeLockedState[] states)
    {
        var spikes = new Table("spikes", "Spike times", "state", "cell", "time", "phase");
        var multipliers = new Table("multipliers", "Multipliers", "state", "real", "imaginary");
        foreach ((int k, SpikeLockedState state) in states.Index())
        {
            foreach ((int cell, double time) in state.SpikeTimes.SelectMany((train, cell) => train.Select(time => (cell, time))))
                spikes.Row(k + 1, cell + 1, time, time / state.Period);
            foreach (Complex multiplier in state.Multipliers)
                multipliers.Row(k + 1, multiplier.Real, multiplier.Imaginary);
        }

        report.AddData(spikes).AddData(multipliers);
    }

    private static string Sentence(SpikeLocking found)
    {
        string cells = found.Network.Drives.Count == 1 ? "The cell has" : $"The {found.Network.Drives.Count} cells have";
        string? scope = found.Clusters.Length > 0 ? $" with clusters of {Words.List(found.Clusters.Select(size => $"{size}"))}" : null;
        int stable = found.Locked.Count(state => state.IsStable);
        return found.Locked.Count == 0
            ? $"{cells} no locked state{scope ?? " in which each fires once a period"}."
            : $"{cells} {Words.Count(found.Locked.Count, "locked state")}{scope}, {(stable == 0 ? "none" : stable)} of them stable.";
    }

    private static string Leading(SpikeLockedState state) => state.Leading is { } leading
        ? Words.Number(leading, 9)
        : state.IsStable ? $"below {Words.Number(state.MultiplierFloor, 2)}" : "none";

    private static string Ratio(SpikeLockedState state) => string.Join(':', state.SpikeTimes.Select(train => train.Count));

    /// <summary>Each cell's phase, with cells that follow each other at one phase counted together; or the ratio.</summary>
    private static string Pattern(SpikeLockedState state)
    {
        if (state.SpikeTimes.Any(train => train.Count > 1))
            return Ratio(state);
        List<(double Phase, int Count)> runs = [];
        foreach (double phase in state.Phases)
        {
            if (runs.Count > 0 && runs[^1].Phase == phase)
                runs[^1] = (phase, runs[^1].Count + 1);
            else
                runs.Add((phase, 1));
        }

        IEnumerable<string> shown = runs.Take(MostClustersShown)
            .Select(run => Words.Number(run.Phase, 6) + (run.Count > 1 ? $" ({run.Count} cells)" : ""));
        return string.Join(", ", runs.Count > MostClustersShown ? shown.Append("...") : shown);
    }

    private static IEnumerable<string> Notes(SpikeLocking found)
    {
        SpikeResponseNetwork network = found.Network;
        if (found.Roots.Count > found.Locked.Count)
            yield return $"Left out: {Words.Count(found.Roots.Count - found.Locked.Count, "root")} at which a cell would "
                + "have fired earlier.";
        if (found.Limit is { } limit)
        {
            yield return "At this mean drive, stable locking lasts until the drives differ "
                + $"by {Words.Number(limit.Difference)}, where " + limit.LostBy switch
                {
                    LockingLoss.Fold => "it ends in a fold.",
                    LockingLoss.Torus => "a complex pair of multipliers leaves the unit circle.",
                    LockingLoss.PeriodDoubling => "the period doubles.",
                    LockingLoss.Grazing => "a cell starts to fire early.",
                    _ => "it could be followed no further.",
                };
        }

        if (found.Suppression is { } alone && network is { Drives.Count: > 1, IsUncoupled: false }
            && (network.Strength < 0 || found.IsSuppressed))
        {
            yield return $"Firing alone, the most driven cell silences any whose drive is below {Words.Number(alone.CriticalDrive)}"
                + (found.IsSuppressed ? ", which can happen here." : ".");
        }

        bool locks = found.Locked.Concat(found.Harmonic).Any(state => state.IsStable);
        if (network is { Drives.Count: 2, IsHomogeneous: false, IsUncoupled: false } && !found.IsSuppressed && !locks)
            yield return "The pair may lock at another ratio, which can be sought (--ratio P:Q).";
    }
}
