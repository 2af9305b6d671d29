using System.Runtime.CompilerServices;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>The right-hand side of a phase network, in whichever form suits its size and its H.</summary>
internal abstract class PhaseField
{
    /// <summary>Up to this many cells, every jump and corner of H is followed exactly.</summary>
    public const int MostExactCells = 32;

    /// <summary>Past this many all-to-all cells, even an H with corners is summed by its harmonics.</summary>
    private const int MostPairedCells = 256;

    private const int MostHarmonics = 512, SmoothedHarmonics = 128, TableSize = 1 << 13;

    /// <summary>Half the width of the ramp that stands for a jump in a large network.</summary>
    private const double Ramp = 1.0 / 512;

    /// <summary>Some pair of a large network is always at a corner of H or on a ramp, where no step is more exact than this.</summary>
    private const double CornerTolerance = 1e-6, RampTolerance = Ramp / 50;

    public double LeastTolerance { get; private init; }

    /// <summary>Past this step, cells on a ramp would hop from side to side of it, and the error estimate would not tell.</summary>
    public double LongestStep { get; private init; } = double.PositiveInfinity;

    /// <summary>What was done to H, if anything.</summary>
    public string? Warning { get; private init; }

    public static PhaseField Of(PhaseNetwork network, double[] phases)
    {
        (PeriodicCurve h, Topology topology) = (network.H, network.Topology);
        if (topology.Cells <= MostExactCells)
            return h.Jumps.Count > 0 ? new SlidingField(network, phases) : new EdgeField(network);

        IReadOnlyList<Harmonic> series = h.Harmonics(MostHarmonics);
        int kept = series.Count;
        for (double dropped = 0; kept > 1 && (dropped += double.Hypot(series[kept - 1].Cosine, series[kept - 1].Sine)) < 1e-11 * h.Size + 10 * h.Error;)
            kept--;
        if (kept < 0.8 * MostHarmonics)
            return topology.IsAllToAll && kept < 8 * topology.Cells ? new MeanField(network, [.. series.Take(kept)]) : new EdgeField(network);

        double least = h.Jumps.Count > 0 ? RampTolerance : CornerTolerance;
        string Spread(string what, double width) =>
            $"In a phase model of this size, {what} spread over {Failure.Number(width)} of a period, so its lags are no more exact than that.";
        if (!topology.IsAllToAll || topology.Cells <= MostPairedCells)
        {
            PeriodicCurve ramped = PhaseSurfaces.Ramped(h, Ramp);
            return new EdgeField(network, [.. ramped.Sample(TableSize), ramped[0]])
            {
                LeastTolerance = least,
                LongestStep = StableStep(network, 2 * Ramp),
                Warning = h.Jumps.Count > 0 ? Spread("each jump of H is", 2 * Ramp) : null,
            };
        }

        // Lanczos's factors average H over the shortest wavelength kept, which keeps a jump from ringing.
        static double Sigma(int k) => k == 0 ? 1 : double.SinPi((double)k / SmoothedHarmonics) / (Math.PI * k / SmoothedHarmonics);
        return new MeanField(network, [.. series.Take(SmoothedHarmonics).Select((term, k) => new Harmonic(Sigma(k) * term.Cosine, Sigma(k) * term.Sine))])
        {
            LeastTolerance = least,
            LongestStep = StableStep(network, 0.8 / SmoothedHarmonics),
            Warning = Spread("the jumps and corners of H are", 1.0 / SmoothedHarmonics),
        };
    }

    /// <summary>Writes Σ gᵢⱼ H(θⱼ − θᵢ) for each cell.</summary>
    public abstract void Inputs(ReadOnlySpan<double> phases, Span<double> result);

    /// <summary>The fraction of a step that can be taken before a pair meets a jump of H.</summary>
    /// <param name="step">The phases' polynomials, by power and then by cell.</param>
    public virtual double FirstMeeting(ReadOnlySpan<double> step) => 1;

    /// <summary>Notes that the network has moved to these phases; true if a pair has just met a jump.</summary>
    public virtual bool Arrive(ReadOnlySpan<double> phases) => false;

    /// <summary>By Gershgorin's theorem, no rate exceeds twice a cell's total strength times the steepest ramp.</summary>
    private static double StableStep(PhaseNetwork network, double width)
    {
        Topology topology = network.Topology;
        double[] totals = new double[topology.Cells];
        foreach (Connection connection in topology.IsAllToAll ? [new(0, 0, topology.Cells)] : topology.Connections)
            totals[connection.To] += Math.Abs(network.Strength * connection.Weight);
        double slope = network.H.Jumps.Select(jump => Math.Abs(jump.Right - jump.Left)).DefaultIfEmpty().Max() / width;
        return 0.8 * DormandPrince.StabilityLimit / (2 * totals.Max() * slope);
    }

    [MethodImpl(Hot.Inline)]
    private static double LookUp(double[] table, double phase)
    {
        double place = phase * TableSize, floor = Math.Floor(place);
        int k = (int)((long)floor & (TableSize - 1));
        return table[k] + (place - floor) * (table[k + 1] - table[k]);
    }

    /// <summary>Sums connection by connection, with H itself or from a table of it.</summary>
    private sealed class EdgeField(PhaseNetwork network, double[]? table = null) : PhaseField
    {
        private readonly double own = PhaseSurfaces.OwnInput(network.H);

        [MethodImpl(Hot.Kernel)]
        public override void Inputs(ReadOnlySpan<double> phases, Span<double> result)
        {
            (Topology topology, double strength, PeriodicCurve h) = (network.Topology, network.Strength, network.H);
            result.Clear();
            for (int from = 0; from < phases.Length; from++)
            {
                for (int k = 0, fan = topology.Fan(from); k < fan; k++)
                {
                    (_, int to, double weight) = topology.Outgoing(from, k);
                    double lead = phases[from] - phases[to];
                    result[to] += strength * weight * (to == from ? own : table is null ? h[lead] : LookUp(table, lead));
                }
            }
        }
    }
}
