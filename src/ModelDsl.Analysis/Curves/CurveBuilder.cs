namespace ModelDsl.Analysis;

/// <summary>Puts a curve together piece by piece, from phase 0 to 1.</summary>
internal sealed class CurveBuilder
{
    private readonly List<double> breaks = [0], terms = [], ends = [];
    private readonly List<int> offsets = [0];
    private readonly List<bool> corners = [];
    private bool cornerIsPending;

    public int Count => ends.Count;

    /// <summary>Adds a Chebyshev series that reaches from the last piece's end to a phase.</summary>
    public void Add(double end, ReadOnlySpan<double> series, bool startsAtCorner)
    {
        cornerIsPending |= startsAtCorner;
        end = Math.Min(end, 1);
        if (end <= breaks[^1])
        {
            // The last steps of a blow-up are narrower than rounding, yet they hold the limit at the reset.
            if (!cornerIsPending && Count > 0)
                ends[^1] = Chebyshev.At(series, 1);
            return;
        }

        breaks.Add(end);
        terms.AddRange(series);
        offsets.Add(terms.Count);
        ends.Add(Chebyshev.At(series, 1));
        corners.Add(cornerIsPending);
        cornerIsPending = false;
    }

    public PeriodicCurve Build(double error)
    {
        breaks[^1] = 1;
        corners[0] |= cornerIsPending;
        return new PeriodicCurve([.. breaks], [.. offsets], [.. terms], [.. ends], [.. corners], error);
    }
}
