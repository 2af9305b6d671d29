namespace ModelDsl.Analysis;

/// <summary>The limit of a function at 0 from above and its slope there, from a Chebyshev series on as wide an interval as it is smooth on.</summary>
/// <remarks>The value is NaN if the function has none there. The errors are estimates.</remarks>
internal readonly record struct EndFit(double Value, double Slope, double ValueError, double SlopeError)
{
    private const int Nodes = 15, Narrowings = 14;

    /// <param name="function">Gives the values at several places at once.</param>
    /// <param name="noise">The absolute error of its values.</param>
    /// <param name="width">The widest interval to try.</param>
    /// <param name="probe">A place very near 0 at which the series must hold too, so that no corner hides before its first node.</param>
    public static EndFit Of(Func<double[], double[]> function, double noise, double width, double? probe = null)
    {
        var best = new EndFit(double.NaN, double.NaN, double.PositiveInfinity, double.PositiveInfinity);
        double[] series = new double[Nodes], slope = new double[Nodes];
        for (int narrowing = 0; narrowing < Narrowings && noise / width < best.SlopeError; narrowing++, width /= 4)
        {
            double[] places = Vectors.Make(Nodes, j => width * Chebyshev.Node(j, Nodes));
            double[] values = function(probe is null ? places : [.. places, probe.Value]);
            Chebyshev.Interpolate(values.AsSpan(0, Nodes), series);
            double floor = noise + 4e-16 * Dense.Norm(values), miss = probe is null ? 0 : Math.Abs(Chebyshev.At(series, probe.Value / width) - values[^1]);
            double error = Math.Max(Dense.Norm(series.AsSpan(^3)), floor);
            if (miss > 30 * error)
                continue;

            // Terms that are only noise would cost the slope the square of their order.
            int count = Nodes;
            while (count > 2 && Math.Abs(series[count - 1]) < Math.Max(floor / 300, 1e-16 * Dense.Norm(values)))
                count--;
            Chebyshev.Differentiate(series.AsSpan(0, count), slope);
            var fit = new EndFit(Chebyshev.At(series.AsSpan(0, count), 0), Chebyshev.At(slope.AsSpan(0, count), 0) / width, 4 * error, Nodes * Nodes * error / width);
            best = fit.SlopeError < best.SlopeError ? fit : best;
            if (error <= 4 * floor)
                break;
        }

        return best;
    }
}
