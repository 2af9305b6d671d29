using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>The continuous terms' part of H, the mean of Z(θ)·G(X(θ), X(θ + φ)).</summary>
/// <remarks>Quadrature, split wherever the integrand is not smooth, checks the quicker methods and serves where they do not.</remarks>
internal sealed class TermAverage
{
    /// <summary>How many recorded steps a panel starts with. Panels follow the steps so that no spike falls between nodes.</summary>
    private const int StepsPerPanel = 6;

    /// <summary>At a lag where a comparison's two sides are equal throughout, the integrand is rounding noise that no halving settles.</summary>
    private const int MostHalvings = 4000;

    /// <summary>Two lags that no symmetry singles out.</summary>
    private const double SomeLag = 0.2763932022500210, OtherLag = 0.5857864376269049;

    /// <summary>Correlations this many times their error away from the quadrature have missed a part of the coupling.</summary>
    private const double LargestMiss = 1000;

    // The 15-point Kronrod rule on [−1, 1], from the outside in; every second node is one of the 7-point Gauss rule.
    private static readonly double[] Nodes =
        [0.9914553711208126, 0.9491079123427585, 0.8648644233597691, 0.7415311855993944, 0.5860872354676911, 0.4058451513773972, 0.2077849550078985, 0];

    private static readonly double[] KronrodWeights =
        [0.02293532201052922, 0.06309209262997855, 0.1047900103222502, 0.1406532597155259, 0.1690047266392679, 0.1903505780647854, 0.2044329400752989, 0.2094821410847278];

    private static readonly double[] GaussWeights = [0, 0.1294849661688697, 0, 0.2797053914892767, 0, 0.3818300505051189, 0, 0.4179591836734694];

    private readonly PhaseResponse response;
    private readonly BoundCoupling coupling;
    private readonly CyclePoint self, other;
    private readonly int[] targets;
    private readonly double[] terms, selfPanels, otherPanels;
    private readonly List<double> cuts = [], changes = [];
    private double lag, allowed = double.PositiveInfinity;
    private int halvings;

    /// <summary>While the integral's size is measured, the part of Z's greatest size that is added to |Z|; otherwise 0.</summary>
    private double floor;

    private TermAverage(PhaseResponse response, BoundCoupling coupling)
    {
        (this.response, this.coupling, targets) = (response, coupling, coupling.Layout.Targets);
        (self, other) = (new CyclePoint(response), new CyclePoint(response));
        terms = new double[targets.Length + coupling.Layout.Guards];
        (selfPanels, otherPanels) = (Panels(response.Track), Panels(response.Cycle.Track));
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

        // The difference of the two rules is the error of the lower one, and far above that of the result.
        average.allowed = 100 * tolerance * size;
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
        double[] first = [.. changes];
        Cut(OtherLag);
        bool Stays(double phase, double shift) => changes.Exists(change => Math.Abs(Math.IEEERemainder(change + shift - phase, 1)) < 1e-10);
        return (
            [.. response.Track.CornerPhases, .. first.Where(phase => Stays(phase, 0))],
            [.. response.Track.CornerPhases, .. first.Where(phase => Stays(phase, OtherLag - SomeLag)).Select(phase => phase + SomeLag)]);
    }

    private double At(double phaseLag)
    {
        Cut(phaseLag);
        halvings = 0;
        double sum = 0;
        for (int i = 1; i < cuts.Count; i++)
            sum += cuts[i] > cuts[i - 1] ? Integrate(cuts[i - 1], cuts[i], 0) : 0;
        return sum;
    }

    /// <summary>Sets the lag, and divides the period at both cells' panels and wherever a conditional changes sides.</summary>
    [MethodImpl(Hot.Kernel)]
    private void Cut(double phaseLag)
    {
        lag = phaseLag;
        cuts.Clear();
        cuts.AddRange(selfPanels);
        cuts.Add(1);
        foreach (double phase in otherPanels)
            cuts.Add(phase < lag ? phase - lag + 1 : phase - lag);
        cuts.Sort();

        changes.Clear();
        if (terms.Length > targets.Length)
        {
            for (int i = 1; i < cuts.Count; i++)
                Comparisons.FindChanges(phase => Integrand(phase), terms.AsMemory(targets.Length), cuts[i - 1], cuts[i], changes);
            cuts.AddRange(changes);
            cuts.Sort();
        }
    }

    [MethodImpl(Hot.Kernel)]
    private double Integrate(double from, double to, int depth)
    {
        double middle = (from + to) / 2, half = (to - from) / 2, kronrod = 0, gauss = 0;
        for (int j = 0; j < 2 * Nodes.Length - 1; j++)
        {
            int node = Math.Min(j, 2 * Nodes.Length - 2 - j);
            double value = Integrand(middle + (node == j ? -half : half) * Nodes[node]);
            kronrod += KronrodWeights[node] * value;
            gauss += GaussWeights[node] * value;
        }

        bool isSettled = Math.Abs(kronrod - gauss) * half <= allowed * (half + 1e-3) || depth == 40 || ++halvings > MostHalvings;
        return isSettled ? kronrod * half : Integrate(from, middle, depth + 1) + Integrate(middle, to, depth + 1);
    }

    [MethodImpl(Hot.Kernel)]
    private double Integrand(double phase)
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

        return double.IsFinite(sum) ? sum : throw Interaction.NoNumber(response.Cycle, coupling, phase);
    }
}
