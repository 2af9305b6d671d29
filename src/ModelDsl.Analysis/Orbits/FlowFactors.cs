using System.Runtime.InteropServices;

namespace ModelDsl.Analysis;

/// <summary>A factor's place between two fractions of a recorded step, with ∫ trace DF dt over it; or an event.</summary>
internal readonly record struct FlowPart(int Step, double Late, double Early, double Trace)
{
    public static FlowPart Event => new(-1, 0, 0, 0);

    public bool IsEvent => Step < 0;
}

/// <summary>The transposed derivative of the flow along an orbit, as a product of well-conditioned matrices.</summary>
/// <remarks>They run from the orbit's end to its start, which is the order in which they act, and are in the orbit's scales.</remarks>
internal sealed class FlowFactors(Orbit orbit, int stages, double tolerance)
{
    private readonly List<FlowPart> parts = [];
    private readonly int n = orbit.Dimension;

    public IReadOnlyList<FlowPart> Parts => parts;

    /// <summary>The matrices, one after another.</summary>
    public List<double> Entries { get; } = [];

    public int Dimension => n;

    /// <summary>The error that was allowed in one factor.</summary>
    public double Tolerance => tolerance;

    public ReadOnlySpan<double> this[int k] => CollectionsMarshal.AsSpan(Entries).Slice(k * n * n, n * n);

    public void Add(ReadOnlySpan<double> matrix, FlowPart part)
    {
        Entries.AddRange(matrix);
        parts.Add(part);
    }

    /// <summary>The same product, with each factor that is given over one piece computed again in that many.</summary>
    public FlowFactors Divided(IReadOnlyList<int> pieces)
    {
        if (pieces.All(count => count <= 1))
            return this;

        var divided = new FlowFactors(orbit, stages, tolerance);
        var flow = new LinearisedFlow(orbit, orbit.Scales, stages);
        double[] identity = Dense.Identity(n), factor = new double[n * n];
        for (int k = 0; k < parts.Count; k++)
        {
            if (pieces[k] <= 1)
            {
                divided.Add(this[k], parts[k]);
                continue;
            }

            (int step, double end, double start, _) = parts[k];
            for (int piece = 0; piece < pieces[k]; piece++)
            {
                double late = double.Lerp(end, start, (double)piece / pieces[k]);
                double early = double.Lerp(end, start, (piece + 1.0) / pieces[k]);
                flow.Solve(step, late, early, identity);
                flow.End(identity, factor);
                divided.Add(factor, new FlowPart(step, late, early, flow.Trace));
            }
        }

        return divided;
    }
}
