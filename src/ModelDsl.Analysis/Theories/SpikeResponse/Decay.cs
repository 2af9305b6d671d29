namespace ModelDsl.Analysis;

/// <summary>Convolutions of decaying exponentials, accurate where their rates meet.</summary>
internal static class Decay
{
    /// <summary>1 − exp(−x).</summary>
    public static double Lost(double x) => x < 0.5 ? 2 * Math.Exp(-x / 2) * Math.Sinh(x / 2) : 1 - Math.Exp(-x);

    /// <summary>exp(−pt) ∗ exp(−qt) = (exp(−pt) − exp(−qt)) / (q − p).</summary>
    public static double Through(double p, double q, double t) => Math.Exp(-Math.Min(p, q) * t) * (p == q ? t : Lost(Math.Abs(q - p) * t) / Math.Abs(q - p));

    /// <summary>exp(−pt) ∗ exp(−qt) ∗ exp(−rt), for rates in rising order.</summary>
    public static double Through(double p, double q, double r, double t)
    {
        (double x, double y) = ((q - p) * t, (r - p) * t);
        if (y > 0.5)
            return (Through(p, q, t) - Through(q, r, t)) / (r - p);

        // The series Σ (−1)ⁿ (xⁿ + xⁿ⁻¹y + … + yⁿ) / (n + 2)!.
        double sum = 0.5, powers = 1, power = 1, factor = 0.5;
        for (int n = 1; n < 16; n++)
        {
            power *= x;
            powers = powers * y + power;
            factor /= -(n + 2);
            sum += factor * powers;
        }

        return t * t * Math.Exp(-p * t) * sum;
    }
}
