namespace ModelDsl.Reports;

/// <summary>Describes the slowest mode and the theory of second order, as <c>isostable</c> does.</summary>
/// <remarks><c>samples</c> is how many evenly spaced values the JSON has of each curve.</remarks>
public static class IsostableDescription
{
    private const int MostStates = 6;

    /// <summary>The eigenfunction, the isostable response and the two corrections.</summary>
    public static Description Describe(this Isostable isostable, int samples = 100) => Describe(isostable, null, null, samples);

    /// <summary>The six interaction functions, with their isostable.</summary>
    public static Description Describe(this SecondOrderPair pair, int samples = 100) => Describe(pair.Isostable, pair, null, samples);

    /// <summary>The three theories' locked states and folds, with the interaction functions and their isostable.</summary>
    public static Description Describe(this TheoryComparison theories, int samples = 100) =>
        Describe(theories.Pair.Isostable, theories.Pair, theories, samples);

    private static Description Describe(Isostable isostable, SecondOrderPair? pair, TheoryComparison? theories, int samples)
    {
        LimitCycle cycle = isostable.Response.Cycle;
        var description = new Description
        {
            Title = $"{cycle.ModelName}: isostable reduction",
            ["period"] = cycle.Period,
            ["exponent"] = isostable.Exponent,
            ["multiplier"] = isostable.Multiplier,
            ["flips"] = isostable.Flips,
            ["cycle"] = ReductionDescription.Sampled(cycle, cycle.States, samples),
            ["prc"] = ReductionDescription.Sampled(cycle, isostable.Response.Components, samples),
            ["error"] = isostable.Error,
        };
        string multiplier = Words.Number(isostable.Multiplier, 7);
        description.Note(cycle).Warn(isostable.Warnings)
            .Say(ReductionDescription.Sentence(cycle)).Headline($"Its slowest multiplier is {multiplier}.")
            .Fact("slowest multiplier", multiplier + (isostable.Flips ? ", so q, I and b change sign every cycle" : ""))
            .Fact("exponent", Words.Number(isostable.Exponent))
            .Fact($"isostable response to {cycle.StateNames[0]}", ReductionDescription.Range(isostable.IsostableResponse[0]))
            .Fact("error", $"{Words.Number(isostable.Error, 1)} (relative)");
        description.Warn(pair is null ? [] : [.. pair.FirstOrder.Warnings, .. pair.Warnings]);
        if (theories is not null)
            TheoryDescription.AddTo(description, theories);
        if (pair is not null)
            AddFunctions(description, pair, samples);

        void Add(string key, string symbol, string heading, string text, IReadOnlyList<PeriodicCurve> curves)
        {
            description[key] = ReductionDescription.Sampled(cycle, curves, samples);
            description.Page(report =>
                report.AddCurves((key, heading, text), MostStates, cycle.StateNames, curves, samples, (file, name, curve) =>
                Plots.OverPhase(file, $"{symbol} for {name}", $"{symbol} for {name}", "phase").Curve(name, curve)));
        }

        string flips = isostable.Flips ? " It changes sign every cycle, as I and b do; this is the first." : "";
        Add("q", "q", "Eigenfunction", "The displacement that dies away most slowly." + flips, isostable.Eigenfunction);
        Add("irc", "I", "Isostable response",
            "How much a small kick to each state changes ψ, per unit of the kick.", isostable.IsostableResponse);
        Add("b", "b", "Correction of the phase response", "At X + ψq the phase response is Z + ψb.", isostable.PhaseCorrection);
        Add("c", "c", "Correction of the isostable response",
            "At X + ψq the isostable response is I + ψc.", isostable.IsostableCorrection);
        return description;
    }

    private static void AddFunctions(Description description, SecondOrderPair pair, int samples)
    {
        string[] names = [.. pair.Functions.Select((_, i) => $"H{i + 1}")];
        description["coupling"] = pair.FirstOrder.Coupling.Name;
        description.Page(report => report
            .Section("Interaction functions", "H1 drives the phase and H4 the isostable coordinate Ψ. "
                + "H2 and H5 are their slopes by the receiver's Ψ, H3 and H6 by the sender's.")
            .AddData(PhaseGrid.Table("h", names, pair.Functions, samples)));
        foreach ((string name, PeriodicCurve h) in names.Zip(pair.Functions))
        {
            string key = name.ToLowerInvariant();
            description[key] = h.Sample(samples);
            description.Page(report => report.Add(Plots.OverPhase(key, name, name).Curve(name, h)));
        }
    }
}
