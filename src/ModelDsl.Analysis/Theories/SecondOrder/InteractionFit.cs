namespace ModelDsl.Analysis;

/// <summary>Fits H2 to H6 as curves of the lag. They share their nodes, so most lags are averaged once for all five.</summary>
internal static class InteractionFit
{
    /// <summary>
    /// The end of a blow-up is left out of the averages. The integrand there, and its slope by the lag, are taken to be at
    /// most this many times the functions' sizes.
    /// </summary>
    private const double BlowUpWeight = 100;

    /// <summary>H1 to H6.</summary>
    public static PeriodicCurve[] Of(Isostable isostable, Interaction first, Work work)
    {
        var terms = new SecondOrderTerms(isostable, first.Bound);
        var pulses = new SecondOrderPulses(isostable, first.Bound);
        var known = new Dictionary<double, Averages>();
        Averages At(double lag)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            if (!known.TryGetValue(lag, out Averages sum))
            {
                sum = terms.At(lag);
                sum.Add(1, pulses.At(lag));
                known[lag] = sum;
            }

            return sum;
        }

        double tolerance = Math.Max(10 * isostable.Response.Cycle.Tolerance, 1e-12);
        Averages sizes = Sizes(isostable, first, At), allowed = default;
        allowed.Add(100 * tolerance, sizes);
        allowed[..].CopyTo(terms.Allowed);
        known.Clear();
        Averages noise = default;
        foreach (double lag in Correlation.Probes)
        {
            At(lag);
            noise.Add(1, new Averages(terms.Noise));
        }

        double[] own = [.. isostable.Track.CornerPhases], sent = [.. own, .. pulses.Sendings.Select(pulse => pulse.Phase)];
        double[] corners = [.. first.H.Corners, .. Correlation.Lags(own, sent)];
        double relativeError = isostable.Error + BlowUpWeight * isostable.Delays.Sum(delay => delay.Event.IsCorner ? delay.Blur : 0);
        PeriodicCurve Fit(int i)
        {
            // Over two cycles, whatever holds one factor that flips averages to 0.
            if (isostable.Flips && i <= 3)
                return PeriodicCurve.Constant(0);

            // Each function needs fewer new lags than the one before.
            Work part = work.Part(1 - 1.0 / (i * i), 1 - 1.0 / ((i + 1) * (i + 1)));
            double error = tolerance * sizes[i] + noise[i];
            PeriodicCurve curve = CurveFit.Of(lag => At(lag)[i], corners, first.H.Breaks.ToArray(), error, tolerance, part);
            return curve.WithError(curve.Error + relativeError * Math.Max(sizes[i], curve.Size));
        }

        return [first.H, .. Enumerable.Range(1, Averages.Count - 1).Select(Fit)];
    }

    /// <summary>The size against which each function's error is held. One that vanishes takes it from H1 and the size of q.</summary>
    private static Averages Sizes(Isostable isostable, Interaction first, Func<double, Averages> at)
    {
        Averages sizes = default;
        foreach (Averages probe in Correlation.Probes.Select(at))
        {
            for (int i = 0; i < Averages.Count; i++)
                sizes[i] = Math.Max(sizes[i], Math.Abs(probe[i]));
        }

        LimitCycle cycle = isostable.Response.Cycle;
        double shape = Dense.Norm(Vectors.Over(isostable.Eigenfunction.Select(q => Math.Abs(q.Mean) + Math.Abs(q[0.5])).ToArray(), cycle.Orbit.Scales));
        double floor = 0.1 * Math.Max(first.H.Size, first.H.Error / isostable.Response.Error), rate = floor / cycle.Period;
        sizes.Add(1, new Averages((floor, floor * shape, floor * shape), (rate / shape, rate, rate)));
        return sizes;
    }
}
