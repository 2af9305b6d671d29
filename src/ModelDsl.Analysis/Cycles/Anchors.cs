using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Moves the start of a shot away from where the orbit magnifies a displacement, as on the repelling part of a canard.</summary>
internal static class Anchors
{
    /// <summary>How many times the least response may be exceeded at a start, and at a point that is chosen in its place.</summary>
    private const double Tolerable = 1e4, Calm = 100;

    /// <summary>The best point to shoot a cycle from.</summary>
    public static Cell Of(LimitCycle cycle) => Calmer(cycle.Monodromy, cycle.Orbit.LongestStep()) ?? cycle.Orbit.Anchor();

    /// <summary>A point with a far smaller response than at the end of a step; null if there is none.</summary>
    public static Cell? Calmer(Monodromy monodromy, int step)
    {
        Orbit orbit = monodromy.Orbit;
        double[] responses = Responses(monodromy);
        double least = responses.Min();
        if (!(responses[step] > Tolerable * least && least > 0))
            return null;
        int longest = Enumerable.Range(0, responses.Length).Where(k => responses[k] <= Calm * least).MaxBy(k => orbit.Steps[k].Duration);
        return orbit.CellAt(longest, 0.5);
    }

    /// <summary>The size of the leading adjoint solution at the end of each step.</summary>
    private static double[] Responses(Monodromy monodromy)
    {
        int n = monodromy.Orbit.Dimension;
        double[] responses = new double[monodromy.Orbit.Steps.Length], next = new double[n];

        // One turn leaves only the leading solution of any start. The largest entry marks a start that has some.
        int largest = Enumerable.Range(0, n * n).MaxBy(i => Math.Abs(monodromy.Adjoint[i]));
        double[] z = Vectors.Make(n, i => monodromy.Adjoint[i * n + largest % n]);
        for (int k = 0; k < monodromy.Factors.Parts.Count; k++)
        {
            if (monodromy.Factors.Parts[k] is { IsEvent: false, Late: 1 } part)
                responses[part.Step] = Dense.Norm(z);
            Dense.Multiply(monodromy.Factors[k], z, 1, next);
            (z, next) = (next, z);
        }

        return responses;
    }
}
