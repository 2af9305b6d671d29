using MathNet.Numerics.RootFinding;
using static Gallery.Drawing;

namespace Gallery;

internal static class ChartrandGoldmanLewis
{
    private static readonly double Lambda = new ResonateAndFire().lambda;
    private static readonly Lazy<ResonatorMap[]> Maps = new(() => [new(-1), new(1)]);

    public static Paper Paper { get; } = new(
        "chartrand", "Chartrand, Goldman and Lewis", "Electrically coupled resonate-and-fire neurons (2019). A hard reset sets both v and w, and a soft one sets v and adds to w.",
        [SpikingRegions, Responses, OddSlope, SpikeJump, EvenPart, ThreeCells, RandomTriples.Order]);

    private static IEnumerable<ResonatorMap.Point> Spiking => Maps.Value.SelectMany(map => map.Spiking);

    private static GapMeasures[] StableCycles => [.. Spiking.SelectMany(point => new[] { point.Hard, point.Soft }).OfType<GapMeasures>()];

    private static Result SpikingRegions()
    {
        static double Equation45(Resonator cell, double period) => Exp(-Lambda * period) * (Cos(period) + Tan(cell.Heading(period)) * Sin(period));

        (GridAxis across, GridAxis up) = (ResonatorMap.Across, ResonatorMap.Up);
        (LinePlot Plot, int Count) Edges(string name, string title, double resetVoltage)
        {
            var branch = Branch.Follow(new Resonator(VR: resetVoltage).Model, "veq", across.First, across.Last);
            var plot = new LinePlot($"resonator-edges-{name}", title, across.Label, up.Label) { XRange = (across.First, across.Last), YRange = (up.First, up.Last) };
            Boundary[] edges = [.. branch.Bifurcations.Where(point => point.Kind == BifurcationKind.Grazing).Select(grazing => branch.Trace(grazing, "wR", up.First, up.Last))];
            foreach (Boundary edge in edges)
                plot.Path("grazing", [([.. edge.Points.Select(point => point.First)], [.. edge.Points.Select(point => point.Second)])]);
            return (plot, edges.Count(edge => edge.Ends.All(end => end.Reason == BranchEndReason.Range)));
        }

        (LinePlot Plot, int Count) negative = Edges("negative", "vR = -1: rest, then spiking", -1), positive = Edges("positive", "vR = 1: rest, spiking, then block", 1);
        return new(
            "Spiking regions (figures 4.1 and 4.2)",
            "Spiking ends at a grazing, traced here as a curve: in rest at low veq, and in depolarisation block at high veq. With a soft reset the cycle loses stability just inside, "
                + "where its multiplier passes −1 or 1. In every map white has no cycle, and values beyond the colour bar take its end colours.",
            [negative.Plot, positive.Plot, .. Maps.Value.Select(map => map.Draw("multiplier", "soft", "multiplier", point => point.Multiplier, -1, 1))],
            [
                Claim.Number("Grazing boundaries for vR = -1", 1, negative.Count),
                Claim.Number("For vR = 1", 2, positive.Count),
                Claim.Formula("Multiplier over both maps", "4.5", Spiking.Select(point => (point.Multiplier - Equation45(point.Cell, point.Period)) / Max(1, Abs(point.Multiplier)))),
            ]);
    }

    private static Result Responses()
    {
        var cell = new Resonator();
        LimitCycle cycle = cell.Hard()!;
        Interaction hard = Interaction.Of(PhaseResponse.Of(cycle), "Gap"), soft = Interaction.Of(PhaseResponse.Of(cell.Soft(cycle)), "Gap");
        double period = cycle.Period, size = Amplitude(cell, period) / double.Hypot(cell.VR - cell.Veq, cell.W0);
        return new(
            "Responses (figures 4.3 and 4.4)",
            $"One orbit, with veq = {cell.Veq} and reset to ({cell.VR}, {cell.W0}), responds differently under the two resets. The spike passes through the gap junction as a pulse, and makes H jump.",
            [
                OverPhase("resonator-response", "Phase response to v", "Z for v").Curve("hard", hard.Response["v"]).Curve("soft", soft.Response["v"]),
                OverPhase("resonator-interaction", "Interaction function", "H(φ)", "phase difference φ")
                    .Curve("hard", hard.H).Curve("soft", soft.H).Curve("hard, no spike", hard.Terms).Curve("soft, no spike", soft.Terms),
            ],
            [Claim.Formula("Response with a hard reset", "4.7", Even(0, 0.99, 100).Select(phase => hard.Response["v"][phase] - size * Exp(Lambda * phase * period) * Cos((phase - 1) * period)))]);
    }

    private static Result OddSlope()
    {
        var cell = new Resonator();
        LimitCycle cycle = cell.Hard()!;
        double t = cycle.Period, x = cell.ResetAngle + t;
        double printed = Amplitude(cell, t) / 2 * (
            -Cos(x) * (Lambda * t - Cos(t) * Sinh(Lambda * t)) + Cos(cell.ResetAngle) * (Sinh(Lambda * t) - Lambda * Sin(t)) - Sin(x) * (t - Sin(t) * Cosh(Lambda * t)));
        double share = StableCycles.Average(gap => gap.Slope > 0 ? 1.0 : 0);
        return new(
            "The odd slope (figure 5.2)",
            "The slope at 0 of the odd part of H without the spike, per radian. Where it is positive, coupling between spikes synchronises a pair. An unstable cycle is white too.",
            FourMaps("slope", "odd slope", gap => gap.Slope, -0.2, 1.2),
            [
                new("Positive", "virtually always", $"on {100 * share:F1}% of the stable cycles", share > 0.95),
                Claim.Value("Odd slope of the cell of figure 4.3", printed, GapMeasures.Of(cycle).Slope) with { Cause = "Equation 5.3 lacks a factor 1/2π" },
            ]);
    }

    private static Result SpikeJump()
    {
        static LimitCycle Soft(double veq)
        {
            var cell = new Resonator(veq, W0: 0.5);
            return cell.Soft(cell.Hard()!);
        }

        double doubling = Brent.FindRoot(veq => Soft(veq).Multipliers.Min(multiplier => multiplier.Value.Real) + 1, -1.26, -1);
        double least = StableCycles.Min(gap => gap.Jump), atEdge = GapMeasures.Of(Soft(doubling)).Jump;
        return new(
            "The spike's jump (section 5.3)",
            $"The jump of H at 0, for a spike of area {new ResonateAndFire().M}. Where it is positive, the spike holds even unequal cells in exact synchrony.",
            FourMaps("jump", "jump of H", gap => gap.Jump, 0, 0.4),
            [
                new("Least jump on a stable cycle", "positive", $"{least:G3}", least > 0),
                new($"Jump where a soft reset loses stability, at w = 0.5 and veq = {doubling:F4}", "0", $"{atEdge:G4}", Abs(atEdge) < 1e-6)
                {
                    Cause = "It stays finite at the multiplier −1, and has a pole at 1",
                },
            ]);
    }

    private static Result EvenPart()
    {
        double share = Maps.Value[1].Spiking.GroupBy(point => point.Cell.W0, point => point.Hard.Beta)
            .SelectMany(row => row.Zip(row.Skip(1), (left, right) => right > left ? 1.0 : 0)).Average();
        return new(
            "The even part β (figure 6.4)",
            "tan β is the even amplitude of H without the spike, over its odd amplitude. It has no effect on an equal pair, but does on three cells. Where the odd amplitude changes sign, β jumps by π.",
            FourMaps("beta", "β", gap => gap.Beta, -PI / 2, PI / 2),
            [new("β for vR = 1 and a hard reset", "rises with veq", $"rises on {100 * share:F1}% of the steps in veq", share > 0.9)]);
    }

    private static Result ThreeCells()
    {
        NetworkFile sample = SampleNetwork("three-cells");
        Network first = sample.Network, second = SampleNetwork("three-cells", new("veq", "-0.3"), new("wR", "0.49"), new("w", "0.49")).Network;
        (FullRun locking, FullRun failing) = (first.Simulate(sample.Time!.Value), second.Simulate(sample.Time.Value));
        double critical = first.Reduce().CriticalStrength() ?? double.PositiveInfinity;
        bool isSilenced = failing.State == NetworkState.Suppressed;
        return new(
            "Three cells (figure 6.1)",
            $"Three unequal cells, joined all to all with strength {first.Strength}. The two networks have nearly the same odd part of H, and opposite even parts.",
            [
                Raster("three-cells-positive", $"β = {SineFit.Of(first.Interaction.H).Beta:F3}", "time", locking, 0, 100),
                Raster("three-cells-negative", $"β = {SineFit.Of(second.Interaction.H).Beta:F3}", "time", failing, 0, 100),
            ],
            [
                new("Three cells with β > 0", "locked", $"{locking.State} with period {locking.Period:G6}".ToLowerInvariant(), locking.State == NetworkState.Locked),
                new("Strength from which the phase model with β > 0 locks", $"below {first.Strength}", $"{critical:G4}", critical < first.Strength)
                {
                    Cause = "The printed odd amplitude is the critical one of a pure sine, and above the cells' own",
                },
                new("Third cell with β < 0", "slips", isSilenced ? $"silent after {failing.Spikes[2].Count} spikes" : $"{failing.State}", failing.State == NetworkState.Unlocked)
                {
                    Cause = "It depends on the start; here all begin at the reset point",
                },
            ]);
    }

    /// <summary>The paper's A, for a hard reset.</summary>
    private static double Amplitude(Resonator cell, double period) => 1 / (double.Hypot(1, Lambda) * Cos(cell.Heading(period)));

    private static Figure[] FourMaps(string name, string label, Func<GapMeasures, double> measure, double least, double greatest) =>
    [
        .. Maps.Value.Select(map => map.Draw(name, "hard", label, point => measure(point.Hard), least, greatest)),
        .. Maps.Value.Select(map => map.Draw(name, "soft", label, point => point.Soft is { } soft ? measure(soft) : null, least, greatest)),
    ];
}
