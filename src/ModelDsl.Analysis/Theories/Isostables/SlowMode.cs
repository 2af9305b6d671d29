using static ModelDsl.Analysis.Vectors;

namespace ModelDsl.Analysis;

/// <summary>The periodic eigenproblem of the slowest multiplier on given slices: κ, q and I, with Z.</summary>
/// <remarks>
/// The trivial mode is projected out after every slice. The slowest mode then dominates what is left, however small its
/// multiplier, so the product of the slices' matrices holds it to full precision and a sweep from it cannot drift away.
/// <see cref="Spectrum"/> chooses the multiplier and checks it. The product gives its last digits, and its sign where it underflows.
/// </remarks>
internal sealed class SlowMode
{
    /// <summary>The power 2⁴⁰ of a matrix separates two eigenvalues that differ by 1e-10.</summary>
    private const int Squarings = 40;

    private readonly IReadOnlyList<Slice> slices;
    private readonly CancellationToken cancellation;
    private readonly int n;

    public SlowMode(PhaseResponse response, IReadOnlyList<Slice> slices, CancellationToken cancellation)
    {
        Orbit orbit = response.Cycle.Orbit;
        (this.slices, this.cancellation, n) = (slices, cancellation, orbit.Dimension);

        // The projections need Z to its own size on every slice, even below the resolution of the phase.
        // So Z(0) is carried over the slices, by the matrices that I needs anyway.
        Z = Solution.Backwards(slices, Times(response.At(0), orbit.Scales), 0, (_, z) =>
        {
            cancellation.ThrowIfCancellationRequested();
            return z;
        });

        // A row of the dominant projector is I and its column is q, even where the multiplier is repeated.
        (double[] turn, double logSize) = GradientTurn = Turn(Enumerable.Range(0, slices.Count).Reverse(), (k, y) => AcrossFlow(k, slices[k].Pull(y)));
        double[] projector = Dominant(turn);
        double[] axis = Unit(n, Enumerable.Range(0, n).MaxBy(i => Math.Abs(projector[i * n + i])));
        double[] response0 = ApplyTransposed(projector, axis);
        double[] forwards = Dominant(Turn(Enumerable.Range(0, slices.Count), (k, x) => slices[k].Push(OnIsochron(k, x))).Matrix);
        double[] shape0 = OnIsochron(0, ApplyTransposed(forwards, Apply(projector, axis)));

        double multiplier = Dense.Dot(ApplyTransposed(turn, response0), response0) / Dense.Dot(response0, response0);
        (Sign, Exponent) = (multiplier < 0 ? -1 : 1, (logSize + Math.Log(Math.Abs(multiplier))) / orbit.Duration);

        shape0 = Times(1 / SignedLength(Times(shape0, orbit.Scales)), shape0);
        response0 = Times(1 / Dense.Dot(response0, shape0), response0);
        double[] shape1 = shape0;
        Q = Solution.Forwards(slices, ref shape1, -Exponent, OnIsochron);
        I = Solution.Backwards(slices, Times(Sign, response0), -Exponent, AcrossFlow);
        Mismatch = Math.Max(
            Dense.Norm(Add(shape1, -Sign, shape0)) / Dense.Norm(shape0),
            Dense.Norm(Add(I.Starts[0], -1, response0)) / Dense.Norm(response0));
    }

    /// <summary>κ = ln |μ| / T.</summary>
    public double Exponent { get; }

    /// <summary>The multiplier's sign.</summary>
    public int Sign { get; }

    /// <summary>What a turn backwards makes of each unit gradient, less its part along Z: a row for each, and the logarithm of their scale.</summary>
    public (double[] Rows, double LogSize) GradientTurn { get; }

    public Solution Z { get; }

    public Solution Q { get; }

    public Solution I { get; }

    /// <summary>How far q and I are from their starts after a turn, relative to their sizes.</summary>
    public double Mismatch { get; }

    /// <summary>The largest departure of I·q from 1, relative to its terms.</summary>
    public double Drift => I.Starts.Zip(Q.Starts, (i, q) => Math.Abs(Dense.Dot(i, q) - 1) / DotSize(i, q)).Max();

    /// <summary>The last terms on a slice, relative to the solutions' sizes there.</summary>
    public double Roughness(int k) => Math.Max(Z.Tail(k) / Z.Size(k), Math.Max(Q.Tail(k) / Q.Size(k), I.Tail(k) / I.Size(k)));

    /// <summary>The Euclidean length, with the sign of the largest component; of the first, where rounding alone separates two.</summary>
    private static double SignedLength(double[] a) =>
        Math.CopySign(Length(a), Array.Find(a, entry => Math.Abs(entry) >= (1 - 1e-9) * Dense.Norm(a)));

    /// <summary>Takes from a displacement its shift of phase, so that Z·x = 0.</summary>
    private double[] OnIsochron(int k, double[] x) => Add(x, -Dense.Dot(Z.Starts[k], x) / Dense.Dot(Z.Starts[k], slices[k].Field), slices[k].Field);

    /// <summary>Takes from a gradient its part along Z, so that y·F = 0.</summary>
    private double[] AcrossFlow(int k, double[] y) => Add(y, -Dense.Dot(y, slices[k].Field) / Dense.Dot(Z.Starts[k], slices[k].Field), Z.Starts[k]);

    /// <summary>What a turn makes of each unit vector, a row for each, scaled to size 1; and the logarithm of the scale.</summary>
    private (double[] Matrix, double LogSize) Turn(IEnumerable<int> order, Func<int, double[], double[]> carry)
    {
        double[] rows = Dense.Identity(n);
        double logSize = 0;
        foreach (int k in order)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < n; i++)
                carry(k, rows[(i * n)..((i + 1) * n)]).CopyTo(rows, i * n);
            double size = Dense.Norm(rows);
            Dense.Scale(rows, 1 / size);
            logSize += Math.Log(size);
        }

        return (rows, logSize);
    }

    private double[] Dominant(double[] matrix)
    {
        for (int squaring = 0; squaring < Squarings; squaring++)
        {
            double[] square = new double[n * n];
            Dense.Multiply(matrix, matrix, n, square);
            matrix = Times(1 / Dense.Norm(square), square);
        }

        return matrix;
    }
}
