namespace ModelDsl.Analysis;

/// <summary>A function's value at a point, with whatever else was learnt there.</summary>
internal readonly record struct Sample<T>(double X, double Y, T Data);

/// <summary>How much a function's values say of where its root lies.</summary>
internal enum Regularity
{
    /// <summary>It is smooth, so a small value is a near root.</summary>
    Smooth,

    /// <summary>It may jump through zero, so the bracket itself must close.</summary>
    Rough,
}

/// <summary>Finds where a function passes from above 0 to not above, or back.</summary>
/// <remarks>
/// Regula falsi, with the weights of Anderson and Björck (1973, BIT 13, 253) against an end that stays fixed.
/// Every few steps one is a bisection, so the bracket always closes.
/// </remarks>
internal static class Root
{
    private const int MostSteps = 200;

    /// <summary>Doubles resolve a bracket to about this part of its ends.</summary>
    private const double Rounding = 8e-16;

    /// <summary>The first two secants are too crude to stop on, unless the value is as small as this.</summary>
    private const double Vanished = 1e-13;

    /// <summary>The smaller part of a golden section.</summary>
    private const double Golden = 0.381966011250105;

    /// <summary>The root between a and b, to full precision. If f has one sign at both, the end where it is smaller.</summary>
    public static double Between(Func<double, double> f, double a, double b)
    {
        Sample<bool> first = new(a, f(a), false), second = new(b, f(b), false);
        if (first.Y > 0 == second.Y > 0)
            return Nearer(first, second).X;

        Sample<bool>? Probe(Sample<bool> from, Sample<bool> to, double fraction)
        {
            double x = from.X + fraction * (to.X - from.X);
            return new(x, f(x), false);
        }

        (first, second) = Narrow(first, second, Probe, Rounding * Math.Max(Math.Abs(a), Math.Abs(b)), Regularity.Rough);
        return (first.X + second.X) / 2;
    }

    /// <summary>Narrows a bracket of a root, for a function that is costly or may have no value.</summary>
    /// <param name="a">One end.</param>
    /// <param name="b">The other, of the other sign.</param>
    /// <param name="probe">Evaluates a fraction of the way from one sample to another. Null ends the search.</param>
    /// <param name="resolution">The distance in X that is near enough.</param>
    /// <param name="regularity">What may be assumed of the function.</param>
    /// <param name="mostSteps">The most probes.</param>
    /// <returns>The bracket, with the latest sample second.</returns>
    public static (Sample<T> Older, Sample<T> Latest) Narrow<T>(
        Sample<T> a, Sample<T> b, Func<Sample<T>, Sample<T>, double, Sample<T>?> probe,
        double resolution, Regularity regularity, int mostSteps = MostSteps)
    {
        int bisectsEvery = regularity == Regularity.Smooth ? 6 : 3;
        double weight = 1;
        for (int step = 1; step <= mostSteps; step++)
        {
            double width = Math.Abs(b.X - a.X);
            bool isNear = Math.Abs(b.Y / (b.Y - a.Y)) * width <= resolution && (step > 2 || Math.Abs(b.Y) < Vanished);
            if (width <= resolution || (regularity == Regularity.Smooth && isNear))
                break;

            double fraction = b.Y / (b.Y - weight * a.Y);
            if (step % bisectsEvery == 0 || double.IsNaN(fraction))
                fraction = 0.5;

            // A probe on top of an end would learn nothing.
            double least = resolution / width / 4;
            if (probe(b, a, Math.Clamp(fraction, least, 1 - least)) is not { } next)
                break;

            double shrunk = next.Y / b.Y;
            if (next.Y > 0 != b.Y > 0)
                (a, weight) = (b, 1);
            else
                weight *= shrunk < 1 ? 1 - shrunk : 0.5;
            b = next;
        }

        return (a, b);
    }

    /// <summary>The last point at which a condition holds and the first at which it does not, by bisection.</summary>
    /// <param name="inside">A place where it holds, and the point there.</param>
    /// <param name="outside">One where it does not.</param>
    /// <param name="halfway">The point at the place halfway between two points. Null ends the search.</param>
    /// <param name="holds">The condition.</param>
    /// <param name="resolution">The distance between places that is near enough.</param>
    public static (T Inside, T Outside) Border<T>(
        (double X, T Point) inside, (double X, T Point) outside, Func<double, T, T, T?> halfway, Func<T, bool> holds, double resolution)
        where T : class
    {
        for (int step = 0; step < MostSteps && Math.Abs(outside.X - inside.X) > resolution; step++)
        {
            double x = (inside.X + outside.X) / 2;
            if (halfway(x, inside.Point, outside.Point) is not { } point)
                break;
            (holds(point) ? ref inside : ref outside) = (x, point);
        }

        return (inside.Point, outside.Point);
    }

    /// <summary>Two roots may hide between samples of one sign. This seeks the other sign at the bottom of a dip.</summary>
    /// <remarks>A smooth dip is searched by parabolas, and left once it is too shallow. A rough one is searched by golden sections.</remarks>
    /// <param name="a">One side.</param>
    /// <param name="b">The middle. There is a dip only if this is nearer to 0 than both sides.</param>
    /// <param name="c">The other side.</param>
    /// <param name="probe">Evaluates at a place, given the lowest sample so far. Null ends the search.</param>
    /// <param name="regularity">What may be assumed of the function.</param>
    /// <param name="mostSteps">The most probes.</param>
    /// <returns>A sample of the other sign; null if none is found.</returns>
    public static Sample<T>? InDip<T>(
        Sample<T> a, Sample<T> b, Sample<T> c, Func<double, Sample<T>, Sample<T>?> probe, Regularity regularity, int mostSteps)
    {
        if (!(a.Y / b.Y > 1 && c.Y / b.Y > 1))
            return null;
        for (int step = 0; step < mostSteps; step++)
        {
            (double toA, double toC) = (a.X - b.X, c.X - b.X);
            (double p, double q) = (toA * (c.Y - b.Y), toC * (a.Y - b.Y));
            bool isSmooth = regularity == Regularity.Smooth, isShallow = Math.Max(a.Y / b.Y, c.Y / b.Y) <= 2;
            double offset = isSmooth ? (toA * p - toC * q) / (2 * (p - q)) : Golden * double.MaxMagnitude(toA, toC);
            if ((isSmooth && isShallow) || !((offset - toA) * (offset - toC) < 0) || probe(b.X + offset, b) is not { } next)
                return null;
            if (next.Y / b.Y < 0)
                return next;

            // With a on the probe's side, the lower of b and the probe is the new middle.
            if (offset * toA <= 0)
                (a, c) = (c, a);
            (a, b, c) = next.Y / b.Y < 1 ? (a, next, b) : (next, b, c);
        }

        return null;
    }

    /// <summary>The sample whose value is nearer to 0.</summary>
    public static Sample<T> Nearer<T>(Sample<T> a, Sample<T> b) => Math.Abs(a.Y) < Math.Abs(b.Y) ? a : b;
}
