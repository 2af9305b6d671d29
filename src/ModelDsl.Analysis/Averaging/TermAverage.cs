using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>The continuous terms' part of H, the mean of Z(θ)·G(X(θ), X(θ + φ)).</summary>
/// <remarks>Quadrature, split wherever the integrand is not smooth, checks the quicker methods and serves where they do not.</remarks>
internal sealed class TermAverage : LagAverage
{
    /// <summary>How many recorded steps a panel starts with. Panels follow the steps so that no spike falls between nodes.</summary>
    private const int StepsPerPanel = 6;

    /// <summary>Correlations this many times their error away from the quadrature have missed a part of the coupling.</summary>
    private const double LargestMiss = 1000;

    /// <summary>The shares of the work that are done once the coupling is separated, and once the correlations are set up.</summary>
    private const double Separated = 0.4, Correlated = 0.7;

    private static readonly double SomeLag = Correlation.Probes[1], OtherLag = Correlation.Probes[2];

    private readonly double[] selfPanels, otherPanels;

    private TermAverage(PhaseResponse response, BoundCoupling coupling)
        : base(response, coupling, points: 15, count: 1) =>
        (selfPanels, otherPanels) = (Panels(response.Track), Panels(response.Cycle.Track));

    public static PeriodicCurve Of(PhaseResponse response, BoundCoupling coupling, Work work)
    {
        if (coupling.Layout.Targets.Length == 0)
            return PeriodicCurve.Constant(0);

        var average = new TermAverage(response, coupling);
        double tolerance = Math.Max(response.Cycle.Tolerance, 1e-13);
        (double size, double localSize) = new TermSize(response, coupling).Measure(average.selfPanels, average.otherPanels);
        (List<double> selfCorners, List<double> otherCorners) = average.Corners();

        average.Allowed[0] = 100 * tolerance * size;
        double[] corners = [.. Correlation.Lags(selfCorners, otherCorners)];
        double error = tolerance * size;
        List<(PeriodicCurve, PeriodicCurve)>? Products() =>
            SeparatedCoupling.Of(response, coupling, selfCorners, otherCorners, error, work.Part(0, Separated));
        PeriodicCurve curve = FourierAverage.Of(response, coupling, error)
            ?? average.Correlate(Products(), corners, error, work)
            ?? CurveFit.Of(average.At, corners, [0.5], error, work: work);
        return curve.WithError(curve.Error + response.Error * localSize);
    }

    [MethodImpl(Hot.Kernel)]
    protected override void Weigh(double phase, Span<double> values) => values[0] = Coupling.Project(Self.Z, Terms);

    /// <summary>H as a sum of correlations, checked by quadrature; null if there are no products, or it fails.</summary>
    private PeriodicCurve? Correlate(
        List<(PeriodicCurve Receiver, PeriodicCurve Sender)>? products, double[] corners, double error, Work work)
    {
        if (products is null)
            return null;

        // The products leave out a term in the receiver alone, which adds the same to H at every lag.
        var sum = new CrossCorrelation(products, error, work: work.Part(Separated, Correlated));
        double constant = At(SomeLag) - sum.At(SomeLag);
        PeriodicCurve curve = CurveFit.Checked(
            phase => constant + sum.At(phase), corners, sum.Knots(), error, work.Part(Correlated, 1));
        double miss = Math.Max(Math.Abs(curve[0] - At(0)), Math.Abs(curve[OtherLag] - At(OtherLag)));
        return miss <= LargestMiss * curve.Error ? curve.WithError(curve.Error + 2 * miss) : null;
    }

    private static double[] Panels(Track track) =>
        [.. track.Breaks.Where((_, piece) => piece < track.Count && (piece % StepsPerPanel == 0 || track.Corners[piece]))];

    /// <summary>The phases of each cell at which the integrand has a corner whatever the lag.</summary>
    private (List<double> Self, List<double> Other) Corners()
    {
        Cut(SomeLag, selfPanels, otherPanels);
        double[] first = [.. Changes];
        Cut(OtherLag, selfPanels, otherPanels);
        bool Stays(double phase, double shift) =>
            Changes.Exists(change => Math.Abs(Math.IEEERemainder(change + shift - phase, 1)) < 1e-10);
        return (
            [.. Response.Track.CornerPhases, .. first.Where(phase => Stays(phase, 0))],
            [.. Response.Track.CornerPhases, .. first.Where(phase => Stays(phase, OtherLag - SomeLag)).Select(phase => phase + SomeLag)]);
    }

    private double At(double lag)
    {
        Cut(lag, selfPanels, otherPanels);
        return Integrate()[0];
    }

    /// <summary>The mean of |Z|·|G|, with all of Z's greatest size added to |Z|, and with a small part of it.</summary>
    /// <remarks>Z is noisy at the tolerance of its greatest size, but most of its error follows its size at each phase.</remarks>
    private sealed class TermSize(PhaseResponse response, BoundCoupling coupling) : LagAverage(response, coupling, points: 15, count: 2)
    {
        private const double SmallPart = 0.03;

        /// <summary>Lag 0 is tried too, for a coupling that acts only while two brief spikes overlap.</summary>
        public (double Whole, double Local) Measure(double[] selfPanels, double[] otherPanels)
        {
            (double whole, double local) = (0, 0);
            foreach (double lag in new[] { 0, SomeLag, OtherLag })
            {
                Cut(lag, selfPanels, otherPanels);
                ReadOnlySpan<double> sizes = Integrate();
                (whole, local) = (Math.Max(whole, sizes[0]), Math.Max(local, sizes[1]));
            }

            return (whole, local);
        }

        [MethodImpl(Hot.Kernel)]
        protected override void Weigh(double phase, Span<double> values)
        {
            int[] targets = Coupling.Layout.Targets;
            values.Clear();
            for (int i = 0; i < targets.Length; i++)
            {
                (double z, double greatest) = (Math.Abs(Self.Z[targets[i]]), Response.Sizes[targets[i]]);
                values[0] += (z + greatest) * Math.Abs(Terms[i]);
                values[1] += (z + SmallPart * greatest) * Math.Abs(Terms[i]);
            }
        }
    }
}
