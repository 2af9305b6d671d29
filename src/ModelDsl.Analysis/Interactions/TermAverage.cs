using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>The continuous terms' part of H, the mean of Z(θ)·G(X(θ), X(θ + φ)), by quadrature split wherever the integrand is not smooth.</summary>
internal sealed class TermAverage
{
    /// <summary>How many recorded steps a panel starts with. Panels follow the steps so that no spike falls between nodes.</summary>
    private const int StepsPerPanel = 6;

    /// <summary>Two lags that no symmetry singles out.</summary>
    private const double SomeLag = 0.2763932022500210, OtherLag = 0.5857864376269049;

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

    /// <summary>Whether the integrand is replaced by the size against which its error is held.</summary>
    private bool measuresSize;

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
        double size = average.Measure(out List<double> selfCorners, out List<double> otherCorners);

        // The difference of the two rules is the error of the lower one, and far above that of the result.
        average.allowed = 100 * tolerance * size;
        PeriodicCurve curve = FourierAverage.Of(response, coupling, tolerance * size)
            ?? CurveFit.Of(average.At, otherCorners.SelectMany(sent => selfCorners.Select(received => sent - received)), [0.5], tolerance * size);
        return curve.WithError(curve.Error + response.Error * size);
    }

    private static double[] Panels(Track track) =>
        [.. track.Breaks.Where((_, piece) => piece < track.Count && (piece % StepsPerPanel == 0 || track.Corners[piece]))];

    /// <summary>The size of the integral, and the phases of each cell at which the integrand has a corner whatever the lag.</summary>
    private double Measure(out List<double> selfCorners, out List<double> otherCorners)
    {
        measuresSize = true;
        double size = At(SomeLag);
        double[] first = [.. changes];
        size = Math.Max(size, At(OtherLag));
        bool Stays(double phase, double shift) => changes.Exists(change => Math.Abs(Math.IEEERemainder(change + shift - phase, 1)) < 1e-10);
        selfCorners = [.. response.Track.CornerPhases, .. first.Where(phase => Stays(phase, 0))];
        otherCorners = [.. response.Track.CornerPhases, .. first.Where(phase => Stays(phase, OtherLag - SomeLag)).Select(phase => phase + SomeLag)];

        // A coupling that acts only while two brief spikes overlap shows near lag 0 alone.
        size = Math.Max(size, At(0));
        measuresSize = false;
        return size;
    }

    [MethodImpl(Hot.Kernel)]
    private double At(double phaseLag)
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

        double sum = 0;
        for (int i = 1; i < cuts.Count; i++)
            sum += cuts[i] > cuts[i - 1] ? Integrate(cuts[i - 1], cuts[i], 0) : 0;
        return sum;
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

        bool isSettled = Math.Abs(kronrod - gauss) * half <= allowed * (half + 1e-3) || depth == 40;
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
            sum += measuresSize ? response.Sizes[targets[i]] * Math.Abs(terms[i]) : self.Z[targets[i]] * terms[i];
        return double.IsFinite(sum) ? sum : throw Interaction.NoNumber(response.Cycle, coupling, phase);
    }
}
