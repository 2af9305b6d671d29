using System.Numerics;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A user's kernels, summed spike by spike. Their spike-time map looks back over a finite number of periods.</summary>
internal sealed class GivenKernels(SpikeKernel reset, SpikeKernel synapse) : SpikeKernels
{
    /// <summary>The size of the map that is quick to solve, and the size beyond which none is tried.</summary>
    private const int UsualOrder = 160, MostOrder = 700;

    /// <summary>Terms that have fallen to this share of the largest are a tail; a multiplier counts if the tail moves its equation by less.</summary>
    private const double Tail = 1e-3;

    private const double MostSpikesInReach = 1000;

    internal override bool IsSilent => synapse.Size == 0;

    internal override bool HasKink => Math.Abs(synapse.Slope(0)) > 0.01 * synapse.Steepness;

    internal override double Accuracy => Math.Max(reset.Accuracy, synapse.Accuracy);

    internal override double Roughness => synapse.Roughness;

    /// <summary>Evenly spaced as well as by ratio, as a kernel may oscillate.</summary>
    internal override double[] Periods => field ??=
    [
        .. Enumerable.Range(0, 41).Select(k => 2 * Reach * Math.Pow(2 * MostSpikesInReach, -k / 40.0))
            .Concat(Enumerable.Range(1, 100).Select(k => Reach * k / 101)).Order(),
    ];

    private double Reach => Math.Max(reset.Reach, synapse.Reach);

    public override double Reset(double time) => reset[time];

    public override double Synapse(double time) => synapse[time];

    internal override double ResetSum(double age, double period, bool ofSlopes = false) => reset.Sum(age, period, ofSlopes);

    internal override double SynapseSum(double age, double period, double interval, bool ofSlopes = false) => synapse.Sum(age, period, ofSlopes);

    internal override double Kink(double interval) => HasKink ? synapse.Slope(0) : 0;

    /// <summary>The companion matrix of Chow's equation 4.8. Cutting it off puts false multipliers on the circle of the kernels' decay per period.</summary>
    internal override (Complex[] Multipliers, double Floor) Multipliers(SpikeTimeMap map)
    {
        int count = map.Spikes.Length;
        List<double[,]> blocks = Blocks(map);
        if (blocks.Count == 0)
            return ([], 0);
        double[] sizes = [.. blocks.Select(Size)];
        int lags = blocks.Count, order = lags * count;

        // The last term may be small only because the kernel passes through zero there.
        double tail = Math.Max(sizes[^1], lags > 2 ? sizes[^2] * Math.Pow(sizes[^2] / sizes.Max(), 1.0 / (lags - 2)) : 0);
        double decay = lags > 1 ? Math.Pow(tail / sizes.Max(), 1.0 / (lags - 1)) : 1;

        // Without this scaling, rounding in the small blocks makes false multipliers of its own.
        double[] matrix = new double[order * order], shift = new double[order];
        for (int column = 0; column < order; column++)
        {
            shift[column] = Math.Pow(decay, column / count);
            for (int e = 0; e < count; e++)
                matrix[e * order + column] = blocks[column / count][e, column % count] / (shift[column] * decay);
            if (column + count < order)
                matrix[(column + count) * order + column] = 1;
        }

        bool isCutOff = tail < Tail * sizes.Max() || Math.Max(reset.Remainder, synapse.Remainder) is > 1e-12 and < 30 * Tail;
        return (Array.ConvertAll(SpikeTimeMap.Eigenvalues(matrix, order, map.Pattern is null ? null : shift), scaled => scaled * decay),
            Math.Clamp(isCutOff ? Math.Pow(tail / Tail, 1.0 / lags) : 0, 1e-6, 0.999));
    }

    private static double Size(double[,] block) => block.Cast<double>().Max(Math.Abs);

    /// <summary>M(1), M(2), ...: how each spike's delay follows from those of one period before, two, and so on.</summary>
    private List<double[,]> Blocks(SpikeTimeMap map)
    {
        int count = map.Spikes.Length;
        double[,] Terms(int lag)
        {
            double[,] terms = new double[count, count];
            for (int e = 0; e < count; e++)
            {
                for (int f = 0; f < (lag == 0 ? e : count); f++)
                {
                    (Spike late, Spike early) = (map.Spikes[e], map.Spikes[f]);
                    double age = late.Time - early.Time + lag * map.Period;
                    terms[e, f] = ((late.Group == early.Group ? reset.Slope(age) : 0) + map.Feedback[late.Group, early.Group] * (age > 0 ? synapse.Slope(age) : Kink(0))) / map.Slopes[e];
                }
            }

            return terms;
        }

        double[,] samePeriod = Terms(0);
        List<double[,]> blocks = [];
        double largest = 0, recent = 0;
        for (int lag = 1; (lag - 1) * map.Period < Math.Max(reset.Duration, synapse.Duration); lag++)
        {
            if (lag > 2 && lag * count > (recent < 1e-12 * largest ? UsualOrder : MostOrder))
            {
                return recent < Tail * Tail * largest ? Trimmed(blocks, largest) : throw new DynamicsException(DynamicsStatus.Failed, 0,
                    $"At a period of {Failure.Number(map.Period)} the kernels reach over more than {MostOrder} spikes, which is the limit. Use fewer cells or shorter kernels.");
            }

            double[,] block = Terms(lag);
            for (int e = 1; e < count; e++)
            {
                for (int earlier = 0; earlier < e; earlier++)
                {
                    for (int f = 0; f < count; f++)
                        block[e, f] += samePeriod[e, earlier] * block[earlier, f];
                }
            }

            (largest, recent) = (Math.Max(largest, Size(block)), Math.Max(Size(block), lag > 1 ? Size(blocks[^1]) : 0));
            blocks.Add(block);
        }

        return Trimmed(blocks, largest);
    }

    private static List<double[,]> Trimmed(List<double[,]> blocks, double largest) => blocks[..(blocks.FindLastIndex(block => Size(block) > 1e-100 * largest) + 1)];
}
