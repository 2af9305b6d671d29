using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>The periodic solution of the adjoint equation with Z·F = 1: one turn backwards from the left eigenvector.</summary>
internal sealed class AdjointSweep : BackwardSweep
{
    private readonly List<(double Phase, bool IsCorner)> starts = [];
    private readonly List<double[]> series = [];

    /// <summary>Z·F at the early end of each part, and the sum of its terms' sizes.</summary>
    private readonly List<(double Value, double Size)> products = [];
    private readonly double[] z, term, point, rates;
    private readonly double allowed;
    private readonly int n;
    private double peak;

    public AdjointSweep(LimitCycle cycle, Work work)
        : base(new LinearisedFlow(cycle.Orbit, StateScales.OfKicks(cycle.Orbit), LinearisedFlow.StagesForCurves(cycle.Tolerance)))
    {
        (n, allowed) = (Orbit.Dimension, 30 * cycle.Tolerance);
        (term, point, rates) = (new double[n], new double[Orbit.Layout.PointLength], new double[n]);
        double[] start = LeftEigenvector(cycle);
        z = [.. start];
        Sweep(work);

        // Z is normalised once, where Z·F suffers least from cancellation. What drift is left measures the error.
        double unit = products.MinBy(product => product.Size).Value;
        Drift = products.Max(product => Math.Abs(product.Value - unit) / product.Size);
        Mismatch = start.Select((value, i) => Math.Abs(value - z[i])).Max() / peak;
        Sizes = Array.ConvertAll(Flow.Scales, scale => peak / Math.Abs(unit) / scale);
        starts.Reverse();
        series.Reverse();
        Track = new Track([.. starts], [.. series], Array.ConvertAll(Flow.Scales, scale => 1 / (unit * scale)));
    }

    public Track Track { get; }

    /// <summary>The largest change of Z·F round the cycle, relative to its terms.</summary>
    public double Drift { get; }

    /// <summary>How far Z is from its start after a turn, relative to its size.</summary>
    public double Mismatch { get; }

    /// <summary>The size against which each component's error is held.</summary>
    public double[] Sizes { get; }

    protected override void Cross(double[] transposedSaltation) => Dense.Multiply(transposedSaltation, [.. z], 1, z);

    [MethodImpl(Hot.Kernel)]
    protected override double Try(int step, double late, double early)
    {
        Flow.Solve(step, late, early, z);
        peak = Math.Max(peak, Dense.Norm(z));
        Flow.Term(Flow.Stages - 1, term);
        double before = Dense.Norm(term);
        Flow.Term(Flow.Stages, term);
        return Math.Max(before / LinearisedFlow.TermRatio, Dense.Norm(term)) / (allowed * Math.Max(Dense.Norm(z), 1e-3 * peak));
    }

    [MethodImpl(Hot.Kernel)]
    protected override void Accept(int step, double late, double early)
    {
        starts.Add(Orbit.PhaseAt(step, early));
        series.Add(Flow.Series(z));
        Flow.End(z, z);
        Orbit.At(step, early, point);
        Orbit.Kernel.Field(point, Orbit.Steps[step].Constants, rates);
        (double value, double size) = (0, 0);
        for (int i = 0; i < n; i++)
        {
            double part = z[i] / Flow.Scales[i] * rates[i];
            (value, size) = (value + part, size + Math.Abs(part));
        }

        products.Add((value, size));
    }

    /// <summary>Solves (Mᵀ − I) Z = 0 with F·Z = 1, bordered by F, which lies outside the range of Mᵀ − I.</summary>
    private double[] LeftEigenvector(LimitCycle cycle)
    {
        int m = n + 1;
        double[] field = Vectors.Over(cycle.Orbit.Field(0, 0), Flow.Scales);
        double[] bordered = new double[m * m], right = Vectors.Unit(m, n);
        Dense.Scale(field, 1 / Dense.Norm(field));
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
                bordered[i * m + j] = cycle.Monodromy[j, i] * Flow.Scales[i] / Flow.Scales[j] - (i == j ? 1 : 0);
            bordered[i * m + n] = bordered[n * m + i] = field[i];
        }

        double[] rough = Dense.Solve(bordered, m, right);

        // A border of one entry keeps the trivial multiplier's error out of the components that are far smaller than the rest.
        int main = Enumerable.Range(0, n).MaxBy(i => Math.Abs(rough[i] * field[i]));
        for (int i = 0; i < n; i++)
            bordered[i * m + n] = i == main ? 1 : 0;
        return Dense.Solve(bordered, m, right)[..n];
    }
}
