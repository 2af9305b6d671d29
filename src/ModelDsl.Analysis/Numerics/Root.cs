namespace ModelDsl.Analysis;

/// <summary>Finds where a function changes sign.</summary>
internal static class Root
{
    /// <summary>The point between a and b where f passes from above 0 to not above, or back. It may jump there.</summary>
    /// <remarks>The Illinois method, with every third step a bisection so that the bracket always closes.</remarks>
    public static double Between(Func<double, double> f, double a, double b)
    {
        double fa = f(a), fb = f(b), resolution = 4e-16 * Math.Max(Math.Abs(a), Math.Abs(b));
        if (fa > 0 == fb > 0)
            return Math.Abs(fa) < Math.Abs(fb) ? a : b;

        for (int iteration = 1; iteration < 200 && Math.Abs(b - a) > 2 * resolution; iteration++)
        {
            double x = b - fb * (b - a) / (fb - fa);
            if (iteration % 3 == 0 || double.IsNaN(x))
                x = (a + b) / 2;
            x = Math.Clamp(x, Math.Min(a, b) + resolution / 2, Math.Max(a, b) - resolution / 2);

            double fx = f(x);
            (a, fa) = fx > 0 == fb > 0 ? (a, fa / 2) : (b, fb);
            (b, fb) = (x, fx);
        }

        return (a + b) / 2;
    }
}
