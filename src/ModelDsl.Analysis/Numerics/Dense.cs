using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using ModelDsl.Lanes;
using ModelDsl.Numerics;
using Doubles = System.Numerics.Vector<double>;

namespace ModelDsl.Analysis;

/// <summary>Small row-major matrices on spans, for the loops that must not allocate.</summary>
internal static unsafe class Dense
{
    [MethodImpl(Hot.Inline)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum = Scalar.Fma(a[i], b[i], sum);
        return sum;
    }

    /// <summary>The largest size of an entry; NaN if any is.</summary>
    [MethodImpl(Hot.Inline)]
    public static double Norm(ReadOnlySpan<double> a)
    {
        double largest = 0;
        foreach (double entry in a)
            largest = Math.Max(largest, Math.Abs(entry));
        return largest;
    }

    public static void Scale(Span<double> a, double factor)
    {
        foreach (ref double entry in a)
            entry *= factor;
    }

    public static double[] Identity(int n)
    {
        double[] identity = new double[n * n];
        for (int i = 0; i < n; i++)
            identity[i * n + i] = 1;
        return identity;
    }

    /// <summary>product = a·b, where b has the given count of columns.</summary>
    [MethodImpl(Hot.Kernel)]
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int columns, Span<double> product)
    {
        int inner = b.Length / columns, rows = a.Length / inner;
        product[..(rows * columns)].Clear();
        fixed (double* right = b, result = product)
        {
            for (int i = 0; i < rows; i++)
            {
                for (int k = 0; k < inner; k++)
                    Lu.AddScaled(result + i * columns, a[i * inner + k], right + k * columns, columns);
            }
        }
    }

    /// <summary>The least length that fills whole vectors.</summary>
    [MethodImpl(Hot.Inline)]
    public static int Padded(int length) => (length + Doubles.Count - 1) / Doubles.Count * Doubles.Count;

    /// <summary>The weighted sum of rows, each as long as the result when that is <see cref="Padded"/>.</summary>
    [MethodImpl(Hot.Kernel)]
    public static void Combine(ReadOnlySpan<double> weights, ReadOnlySpan<double> rows, Span<double> result)
    {
        int lanes = Doubles.Count, stride = Padded(result.Length), last = stride - lanes;
        double* sums = stackalloc double[stride];
        fixed (double* first = rows[..(weights.Length * stride)])
        {
            for (int i = 0; i <= last; i += 4 * lanes)
            {
                int j = Math.Min(i + lanes, last), k = Math.Min(j + lanes, last), l = Math.Min(k + lanes, last);
                Doubles a = default, b = default, c = default, d = default;
                double* row = first;
                foreach (double weight in weights)
                {
                    a += weight * Vector.Load(row + i);
                    b += weight * Vector.Load(row + j);
                    c += weight * Vector.Load(row + k);
                    d += weight * Vector.Load(row + l);
                    row += stride;
                }

                a.Store(sums + i);
                b.Store(sums + j);
                c.Store(sums + k);
                d.Store(sums + l);
            }
        }

        new Span<double>(sums, result.Length).CopyTo(result);
    }

    /// <summary>The solution of a·x = b for one or more columns b; not finite if a is singular.</summary>
    public static double[] Solve(ReadOnlySpan<double> a, int n, ReadOnlySpan<double> b)
    {
        double[] x = b.ToArray();
        fixed (double* factors = a.ToArray(), solution = x)
        fixed (int* pivots = new int[n])
        {
            Lu.Factor(factors, n, pivots);
            Lu.Solve(factors, n, pivots, solution, x.Length / n);
        }

        return x;
    }

    /// <summary>The shortest x that comes nearest to a·x = b, with singular values under the cut taken as 0.</summary>
    public static double[] SolveSingular(double[] a, int n, double[] b, double cut)
    {
        var svd = Matrix<double>.Build.DenseOfRowMajor(n, n, a).Svd();
        var along = svd.U.TransposeThisAndMultiply(CreateVector.Dense(b));
        return svd.VT.TransposeThisAndMultiply(along.MapIndexed((i, value) => svd.S[i] > cut ? value / svd.S[i] : 0)).ToArray();
    }

    /// <summary>ln |det a| and the determinant's sign. The matrix is overwritten.</summary>
    public static (double Log, int Sign) Determinant(Span<double> a, int n)
    {
        int* pivots = stackalloc int[n];
        fixed (double* factors = a)
            Lu.Factor(factors, n, pivots);
        (double log, int sign) = (0, 1);
        for (int i = 0; i < n; i++)
        {
            log -= Math.Log(Math.Abs(a[i * n + i]));
            sign *= a[i * n + i] < 0 != (pivots[i] != i) ? -1 : 1;
        }

        return (double.IsNaN(log) ? double.NegativeInfinity : log, sign);
    }

    public static Complex[] Eigenvalues(double[] a, int n) =>
        n == 1 ? [a[0]] : Matrix<double>.Build.DenseOfRowMajor(n, n, a).Evd(Symmetricity.Asymmetric).EigenValues.ToArray();

    /// <summary>
    /// A similar matrix whose rows and columns are of like size, so that its eigenvalues do not depend on the units
    /// (Osborne).
    /// </summary>
    public static double[] Balanced(double[] a, int n)
    {
        const int sweeps = 20;
        double[] b = [.. a];
        for (int visit = 0; visit < sweeps * n; visit++)
        {
            (int i, double row, double column) = (visit % n, 0, 0);
            for (int j = 0; j < n; j++)
                (row, column) = j == i ? (row, column) : (row + Math.Abs(b[i * n + j]), column + Math.Abs(b[j * n + i]));

            // If either is empty, the diagonal entry is an eigenvalue whatever the other holds.
            (double down, double up) = row > 0 && column > 0 ? (Math.Sqrt(column / row), Math.Sqrt(row / column)) : (0, 0);
            for (int j = 0; j < n; j++)
                (b[i * n + j], b[j * n + i]) = j == i ? (b[i * n + i], b[i * n + i]) : (b[i * n + j] * down, b[j * n + i] * up);
        }

        return b;
    }
}
