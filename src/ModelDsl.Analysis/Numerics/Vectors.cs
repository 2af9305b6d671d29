namespace ModelDsl.Analysis;

/// <summary>Arithmetic that returns new vectors, so that a formula can be written as it reads. Matrices are square and row-major.</summary>
internal static class Vectors
{
    /// <summary>a + factor·b.</summary>
    public static double[] Add(double[] a, double factor, double[] b) => Make(a.Length, i => a[i] + factor * b[i]);

    public static double[] Times(double factor, double[] a) => Make(a.Length, i => factor * a[i]);

    public static double[] Times(double[] a, double[] scales) => Make(a.Length, i => a[i] * scales[i]);

    public static double[] Over(double[] a, double[] scales) => Make(a.Length, i => a[i] / scales[i]);

    public static double[] Unit(int n, int axis, double sign = 1) => Make(n, i => i == axis ? sign : 0);

    /// <summary>The Euclidean length.</summary>
    public static double Length(double[] a) => Math.Sqrt(Dense.Dot(a, a));

    /// <summary>The sum of the sizes of a·b's terms, against which its rounding is measured.</summary>
    public static double DotSize(double[] a, double[] b) => Chebyshev.Bound(Times(a, b));

    public static double[] Apply(ReadOnlySpan<double> matrix, double[] a)
    {
        double[] product = new double[a.Length];
        for (int i = 0; i < a.Length; i++)
            product[i] = Dense.Dot(a, matrix.Slice(i * a.Length, a.Length));
        return product;
    }

    public static double[] ApplyTransposed(ReadOnlySpan<double> matrix, double[] a)
    {
        double[] product = new double[a.Length];
        Dense.Multiply(a, matrix[..(a.Length * a.Length)], a.Length, product);
        return product;
    }

    public static double[] Make(int n, Func<int, double> entry)
    {
        double[] vector = new double[n];
        for (int i = 0; i < n; i++)
            vector[i] = entry(i);
        return vector;
    }
}
