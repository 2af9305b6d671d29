using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>The continuous terms' part of H, the mean of Z(θ)·G(X(θ), X(θ + φ)).</summary>
/// <remarks>Quadrature, split wherever the integrand is not smooth, checks the quicker methods and serves where they do not.</remarks>
internal sealed class TermAverage
{
    /// <summary>How many recorded steps a panel starts with. Panels follow the steps so that no spike falls between nodes.</summary>
    private const int StepsPerPanel = 6;

    /// <summary>Two lags that no symmetry singles out.</summary>
    private const double SomeLag = 0.2763932022500210, OtherLag = 0.5857864376269049;

    /// <summary>Correlations this many times their error away from the quadrature have missed a part of the coupling.</summary>
    private const double LargestMiss = 1000;

    private readonly PhaseResponse response;
    private readonly BoundCoupling coupling;
    private readonly CyclePoint self, other;
    private readonly int[] targets;
    private readonly double[] terms, selfPanels, otherPanels;
    private readonly LagQuadrature quadrature;
    private double lag;

    /// <summary>While the integral's size is measured, the part of Z's greatest size that is added to |Z|; otherwise 0.</summary>
    private double floor;

    private TermAverage(PhaseResponse response, BoundCoupling coupling)
    {
        (this.response, this.coupling, targets) = (response, coupling, coupling.Layout.Targets);
        (self, other) = (new CyclePoint(response), new CyclePoint(response));
        terms = new double[targets.Length + coupling.Layout.Guards];
        (selfPanels, otherPanels) = (Panels(response.Track), Panels(response.Cycle.Track));
        quadrature = new LagQuadrature(points: 15, count: 1, Integrand, terms.AsMemory(targets.Length));
    }

    public static PeriodicCurve Of(PhaseResponse response, BoundCoupling coupling)
    {
        if (coupling.Layout.Targets.Length == 0)
            return PeriodicCurve.Constant(0);

        var average = new TermAverage(response, coupling);
        double tolerance = Math.Max(response.Cycle.Tolerance, 1e-13);

        // Z is noisy at the tolerance of its greatest size, but most of its error is in proportion to its size at each phase.
        double size = average.Size(floor: 1), localSize = average.Size(floor: 0.03);
        (List<double> selfCorners, List<double> otherCorners) = average.Corners();

        average.quadrature.Allowed[0] = 100 * tolerance * size;
        double[] corners = [.. otherCorners.SelectMany(sent => selfCorners.Select(received => sent - received))];
        double error = tolerance * size;
        PeriodicCurve curve = FourierAverage.Of(response, coupling, error)
            ?? average.Correlate(SeparatedCoupling.Of(response, coupling, selfCorners, otherCorners, error), corners, error)
            ?? CurveFit.Of(average.At, corners, [0.5], error);
        return curve.WithError(curve.Error + response.Error * localSize);
    }

    /// <summary>H as a sum of correlations, checked by quadrature. Null if the coupling does not separate, or the check fails.</summary>
    private PeriodicCurve? Correlate(List<(PeriodicCurve Receiver, PeriodicCurve Sender)>? products, double[] corners, double error)
    {
        if (products is null)
            return null;

        // The products leave out a term in the receiver alone, which adds the same to H at every lag.
        var sum = new CrossCorrelation(products, error);
        double constant = At(SomeLag) - sum.At(SomeLag);
        PeriodicCurve curve = CurveFit.Checked(phase => constant + sum.At(phase), corners, sum.Knots(), error);
        double miss = Math.Max(Math.Abs(curve[0] - At(0)), Math.Abs(curve[OtherLag] - At(OtherLag)));
        return miss <= LargestMiss * curve.Error ? curve.WithError(curve.Error + 2 * miss) : null;
    }

    private static double[] Panels(Track track) =>
        [.. track.Breaks.Where((_, piece) => piece < track.Count && (piece % StepsPerPanel == 0 || track.Corners[piece]))];

    /// <summary>The mean of |Z|·|G|. Lag 0 is tried too, for a coupling that acts only while two brief spikes overlap.</summary>
    private double Size(double floor)
    {
        this.floor = floor;
        double size = Math.Max(At(0), Math.Max(At(SomeLag), At(OtherLag)));
        this.floor = 0;
        return size;
    }

    /// <summary>The phases of each cell at which the integrand has a corner whatever the lag.</summary>
    private (List<double> Self, List<double> Other) Corners()
    {
        Cut(SomeLag);
        double[] first = [.. quadrature.Changes];
        Cut(OtherLag);
        bool Stays(double phase, double shift) =>
            quadrature.Changes.Exists(change => Math.Abs(Math.IEEERemainder(change + shift - phase, 1)) < 1e-10);
        return (
            [.. response.Track.CornerPhases, .. first.Where(phase => Stays(phase, 0))],
            [.. response.Track.CornerPhases, .. first.Where(phase => Stays(phase, OtherLag - SomeLag)).Select(phase => phase + SomeLag)]);
    }

    private double At(double phaseLag)
    {
        Cut(phaseLag);
        return quadrature.Integrate()[0];
    }

    private void Cut(double phaseLag)
    {
        lag = phaseLag;
        quadrature.Cut(lag, selfPanels, otherPanels);
    }

    [MethodImpl(Hot.Kernel)]
    private void Integrand(double phase, Span<double> value)
    {
        self.MoveWithResponse(phase);
        other.Move(phase + lag < 1 ? phase + lag : phase + lag - 1);
        coupling.Terms(self.X, self.Constants, other.X, other.Constants, terms);
        double sum = 0;
        for (int i = 0; i < targets.Length; i++)
        {
            sum += floor > 0
                ? (Math.Abs(self.Z[targets[i]]) + floor * response.Sizes[targets[i]]) * Math.Abs(terms[i])
                : self.Z[targets[i]] * terms[i];
        }

        value[0] = double.IsFinite(sum) ? sum : throw Interaction.NoNumber(response.Cycle, coupling, phase);
    }
}
