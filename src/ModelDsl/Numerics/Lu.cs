using System.Numerics;
using System.Runtime.CompilerServices;
using ModelDsl.Lanes;

namespace ModelDsl.Numerics;

/// <summary>LU factors with partial pivoting, in place and without allocation. Matrices are row-major.</summary>
/// <remarks>The diagonal holds the pivots' reciprocals. A singular matrix gives solutions that are not finite.</remarks>
internal static unsafe class Lu
{
    [MethodImpl(Hot.Kernel)]
    public static void Factor(double* a, int n, int* pivots)
    {
        for (int k = 0; k < n; k++)
        {
            int best = k;
            double largest = Math.Abs(a[k * n + k]);
            for (int i = k + 1; i < n; i++)
            {
                if (Math.Abs(a[i * n + k]) > largest)
                    (best, largest) = (i, Math.Abs(a[i * n + k]));
            }

            double* pivot = a + k * n;
            Swap(pivot, a + (pivots[k] = best) * n, n);
            double reciprocal = pivot[k] = 1 / pivot[k];
            for (double* row = pivot + n, end = a + n * n; row < end; row += n)
            {
                double factor = row[k] *= reciprocal;
                if (factor != 0)
                    Eliminate(row, -factor, pivot, k + 1, n);
            }
        }
    }

    /// <summary>Whether a factored matrix has a negative determinant.</summary>
    [MethodImpl(Hot.Inline)]
    public static bool IsNegative(double* factors, int n, int* pivots)
    {
        bool isNegative = false;
        for (int k = 0; k < n; k++)
            isNegative ^= (pivots[k] != k) ^ (factors[k * n + k] < 0);
        return isNegative;
    }

    [MethodImpl(Hot.Kernel)]
    public static void Factor(Complex* a, int n, int* pivots)
    {
        for (int k = 0; k < n; k++)
        {
            int best = k;
            for (int i = k + 1; i < n; i++)
            {
                if (Size(a[i * n + k]) > Size(a[best * n + k]))
                    best = i;
            }

            Swap(a + k * n, a + (pivots[k] = best) * n, n);
            Complex reciprocal = a[k * n + k] = Complex.One / a[k * n + k];
            for (int i = k + 1; i < n; i++)
            {
                Complex factor = a[i * n + k] *= reciprocal;
                if (Size(factor) == 0)
                    continue;
                for (int j = k + 1; j < n; j++)
                    a[i * n + j] -= factor * a[k * n + j];
            }
        }

        static double Size(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);
    }

    /// <summary>Overwrites one right-hand side with its solution.</summary>
    [MethodImpl(Hot.Kernel)]
    public static void Solve<T>(T* a, int n, int* pivots, T* b)
        where T : unmanaged, INumberBase<T>
    {
        for (int i = 0; i < n; i++)
        {
            T sum = b[pivots[i]];
            b[pivots[i]] = b[i];
            for (int j = 0; j < i; j++)
                sum -= a[i * n + j] * b[j];
            b[i] = sum;
        }

        for (int i = n - 1; i >= 0; i--)
        {
            T sum = b[i];
            for (int j = n - 1; j > i; j--)
                sum -= a[i * n + j] * b[j];
            b[i] = sum * a[i * n + i];
        }
    }

    /// <summary>Overwrites an n × columns matrix of right-hand sides with its solution.</summary>
    [MethodImpl(Hot.Kernel)]
    public static void Solve(double* a, int n, int* pivots, double* b, int columns)
    {
        for (int i = 0; i < n; i++)
        {
            Swap(b + i * columns, b + pivots[i] * columns, columns);
            AddCombination(b + i * columns, -1, a + i * n, b, i, columns);
        }

        for (int i = n - 1; i >= 0; i--)
        {
            double* row = b + i * columns;
            AddCombination(row, -1, a + i * n + i + 1, row + columns, n - 1 - i, columns);
            Scale(row, a[i * n + i], columns);
        }
    }

    /// <summary>y += factor · Σ weightsⱼ · rowsⱼ, with the sums kept in registers.</summary>
    [MethodImpl(Hot.Inline)]
    public static void AddCombination(double* y, double factor, double* weights, double* rows, nint count, nint length)
    {
        nint c = 0;
        for (; c + Lanes256.Count <= length; c += Lanes256.Count)
            AddCombination((Lanes256*)(y + c), factor, weights, rows + c, count, length);
        for (; c < length; c++)
            AddCombination((Scalar*)(y + c), factor, weights, rows + c, count, length);
    }

    /// <summary>y += factor · x.</summary>
    [MethodImpl(Hot.Inline)]
    public static void AddScaled(double* y, double factor, double* x, int length)
    {
        int j = 0;
        for (; j <= length - Vector<double>.Count; j += Vector<double>.Count)
            (Vector.Load(y + j) + factor * Vector.Load(x + j)).Store(y + j);
        for (; j < length; j++)
            y[j] = Scalar.Fma(factor, x[j], y[j]);
    }

    [MethodImpl(Hot.Inline)]
    private static void AddCombination<V>(V* y, double factor, double* weights, double* rows, nint count, nint length)
        where V : unmanaged, INumbers<V>
    {
        V sum = V.Of(0);
        for (nint j = 0; j < count; j++, rows += length)
            sum = V.Fma(V.Of(weights[j]), *(V*)rows, sum);
        *y = V.Fma(V.Of(factor), sum, *y);
    }

    [MethodImpl(Hot.Inline)]
    private static void Scale(double* y, double factor, nint length)
    {
        nint c = 0;
        for (; c + Lanes256.Count <= length; c += Lanes256.Count)
            *(Lanes256*)(y + c) *= Lanes256.Of(factor);
        for (; c < length; c++)
            y[c] *= factor;
    }

    /// <summary>row += factor · pivot from a column on. The vectors are counted from the end, so each pass reads them as the last one wrote them.</summary>
    [MethodImpl(Hot.Inline)]
    private static void Eliminate(double* row, double factor, double* pivot, nint first, nint end)
    {
        Lanes256 factors = Lanes256.Of(factor);
        for (; end - Lanes256.Count >= first; end -= Lanes256.Count)
        {
            var part = (Lanes256*)(row + end) - 1;
            *part = Lanes256.Fma(factors, ((Lanes256*)(pivot + end))[-1], *part);
        }

        while (end-- > first)
            row[end] = Scalar.Fma(factor, pivot[end], row[end]);
    }

    [MethodImpl(Hot.Inline)]
    private static void Swap<T>(T* first, T* second, int length)
        where T : unmanaged
    {
        for (int j = 0; first != second && j < length; j++)
            (first[j], second[j]) = (second[j], first[j]);
    }
}
