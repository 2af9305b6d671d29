using System.Globalization;

namespace ModelDsl.Reports;

/// <summary>Describes a cycle, its response and its interaction function, as <c>reduce</c> does.</summary>
/// <remarks><c>samples</c> is how many evenly spaced values the JSON has of each curve.</remarks>
public static class ReductionDescription
{
    private const int MostStates = 12;

    /// <summary>A cycle, with its multipliers and its events.</summary>
    public static Description Describe(this LimitCycle cycle, int samples = 100) =>
        new Reduction(cycle, null, null, null).Describe(samples);

    /// <summary>A response, with its cycle.</summary>
    public static Description Describe(this PhaseResponse response, int samples = 100) =>
        new Reduction(response.Cycle, response, null, null).Describe(samples);

    /// <summary>An interaction function, with its locked states, its response and its cycle.</summary>
    public static Description Describe(this Interaction interaction, int samples = 100) =>
        new Reduction(interaction.Response.Cycle, interaction.Response, interaction, null).Describe(samples);

    /// <summary>All that a reduction has.</summary>
    /// <param name="reduction">The reduction.</param>
    /// <param name="samples">How many values to give of each curve.</param>
    /// <param name="mismatch">How far the cells may differ, if that is to be said too.</param>
    /// <param name="filter">Words for the reduction's filter, such as "delayed by 2".</param>
    public static Description Describe(this Reduction reduction, int samples = 100, Mismatch? mismatch = null, string? filter = null)
    {
        var description = new Description { Title = $"{reduction.Cycle.ModelName}: phase reduction" };
        AddCycle(description, reduction.Cycle, samples);
        AddResponse(description, reduction.Response, samples);
        Action<Report> accuracy = AddAccuracy(description, reduction);
        if (reduction is { Interaction.Coupling.Name: { } coupling, H: { } h })
        {
            string through = reduction.Filter is null ? "" : $", {filter ?? "through a filter"},";
            description["coupling"] = coupling;
            description.Fact("fit of H", InteractionDescription.Fit(h)).Line()
                .Say($"A pair weakly coupled by {coupling}{through} {LockingDescription.Behaviour(reduction.Locked)}.")
                .AddLocking(h, reduction.Locked, samples).AddParts(h, reduction.Parts, samples);
        }

        if (mismatch is not null)
            AddMismatch(description, mismatch);
        return description.Note(reduction.Cycle).Warn(reduction.Warnings)
            .Page(accuracy).Page(report => report.AddData(Samples(reduction, samples)));
    }

    internal static string Sentence(LimitCycle cycle)
    {
        string kind = cycle.IsStable ? "a stable" : cycle.Repels ? "an unstable" : "a neutral";
        string resets = cycle.ResetsPerCycle > 0 ? $", with {Words.Count(cycle.ResetsPerCycle, "reset")}" : "";
        return $"{Words.Subject(cycle.ModelName)} has {kind} cycle of period {Words.Number(cycle.Period)}{resets}.";
    }

    /// <summary>A curve for each state, as the JSON has them.</summary>
    internal static object Sampled(LimitCycle cycle, IEnumerable<PeriodicCurve> curves, int samples) =>
        Json.Named(cycle.StateNames, curves.Select(curve => curve.Sample(samples)));

    internal static string Range(PeriodicCurve curve) =>
        $"from {Words.Number(curve.Minimum().Value, 6)} to {Words.Number(curve.Maximum().Value, 6)}";

    private static void AddCycle(Description description, LimitCycle cycle, int samples)
    {
        description["period"] = cycle.Period;
        description["stable"] = cycle.IsStable;
        description["multipliers"] = cycle.Multipliers.Select(multiplier => multiplier.Value);
        description["logModuli"] = cycle.Multipliers.Select(multiplier => multiplier.LogModulus);
        description["resetsPerCycle"] = cycle.ResetsPerCycle;
        description["cycle"] = Sampled(cycle, cycle.States, samples);
        description.Say(Sentence(cycle)).Fact("multipliers", Words.Some(cycle.Multipliers.Select(InWords)));
        if (cycle.Events.Count > 0)
            description.Fact("events", Words.Some(cycle.Events.Select(at => $"{at.Name} at phase {Words.Number(at.Phase, 5)}")));

        description.Page(report =>
        {
            (IReadOnlyList<string> names, IReadOnlyList<PeriodicCurve> states) = (cycle.StateNames, cycle.States);
            string text = $"One period, from phase 0.{(cycle.ResetsPerCycle > 0 ? " A dotted line is a reset." : "")}";
            report.AddCurves(("cycle", "The cycle", text), MostStates, names, states, samples, (file, name, curve) =>
                new LinePlot(file, $"{name} in time", "time", name) { SavesData = false }.Curve(name, curve, cycle.Period));
            if (names.Count == 1)
                return;
            report.Add(new LinePlot("orbit", "The orbit in the plane", names[0], names[1]) { SavesData = false }
                .Path("orbit", new PhaseGrid([states[0], states[1]]).Pieces(states[0], states[1]))
                .Points("phase 0", [(states[0][0], states[1][0])], Marker.Diamond));
        });
    }

    private static void AddResponse(Description description, PhaseResponse? response, int samples)
    {
        description["prc"] = response is null ? null : Sampled(response.Cycle, response.Components, samples);
        if (response is null)
            return;
        IReadOnlyList<string> names = response.Cycle.StateNames;
        description.Fact($"response to {names[0]}", Range(response.Components[0])).Page(report => report.AddCurves(
            ("prc", "Phase response", "How much time a small kick to each state gains, per unit of the kick."),
            MostStates, names, response.Components, samples, (file, name, curve) =>
                Plots.OverPhase(file, $"Response to {name}", $"Z for {name}", "phase").Curve(name, curve)));
    }

    /// <summary>Gives the errors and the events, and returns their section, which ends the page.</summary>
    private static Action<Report> AddAccuracy(Description description, Reduction reduction)
    {
        (LimitCycle cycle, PhaseResponse? response, CycleError error) = (reduction.Cycle, reduction.Response, reduction.Cycle.Error);
        object? Responses(Func<PeriodicCurve, double> read) =>
            response is null ? null : Json.Named(cycle.StateNames, response.Components.Select(read));
        Listing<CycleEvent> events = new Listing<CycleEvent>(cycle.Events)
            .Column("name", at => at.Name, "name").Column("kind", at => at.Kind, "kind").Phase(at => at.Phase)
            .Column("time", at => at.Phase * cycle.Period)
            .Key("saltation", at => at.Saltation)
            .Key("before", at => Json.Named(cycle.StateNames, at.Before))
            .Key("after", at => Json.Named(cycle.StateNames, at.After))
            .Key("prcBefore", at => Responses(z => z.LeftLimit(at.Phase)))
            .Key("prcAfter", at => Responses(z => z[at.Phase]));
        description["events"] = events.Objects;

        (string Key, string? Label, double? Size)[] errors =
        [
            ("period", "period, relative", error.Period),
            ("cycle", "states, relative", error.State),
            ("trivialMultiplier", "trivial multiplier", error.TrivialMultiplier),
            ("prc", "response, relative", response?.Error),
            ("normalisation", null, response?.Drift),
            ("h", reduction.H is null ? null : "H, absolute", reduction.H?.Error),
        ];
        description["error"] = errors.ToDictionary(at => at.Key, at => at.Size);
        description.Fact("errors", $"period {Words.Number(error.Period, 1)}, cycle {Words.Number(error.State, 1)}"
            + $"{(response is null ? "" : $", response {Words.Number(response.Error, 1)}")} (relative)");

        return report =>
        {
            Listing<FloquetMultiplier> multipliers = new Listing<FloquetMultiplier>(cycle.Multipliers)
                .Column("real", at => at.Value.Real).Column("imaginary", at => at.Value.Imaginary)
                .Column("ln modulus", at => at.LogModulus)
                .Column("note", at => at.IsTrivial ? "trivial" : at.IsResolved ? "" : "unresolved");
            var estimates = new Table("errors", "Error estimates", "quantity", "error");
            foreach ((_, string? label, double? size) in errors.Where(at => at.Label is not null))
                estimates.Row(label, Rough(size));
            report.Section("Stability and accuracy").Add(multipliers.ToTable("multipliers", "Floquet multipliers")).Add(estimates);
            if (!events.IsEmpty)
                events.AddTo(report, "events", "Events");
        };
    }

    private static void AddMismatch(Description description, Mismatch mismatch)
    {
        description["mismatch"] = mismatch;
        string locking = mismatch.LargestDifference is { } largest and < double.PositiveInfinity
            ? $" A pair locks while its values differ by less than {Words.Number(largest, 7)} times the strength."
            : "";
        description.Line(
            $"The frequency changes by {Words.Number(mismatch.FrequencyShift, 7)} per unit of {mismatch.Parameter}.{locking}");
    }

    /// <summary>An estimate has no more than two digits worth giving.</summary>
    private static double? Rough(double? error) =>
        error is { } size && double.IsFinite(size) ? double.Parse(Words.Number(size, 2), CultureInfo.InvariantCulture) : null;

    private static string InWords(FloquetMultiplier multiplier) => multiplier switch
    {
        { IsResolved: false } => "unresolved",
        { Value.Magnitude: 0, LogModulus: > double.NegativeInfinity } => $"exp({Words.Number(multiplier.LogModulus, 7)})",
        _ => Words.Number(multiplier.Value, 7),
    };

    private static Table Samples(Reduction reduction, int samples)
    {
        LimitCycle cycle = reduction.Cycle;
        double[] phases = PhaseGrid.Even(samples);
        List<(string Name, PeriodicCurve Curve)> curves = [.. cycle.StateNames.Zip(cycle.States)];
        curves.AddRange(cycle.StateNames.Select(name => $"Z for {name}").Zip(reduction.Response?.Components ?? []));
        if (reduction.H is { } h)
            curves.Add(("H", h));
        return Table.FromColumns("samples", "Samples",
        [
            ("phase", phases), ("time", Array.ConvertAll(phases, phase => phase * cycle.Period)),
            .. curves.Select(at => (at.Name, (IReadOnlyList<double>)at.Curve.Sample(samples))),
        ]);
    }
}
