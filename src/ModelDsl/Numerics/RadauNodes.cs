namespace ModelDsl.Numerics;

/// <summary>The collocation points of the Radau IIA method with a given number of stages.</summary>
internal sealed class RadauNodes
{
    private readonly double[] barycentric;

    public RadauNodes(int stages)
    {
        Stages = stages;
        Nodes = new double[stages + 1];
        for (int j = 0; j < stages; j++)
            Nodes[stages - j] = (1 + Root(stages, Math.Cos(2 * Math.PI * j / (2 * stages - 1)))) / 2;

        barycentric = new double[stages + 1];
        for (int j = 0; j <= stages; j++)
        {
            barycentric[j] = 1;
            for (int k = 0; k <= stages; k++)
                barycentric[j] /= k == j ? 1 : Nodes[j] - Nodes[k];
        }

        Differentiation = new double[stages * stages];
        for (int i = 0; i < stages; i++)
            SlopeWeights(i + 1).AsSpan(1).CopyTo(Differentiation.AsSpan(i * stages));
    }

    public int Stages { get; }

    /// <summary>0, then the stages' times as fractions of a step, ending with 1.</summary>
    public double[] Nodes { get; }

    /// <summary>Takes the stages' increments to their slopes: the inverse of the Butcher matrix.</summary>
    public double[] Differentiation { get; }

    /// <summary>The weight of each node's value in the slope at one node.</summary>
    public double[] SlopeWeights(int node)
    {
        double[] weights = new double[Stages + 1];
        for (int j = 0; j <= Stages; j++)
        {
            if (j == node)
                continue;
            weights[j] = barycentric[j] / barycentric[node] / (Nodes[node] - Nodes[j]);
            weights[node] -= weights[j];
        }

        return weights;
    }

    /// <summary>The weight of each node's value in the value and the slope at a point that is no node.</summary>
    public (double[] Value, double[] Slope) WeightsAt(double s)
    {
        double product = 1, logSlope = 0;
        foreach (double node in Nodes)
        {
            product *= s - node;
            logSlope += 1 / (s - node);
        }

        double[] value = new double[Stages + 1], slope = new double[Stages + 1];
        for (int j = 0; j <= Stages; j++)
        {
            value[j] = product * barycentric[j] / (s - Nodes[j]);
            slope[j] = value[j] * (logSlope - 1 / (s - Nodes[j]));
        }

        return (value, slope);
    }

    /// <summary>A root of Pₛ − Pₛ₋₁, the difference of two Legendre polynomials, by Newton's method.</summary>
    private static double Root(int stages, double x)
    {
        for (int iteration = 0; iteration < 10 && x != 1; iteration++)
        {
            double previous = 1, current = x;
            for (int k = 2; k <= stages; k++)
                (previous, current) = (current, ((2 * k - 1) * x * current - (k - 1) * previous) / k);
            x -= (current - previous) * (1 + x) / (stages * (current + previous));
        }

        return x;
    }
}
