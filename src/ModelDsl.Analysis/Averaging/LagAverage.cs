using System.Runtime.CompilerServices;
using MathNet.Numerics.Integration;

namespace ModelDsl.Analysis;

/// <summary>Averages functions of a coupling's terms over a period, with the sender ahead by a lag: ∫₀¹ f(θ, θ + φ) dθ.</summary>
/// <remarks>
/// The period is cut at both cells' panels, so that no spike falls between nodes, and wherever a conditional of the coupling
/// changes sides. Each piece then gets an adaptive Gauss-Kronrod rule.
/// </remarks>
internal abstract class LagAverage
{
    /// <summary>Where both sides of a comparison are equal throughout, the integrand is rounding that no halving settles.</summary>
    private const int MostHalvings = 4000, MostDepth = 40;

    /// <summary>The narrowest piece may still have the error of one of this half-width.</summary>
    private const double LeastShare = 1e-3;

    /// <summary>The rounding of a phase. It moves the integral by this times the integrand's variation.</summary>
    private const double PhaseRounding = 4e-16;

    private readonly GaussKronrodRule rule;
    private readonly List<double> cuts = [];
    private readonly double[] values, sums;
    private int halvings;

    /// <summary>Sets up the averages of a count of functions, by the Kronrod rule of 15 or 21 points.</summary>
    protected LagAverage(PhaseResponse response, BoundCoupling coupling, int points, int count)
    {
        (Response, Coupling, rule) = (response, coupling, new GaussKronrodRule(points));
        (Self, Other) = (new CyclePoint(response), new CyclePoint(response));
        Terms = new double[coupling.Layout.Targets.Length + coupling.Layout.Guards];
        (values, sums, Noise) = (new double[count], new double[count], new double[count]);
        Allowed = Vectors.Make(count, _ => double.PositiveInfinity);
    }

    /// <summary>The difference allowed between the two rules. That is the lower rule's error, and far above the result's.</summary>
    public double[] Allowed { get; }

    /// <summary>What the rounding of the phase may have done to the last averages. It matters only at the end of a blow-up.</summary>
    public double[] Noise { get; }

    /// <summary>The receiver's phases at which a conditional changes sides, by the last <see cref="Cut"/>, in rising order.</summary>
    protected List<double> Changes { get; } = [];

    protected PhaseResponse Response { get; }

    protected BoundCoupling Coupling { get; }

    /// <summary>The receiver, where the integrand was last evaluated.</summary>
    protected CyclePoint Self { get; }

    protected CyclePoint Other { get; }

    /// <summary>The coupling's terms there, and then its conditionals, each true above 0.</summary>
    protected double[] Terms { get; }

    protected double Lag { get; private set; }

    /// <summary>The receiver's phase when the sender, ahead by a lag, is at a phase.</summary>
    public static double Receiving(double phase, double lag) => phase < lag ? phase - lag + 1 : phase - lag;

    /// <summary>Makes the functions' values from the cells and the terms at a phase of the receiver.</summary>
    protected abstract void Weigh(double phase, Span<double> values);

    /// <summary>The functions at a phase of the receiver. They last until the next call.</summary>
    [MethodImpl(Hot.Inline)]
    protected ReadOnlySpan<double> Integrand(double phase)
    {
        Self.MoveWithResponse(phase);
        Other.Move(phase + Lag < 1 ? phase + Lag : phase + Lag - 1);
        Coupling.Terms(Self.X, Self.Constants, Other.X, Other.Constants, Terms);
        Weigh(phase, values);
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
                throw Interaction.NoNumber(Response.Cycle, Coupling, phase);
        }

        return values;
    }

    /// <summary>Sets the lag, and divides the period for it.</summary>
    [MethodImpl(Hot.Kernel)]
    protected void Cut(double lag, double[] receiverPanels, double[] senderPanels)
    {
        Lag = lag;
        cuts.Clear();
        cuts.AddRange([0, 1]);
        cuts.AddRange(receiverPanels);
        foreach (double phase in senderPanels)
            cuts.Add(Receiving(phase, lag));
        cuts.Sort();

        Changes.Clear();
        Memory<double> comparisons = Terms.AsMemory(Coupling.Layout.Targets.Length);
        if (comparisons.IsEmpty)
            return;
        for (int i = 1; i < cuts.Count; i++)
            Comparisons.FindChanges(phase => Integrand(phase), comparisons, cuts[i - 1], cuts[i], Changes);
        Changes.Sort();
        cuts.AddRange(Changes);
        cuts.Sort();
    }

    /// <summary>The averages over the last <see cref="Cut"/>. They last until the next call.</summary>
    /// <param name="isLeftOut">Whether the piece round a phase does not count.</param>
    protected ReadOnlySpan<double> Integrate(Func<double, bool>? isLeftOut = null)
    {
        halvings = 0;
        Array.Clear(sums);
        Array.Clear(Noise);
        for (int i = 1; i < cuts.Count; i++)
        {
            if (cuts[i] > cuts[i - 1] && isLeftOut?.Invoke((cuts[i - 1] + cuts[i]) / 2) != true)
                Add(cuts[i - 1], cuts[i], 0);
        }

        return sums;
    }

    [MethodImpl(Hot.Kernel)]
    private void Add(double from, double to, int depth)
    {
        int count = values.Length;
        double middle = (from + to) / 2, half = (to - from) / 2;
        double[] nodes = rule.KronrodAbscissas, kronrodWeights = rule.KronrodWeights, gaussWeights = rule.GaussWeights;
        Span<double> kronrod = stackalloc double[count], gauss = stackalloc double[count];
        Span<double> variation = stackalloc double[count], last = stackalloc double[count];
        for (int j = 1 - nodes.Length; j < nodes.Length; j++)
        {
            // The nodes run outwards from the middle. The second outermost is the Gauss rule's, and every second from there.
            int node = Math.Abs(j);
            double gaussWeight = (nodes.Length - node) % 2 == 0 ? gaussWeights[node / 2] : 0;
            Integrand(middle + (j < 0 ? -half : half) * nodes[node]);
            for (int i = 0; i < count; i++)
            {
                kronrod[i] += half * kronrodWeights[node] * values[i];
                gauss[i] += half * gaussWeight * values[i];
                variation[i] += j == 1 - nodes.Length ? 0 : Math.Abs(values[i] - last[i]);
                last[i] = values[i];
            }
        }

        bool isSettled = true;
        for (int i = 0; i < count; i++)
            isSettled &= Math.Abs(kronrod[i] - gauss[i]) <= Allowed[i] * (half + LeastShare) + PhaseRounding * variation[i];
        if (!isSettled && depth < MostDepth && ++halvings <= MostHalvings)
        {
            Add(from, middle, depth + 1);
            Add(middle, to, depth + 1);
            return;
        }

        for (int i = 0; i < count; i++)
        {
            sums[i] += kronrod[i];
            Noise[i] += PhaseRounding * variation[i];
        }
    }
}
