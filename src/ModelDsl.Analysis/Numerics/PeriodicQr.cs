using System.Numerics;
using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>The eigenvalues of a long product of matrices, each to its own relative accuracy, without forming the product.</summary>
/// <remarks>
/// An orthonormal frame is carried round the factors, Aₖ Qₖ = Qₖ₊₁ Rₖ, until it returns to itself but for blocks of
/// eigenvalues of like size. Each block's eigenvalues come from the product of its own part of the triangles.
/// </remarks>
internal sealed class PeriodicQr
{
    private const int FewestSweeps = 4, MostSweeps = 14;

    /// <summary>A very long product stops once this many factors are swept, and is left with larger blocks.</summary>
    private const int MostFactors = 200_000;

    private readonly int n, count;
    private readonly double[] frame, image, bounds, triangles;

    /// <summary>The vectors left in the frame. A singular factor takes some away, and each is an eigenvalue 0.</summary>
    private int rank;

    private PeriodicQr(int n, int count)
    {
        (this.n, this.count, rank) = (n, count, n);
        (frame, image, bounds, triangles) = (Dense.Identity(n), new double[n * n], new double[n], new double[count * n * n]);
    }

    /// <summary>Each eigenvalue's log modulus and its direction in the complex plane, by falling modulus. The log is NaN if unresolved.</summary>
    public static List<(double Log, Complex Direction)> Eigenvalues(ReadOnlySpan<double> factors, int n)
    {
        var iteration = new PeriodicQr(n, factors.Length / (n * n));
        int sweeps = Math.Clamp(MostFactors / iteration.count, FewestSweeps, MostSweeps);
        for (int sweep = 1; ; sweep++)
        {
            double[] start = [.. iteration.frame];
            int rank = iteration.rank;
            iteration.Sweep(factors);
            if (iteration.rank == rank && iteration.Read(start, isLast: sweep >= sweeps) is { } eigenvalues)
                return eigenvalues;
        }
    }

    [MethodImpl(Hot.Kernel)]
    private void Sweep(ReadOnlySpan<double> factors)
    {
        Array.Clear(triangles);
        for (int k = 0; k < count; k++)
        {
            ReadOnlySpan<double> factor = factors.Slice(k * n * n, n * n);
            Span<double> triangle = triangles.AsSpan(k * n * n, n * n);
            int kept = 0;
            for (int j = 0; j < rank; j++)
            {
                Span<double> vector = image.AsSpan(kept * n, n);
                for (int i = 0; i < n; i++)
                {
                    (double sum, double bound) = (0, 0);
                    for (int c = 0; c < n; c++)
                    {
                        double term = factor[i * n + c] * frame[j * n + c];
                        (sum, bound) = (sum + term, bound + Math.Abs(term));
                    }

                    (vector[i], bounds[i]) = (sum, bound);
                }

                kept += Orthonormalise(vector, kept, triangle) ? 1 : 0;
            }

            rank = kept;
            image.AsSpan().CopyTo(frame);
        }
    }

    /// <summary>Gram-Schmidt, twice over. False if nothing but rounding is left, judged row by row so that a tiny row still counts.</summary>
    [MethodImpl(Hot.Inline)]
    private bool Orthonormalise(Span<double> vector, int column, Span<double> triangle)
    {
        for (int pass = 0; pass < 2; pass++)
        {
            for (int earlier = 0; earlier < column; earlier++)
            {
                ReadOnlySpan<double> unit = image.AsSpan(earlier * n, n);
                double along = Dense.Dot(unit, vector);
                triangle[earlier * n + column] += along;
                for (int i = 0; i < n; i++)
                {
                    vector[i] -= along * unit[i];
                    bounds[i] += Math.Abs(along * unit[i]);
                }
            }
        }

        bool isLeft = false;
        for (int i = 0; i < n; i++)
            isLeft |= Math.Abs(vector[i]) > 1e-14 * bounds[i];
        double length = triangle[column * n + column] = Math.Sqrt(Dense.Dot(vector, vector));
        if (!isLeft || length == 0)
            return false;
        for (int i = 0; i < n; i++)
            vector[i] /= length;
        return true;
    }

    /// <summary>The eigenvalues, or null if a block still holds some of very different sizes.</summary>
    private List<(double Log, Complex Direction)>? Read(double[] start, bool isLast)
    {
        double Overlap(int before, int after) => Dense.Dot(start.AsSpan(before * n, n), frame.AsSpan(after * n, n));
        double[] turn = Vectors.Make(rank * rank, i => Overlap(i / rank, i % rank));

        // Every factor adds its rounding to the frame.
        double noise = Math.Max(1e-12, 1e-15 * count);
        var eigenvalues = new List<(double Log, Complex Direction)>();
        for (int first = 0, end = 1; first < rank; first = end++)
        {
            for (int column = first; column < end; column++)
            {
                for (int row = end; row < rank; row++)
                    end = Math.Abs(turn[row * rank + column]) > noise ? row + 1 : end;
            }

            (double[] block, double log) = Block(turn, first, end - first);
            foreach (Complex value in Dense.Eigenvalues(block, end - first))
            {
                if (value.Magnitude < 1e-3 && !isLast)
                    return null;
                eigenvalues.Add(value.Magnitude < 1e-11 ? (double.NaN, 0) : (log + Math.Log(value.Magnitude), value / value.Magnitude));
            }
        }

        eigenvalues.AddRange(Enumerable.Repeat((double.NegativeInfinity, Complex.One), n - rank));
        return [.. eigenvalues.OrderByDescending(value => value.Log).ThenByDescending(value => value.Direction.Imaginary)];
    }

    /// <summary>A diagonal block of the whole product in the starting frame, as a matrix of size 1 and the log of its scale.</summary>
    [MethodImpl(Hot.Kernel)]
    private (double[] Matrix, double Log) Block(double[] turn, int first, int size)
    {
        double[] product = Dense.Identity(size), next = new double[size * size], part = new double[size * size];
        double log = 0;
        for (int k = 0; k <= count; k++)
        {
            for (int i = 0; i < size; i++)
            {
                ReadOnlySpan<double> row = k < count ? triangles.AsSpan((k * n + first + i) * n) : turn.AsSpan((first + i) * rank);
                row.Slice(first, size).CopyTo(part.AsSpan(i * size));
            }

            Dense.Multiply(part, product, size, next);
            (product, next) = (next, product);
            if (Dense.Norm(product) is var norm && norm > 0 && (k == count || norm is < 1e-50 or > 1e50))
            {
                Dense.Scale(product, 1 / norm);
                log += Math.Log(norm);
            }
        }

        return (product, log);
    }
}
