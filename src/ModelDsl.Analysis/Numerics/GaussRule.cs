using MathNet.Numerics.Integration;

namespace ModelDsl.Analysis;

/// <summary>Gauss-Legendre quadrature on [0, 1]. A rule of n nodes is exact up to degree 2n − 1.</summary>
internal sealed record GaussRule(double[] Nodes, double[] Weights)
{
    /// <summary>The orders that MathNet tabulates to full precision; it computes others to only 1e-10.</summary>
    private const int MostSmall = 20, Large = 32;

    private static readonly GaussRule?[] Rules = new GaussRule[Large + 1], PaddedRules = new GaussRule[MostSmall + 1];

    /// <summary>Enough nodes for the product of two pieces whose terms fall to rounding.</summary>
    public static GaussRule ForProducts => InVectors(MostSmall);

    /// <summary>A rule with this many nodes, or as many as any product needs. Weights of 0 pad it to whole vectors.</summary>
    public static GaussRule InVectors(int count)
    {
        count = Math.Min(count, MostSmall);
        return PaddedRules[count] ??= new(Padded(Of(count).Nodes), Padded(Of(count).Weights));
    }

    /// <summary>A rule with at least this many nodes, up to 32.</summary>
    public static GaussRule Of(int count)
    {
        count = count > MostSmall ? Large : Math.Max(2, count);
        return Rules[count] ??= From(new GaussLegendreRule(0, 1, count));
    }

    private static double[] Padded(double[] values) => [.. values, .. new double[Dense.Padded(values.Length) - values.Length]];

    private static GaussRule From(GaussLegendreRule rule) => new(rule.Abscissas, rule.Weights);
}
