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
            for (int i = k + 1; i < n; i++)
            {
                if (Math.Abs(a[i * n + k]) > Math.Abs(a[best * n + k]))
                    best = i;
            }

            Swap(a + k * n, a + (pivots[k] = best) * n, n);
            double reciprocal = a[k * n + k] = 1 / a[k * n + k];
            for (int i = k + 1; i < n; i++)
            {
                double factor = a[i * n + k] *= reciprocal;
                if (factor != 0)
                    AddScaled(a + i * n + k + 1, -factor, a + k * n + k + 1, n - k - 1);
            }
        }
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
            for (int j = 0; j < i; j++)
                AddScaled(b + i * columns, -a[i * n + j], b + j * columns, columns);
        }

        for (int i = n - 1; i >= 0; i--)
        {
            for (int j = n - 1; j > i; j--)
                AddScaled(b + i * columns, -a[i * n + j], b + j * columns, columns);
            for (int j = 0; j < columns; j++)
                b[i * columns + j] *= a[i * n + i];
        }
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
    private static void Swap<T>(T* first, T* second, int length)
        where T : unmanaged
    {
        for (int j = 0; first != second && j < length; j++)
            (first[j], second[j]) = (second[j], first[j]);
    }
}
