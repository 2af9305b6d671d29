using static Gallery.Drawing;

namespace Gallery;

internal static class Boergers
{
    public static Paper Paper { get; } = new(
        "boergers", "Börgers", "\"Infinitesimal phase response functions can be misleading\". A pulse of strength ε advances a cell by g(φ), and a pair's phase difference goes from φ to F(φ) in one cycle.",
        [ThetaNeuron, FirstCounterexample, SecondCounterexample]);

    private static Result ThetaNeuron()
    {
        const double Epsilon = 0.5;
        var cell = new Theta();
        var pair = PulsePair.Of(PulseResponse.Of(PhaseResponse.Of(LimitCycle.Find(cell)), Theta.Couplings.Kick, strength: Epsilon * Sqrt(cell.I) / 2));
        return new(
            "The theta neuron (theorem 1)",
            $"With ε = {Epsilon}. Two theta neurons keep any lag for ever, though the infinitesimal response has them synchronise.",
            Figures("theta", pair),
            [
                Claim.Formula("Response of the simulated cell", "24", Even(0.01, 0.99, 50).Select(phase => pair.Exact.Shift(phase) - ThetaShift(phase, Epsilon) ?? double.NaN)),
                .. Verdicts(pair, "neutral", "weakly attracting"),
            ]);
    }

    private static Result FirstCounterexample()
    {
        const double Epsilon = 0.5;
        var pair = PulsePair.Of((phase, epsilon) => ThetaShift(phase, epsilon) + phase * Pow((1 - phase) * epsilon, 2), Epsilon);
        return new(
            "The first counterexample (section 5.1)",
            $"The theta neuron's response plus φ(1 − φ)²ε², with ε = {Epsilon}.",
            Figures("counterexample-1", pair),
            [.. Verdicts(pair, "strongly repelling", "weakly attracting"), Claim.Value("Multiplier, 1 + ε²", 1 + Epsilon * Epsilon, Multiplier(pair.Exact))]);
    }

    private static Result SecondCounterexample()
    {
        const double Epsilon = 0.25, Strong = 0.6;
        static double Shift(double phase, double epsilon) => phase * (1 - phase) * epsilon - 2 * phase * (2 * phase - 1) * Pow((1 - phase) * epsilon, 2);

        var pair = PulsePair.Of(Shift, Epsilon);
        double strong = Multiplier(PulsePair.Of(Shift, Strong).Exact);
        return new(
            "The second counterexample (section 5.2)",
            $"g = φ(1 − φ)ε − 2φ(1 − φ)²(2φ − 1)ε², with ε = {Epsilon}.",
            Figures("counterexample-2", pair),
            [
                .. Verdicts(pair, "strongly repelling", "strongly attracting"),
                Claim.Value("Multiplier, 1 + ε² − 2ε³", 1 + Pow(Epsilon, 2) - 2 * Pow(Epsilon, 3), Multiplier(pair.Exact)),
                new($"Multiplier of the second counterexample at ε = {Strong}", "above 1 for all ε", $"{strong:G6}", strong > 1) { Cause = "Theorem 2 holds for ε < 1/2; section 5.2 rightly says small" },
            ]);
    }

    /// <summary>Equation 24, in a form that is regular at both ends.</summary>
    private static double ThetaShift(double phase, double epsilon) =>
        double.Atan2Pi(epsilon * Pow(double.SinPi(phase), 2), 1 - epsilon * double.SinPi(phase) * double.CosPi(phase));

    private static double Multiplier(StrobeMap map) => map.Synchrony?.Multiplier ?? double.NaN;

    private static Claim[] Verdicts(PulsePair pair, string exact, string infinitesimal)
    {
        static string Verdict(StrobeMap map) => string.Concat($"{map.Synchrony?.Verdict}".Select(letter => char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}")).Trim();
        return [Claim.Words("Synchrony", exact, Verdict(pair.Exact)), Claim.Words("By the infinitesimal response", infinitesimal, Verdict(pair.Infinitesimal))];
    }

    private static Figure[] Figures(string name, PulsePair pair)
    {
        double[] phases = Even(0, 1, 101);
        LinePlot Both(LinePlot plot, Func<StrobeMap, double, double?> value) => plot
            .Graph("exact", phases, phase => value(pair.Exact, phase) ?? double.NaN).Graph("infinitesimal", phases, phase => value(pair.Infinitesimal, phase) ?? double.NaN);

        return
        [
            Both(OverPhase($"{name}-response", "Response", "g(φ)", "phase φ"), (map, phase) => map.Shift(phase)),
            Both(OverPhase($"{name}-map", "Change of the phase difference in a cycle", "F(φ) − φ", "phase difference φ"), (map, phase) => map.Next(phase) - phase),
        ];
    }
}
