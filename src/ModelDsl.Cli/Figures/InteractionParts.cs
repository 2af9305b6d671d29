using ModelDsl.Analysis;
using ModelDsl.Reports;

namespace ModelDsl.Cli.Figures;

/// <summary>The interaction function that <c>reduce</c> gives, after any filter, with its parts and its shape.</summary>
internal sealed class InteractionParts
{
    private const int Harmonics = 8;

    /// <summary>The parts that the continuous terms and the pulses make; null unless the coupling has both.</summary>
    private readonly (PeriodicCurve Subthreshold, PeriodicCurve Spike)? parts;

    public InteractionParts(Interaction interaction, (SynapticFilter Filter, string Words)? filter)
    {
        PeriodicCurve Filtered(PeriodicCurve curve) => filter?.Filter.Apply(curve, interaction.Response.Cycle.Period) ?? curve;
        if (interaction.Bound.Layout is { Targets.Length: > 0, Pulses.Length: > 0 })
            parts = (Filtered(interaction.Terms), Filtered(interaction.Pulses));
        H = filter is not null && parts is var (subthreshold, spike) ? subthreshold + spike : Filtered(interaction.H);
        Locked = filter is null ? interaction.LockedStates() : PhaseLocking.States(H);
        Sentence = $"A pair weakly coupled by {interaction.Coupling.Name}{(filter is null ? "" : $", {filter.Value.Words},")} {LockingFigures.Behaviour(Locked)}.";
    }

    public PeriodicCurve H { get; }

    public IReadOnlyList<LockedState> Locked { get; }

    public string Sentence { get; }

    public void AddTo(Answer answer, int samples)
    {
        answer["hOdd"] = H.OddPart().Sample(samples);
        answer["hEven"] = H.EvenPart().Sample(samples);
        answer["hShape"] = Shape(H);
        if (parts is var (subthreshold, spike))
        {
            (answer["hSubthreshold"], answer["hSubthresholdShape"]) = (subthreshold.Sample(samples), Shape(subthreshold));
            (answer["hSpike"], answer["hSpikeShape"]) = (spike.Sample(samples), Shape(spike));
        }

        var fit = SineFit.Of(H);
        answer.Summary.Fact("fit of H", $"{Words.Number(fit.Odd, 6)} sin + {Words.Number(fit.Even, 6)} (1 - cos), beta = {Words.Number(fit.Beta, 5)}");
    }

    public void AddTo(Report report, int samples)
    {
        (PeriodicCurve odd, PeriodicCurve even) = (H.OddPart(), H.EvenPart());
        static LinePlot Plot(string name, string title) => new(name, title, "phase difference φ", "H(φ)") { SavesData = false, Baseline = 0 };
        report.Section("The parts of H", "The odd part locks a pair. The even part shifts its frequency, and matters once cells or strengths differ.")
            .Add(Plot("odd-even", "Odd and even parts").Curve("odd", odd).Curve("even", even));
        if (parts is var (subthreshold, spike))
            report.Add(Plot("subthreshold-spike", "Subthreshold and spike parts").Curve("subthreshold", subthreshold).Curve("spike", spike))
                .AddData(PhaseGrid.Table("h-parts", ["odd", "even", "subthreshold", "spike"], [odd, even, subthreshold, spike], samples));
        else
            report.AddData(PhaseGrid.Table("h-parts", ["odd", "even"], [odd, even], samples));

        var fourier = new Table("fourier", "Fourier coefficients of H", "k", "cosine", "sine");
        foreach ((int k, Harmonic term) in H.Harmonics(Harmonics).Index())
            fourier.Row(k, term.Cosine, term.Sine);
        report.AddData(fourier);
    }

    private static object Shape(PeriodicCurve h) => new
    {
        jump = h.Jumps is [{ Phase: 0 } jump, ..] ? jump.Right - jump.Left : 0,
        leftSlope = h.LeftSlope(0),
        rightSlope = h.Slope(0),
        fourier = h.Harmonics(Harmonics),
        fit = SineFit.Of(h),
    };
}
