namespace ModelDsl.Reports;

/// <summary>The parts of an interaction function, and their shapes.</summary>
internal static class InteractionDescription
{
    private const int Harmonics = 8;

    public static void AddParts(this Description description, PeriodicCurve h, (PeriodicCurve, PeriodicCurve)? parts, int samples)
    {
        (PeriodicCurve odd, PeriodicCurve even) = (h.OddPart(), h.EvenPart());
        description["hJumps"] = h.Jumps;
        (description["hOdd"], description["hEven"], description["hShape"]) = (odd.Sample(samples), even.Sample(samples), Shape(h));
        description.Page(report => report
            .Section("The parts of H",
                "The odd part locks a pair. The even part shifts its frequency, and matters once cells or strengths differ.")
            .Add(Plots.OverPhase("odd-even", "Odd and even parts", "H(φ)").Curve("odd", odd).Curve("even", even)));

        PeriodicCurve[] curves = [odd, even];
        if (parts is var (subthreshold, spike))
        {
            curves = [odd, even, subthreshold, spike];
            (description["hSubthreshold"], description["hSubthresholdShape"]) = (subthreshold.Sample(samples), Shape(subthreshold));
            (description["hSpike"], description["hSpikeShape"]) = (spike.Sample(samples), Shape(spike));
            description.Page(report => report.Add(Plots.OverPhase("subthreshold-spike", "Subthreshold and spike parts", "H(φ)")
                .Curve("subthreshold", subthreshold).Curve("spike", spike)));
        }

        description.Page(report => report
            .AddData(PhaseGrid.Table("h-parts", ["odd", "even", "subthreshold", "spike"], curves, samples))
            .AddData(new Listing<(int Index, Harmonic Term)>(h.Harmonics(Harmonics).Index())
                .Column("k", at => at.Index).Column("cosine", at => at.Term.Cosine).Column("sine", at => at.Term.Sine)
                .ToTable("fourier", "Fourier coefficients of H")));
    }

    public static string Fit(PeriodicCurve h)
    {
        var fit = SineFit.Of(h);
        return $"{Words.Number(fit.Odd, 6)} sin + {Words.Number(fit.Even, 6)} (1 - cos), beta = {Words.Number(fit.Beta, 5)}";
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
