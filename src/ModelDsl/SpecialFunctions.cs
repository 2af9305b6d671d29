namespace ModelDsl;

/// <summary>Functions that <see cref="Math"/> lacks and that a model's equations may use.</summary>
public static class SpecialFunctions
{
    /// <summary>Below this the series is used, and above it the continued fraction, so that neither subtracts near-equal numbers.</summary>
    private const double Seam = 1;

    private static readonly double RootPi = Math.Sqrt(Math.PI);

    /// <summary>The error function, (2/√π) ∫₀ˣ exp(−u²) du.</summary>
    public static double Erf(double x) => Math.Abs(x) < Seam ? Series(x) : Math.CopySign(1 - Tail(Math.Abs(x)), x);

    /// <summary>1 − erf x, accurate far into its tail.</summary>
    public static double Erfc(double x) => x >= Seam ? Tail(x) : 1 - Erf(x);

    /// <summary>erf x = (2x/√π) Σ (−x²)ⁿ / (n! (2n + 1)).</summary>
    private static double Series(double x)
    {
        double sum = 0;
        for (int n = 19; n >= 0; n--)
            sum = 1.0 / (2 * n + 1) - x * x / (n + 1) * sum;
        return 2 * x / RootPi * sum;
    }

    /// <summary>erfc x = (exp(−x²)/√π) / (x + ½/(x + 1/(x + ³⁄₂/(x + ...)))).</summary>
    private static double Tail(double x)
    {
        double fraction = x;
        for (int n = 12 + (x < 30 ? (int)(220 / (x * x)) : 0); n > 0; n--)
            fraction = x + 0.5 * n / fraction;
        return Math.Exp(-x * x) / (RootPi * fraction);
    }
}
