using System.Numerics;

namespace ModelDsl.Analysis;

/// <summary>Finds a phase network's locked states: the roots of (ωᵢ − ω̄)/strength + Σ wᵢⱼ H(θⱼ − θᵢ) = Ω.</summary>
/// <remarks>The first cell stays at phase 0, and Ω takes its place among the unknowns. A jump of H is the limit of a steep ramp.</remarks>
internal sealed class LockSearch
{
    /// <summary>Half the width of the ramp that stands for a jump.</summary>
    private const double Ramp = 1e-9;

    /// <summary>H says little of itself a tenth of a period away, so no step of Newton's method is longer.</summary>
    private const double Stride = 0.1;

    /// <summary>The rounding of a sum of inputs, or of a difference of phases.</summary>
    private const double Rounding = 1e-14;

    /// <summary>States whose phases all agree to this are one.</summary>
    private const double Same = 1e-6;

    /// <summary>The error of H′, relative to the size of H: differentiating a fitted curve costs about three digits.</summary>
    private const double SlopeError = 1e-9;

    private readonly PeriodicCurve h;
    private readonly Connection[] connections;
    private readonly double[] detunings;
    private readonly double mean, own, scale;
    private readonly int n;
    private readonly Work work;

    public LockSearch(PhaseNetwork network, Work work)
    {
        (n, this.work) = (network.Topology.Cells, work);
        if (n > PhaseNetwork.MostSolvedCells)
            throw new ArgumentException($"Locked states are solved for up to {PhaseNetwork.MostSolvedCells} cells, and this network has {n}. Simulate it instead.");
        (h, own, mean) = (PhaseSurfaces.Ramped(network.H, Ramp), PhaseSurfaces.OwnInput(network.H), network.Frequencies.Average());
        (connections, detunings) = ([.. network.Topology.Connections], [.. network.Frequencies.Select(frequency => frequency - mean)]);
        double largest = network.H.Size * connections.GroupBy(connection => connection.To)
            .Select(inputs => inputs.Sum(input => Math.Abs(input.Weight))).DefaultIfEmpty().Max();
        scale = largest > 0 ? largest : 1;
    }

    public NetworkLock? Near(double[] guess, double strength) => strength == 0 ? null : Solve(guess, 1 / strength, strength);

    public List<NetworkLock> All(double strength) => strength == 0 ? [] : Search(1 / strength, strength, work);

    /// <summary>Follows each stable state of equal cells as the mismatch grows against the strength, halving the step where it is lost.</summary>
    /// <remarks>A branch has a corner wherever a pair meets one of H, and <see cref="Arclength{T}"/> would stall there.</remarks>
    public double? Critical(double sign)
    {
        const double firstStep = 0.02, leastStep = 1e-12, resolution = 1e-13;
        List<NetworkLock> stable = Search(0, sign, work.Part(0, 0.5)).FindAll(state => state.IsStable);
        bool areEqual = detunings.Max() == detunings.Min();
        double first = firstStep * scale / Dense.Norm(detunings), widest = 0;
        foreach (NetworkLock start in work.Part(0.5, 1).Each(areEqual ? [] : stable))
        {
            (NetworkLock state, double reached) = (start, 0);
            for (double step = first; step > leastStep * first + resolution * reached;)
            {
                if (Solve([.. state.Phases], sign * (reached + step), sign) is { IsStable: true } next)
                    (state, reached) = (next, reached + step);
                else
                    step /= 2;
            }

            widest = Math.Max(widest, reached);
        }

        if (areEqual && stable.Count > 0)
            return 0;
        return widest > 0 ? sign / widest : null;
    }

    /// <summary>The most by which two lists of phases differ, round the circle.</summary>
    public static double Distance(IEnumerable<double> a, IEnumerable<double> b) =>
        a.Zip(b, (x, y) => Math.Abs(Math.IEEERemainder(x - y, 1))).Max();

    private static double Phase(double[] unknowns, int cell) => cell == 0 ? 0 : unknowns[cell];

    private List<NetworkLock> Search(double mismatch, double strength, Work part)
    {
        List<NetworkLock> found = part.Each([.. Guesses()]).Select(guess => Solve(guess, mismatch, strength))
            .OfType<NetworkLock>().Unique((known, state) => Distance(known.Phases, state.Phases) < Same);
        return [.. found.OrderBy(state => !state.IsStable).ThenByDescending(state => PhaseNetwork.Order([.. state.Phases]))];
    }

    private IEnumerable<double[]> Guesses()
    {
        int count = (int)Math.Clamp(2e5 / ((double)n * n * n + connections.Length + 400), 1, 400);
        for (int winding = 0; winding < Math.Min(n, count); winding++)
            yield return [.. Enumerable.Range(0, n).Select(i => (double)(winding % 2 == 0 ? -winding / 2 : (winding + 1) / 2) * i / n)];

        // Newton's method cannot find a ramp, so some starts have their cells in clusters.
        var random = new Random(1);
        for (int k = 0; k < count - 1; k++)
        {
            double[] places = [.. Enumerable.Range(0, n).Select(_ => random.NextDouble())];
            yield return k % 3 == 0 ? [.. places.Select(_ => places[random.Next(Math.Max(1, n - 1))])] : places;
        }
    }

    /// <param name="guess">The phases to start from.</param>
    /// <param name="mismatch">The factor on the detunings: 1/strength, or 0 for equal cells.</param>
    /// <param name="strength">The factor on the eigenvalues and the shift in frequency.</param>
    private NetworkLock? Solve(double[] guess, double mismatch, double strength)
    {
        double[] start = [.. guess.Select(phase => Math.IEEERemainder(phase - guess[0], 1))];
        start[0] = Residual(start, mismatch).Average();

        // Ω enters linearly, so its steps need no limit, and a ramp magnifies the rounding of the phases in it.
        double[] scales = Vectors.Make(n, i => i == 0 ? 1 / Ramp : 1);
        var equations = new Equations(at => Residual(at, mismatch), Jacobian, scales, start);
        return Corrector.Search(equations, Stride, Rounding) is { } root ? Describe(root, strength) : null;
    }

    /// <summary>In units of the largest input that a cell can have, as is Ω.</summary>
    private double[] Residual(double[] unknowns, double mismatch)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        double[] inputs = Vectors.Times(mismatch, detunings);
        foreach ((int from, int to, double weight) in connections)
            inputs[to] += weight * (from == to ? own : h[Phase(unknowns, from) - Phase(unknowns, to)]);
        return Vectors.Make(n, i => inputs[i] / scale - unknowns[0]);
    }

    private double[] Jacobian(double[] unknowns)
    {
        double[] jacobian = new double[n * n];
        foreach ((int from, int to, double weight) in connections)
        {
            // At a corner this is the mean of both sides.
            double difference = Phase(unknowns, from) - Phase(unknowns, to);
            double slope = from == to ? 0 : weight * (h.Slope(difference + Rounding) + h.Slope(difference - Rounding)) / (2 * scale);
            jacobian[to * n + from] += slope;
            jacobian[to * n + to] -= slope;
        }

        for (int i = 0; i < n; i++)
            jacobian[i * n] = -1;
        return jacobian;
    }

    private NetworkLock Describe(Equations root, double strength)
    {
        // The Jacobian of the differences from the first cell.
        int m = n - 1;
        double[] differences = Vectors.Make(m * m, at => root.Jacobian[(at / m + 1) * n + at % m + 1] - root.Jacobian[at % m + 1]);
        Complex[] eigenvalues = m == 0 ? [] : [.. Dense.Eigenvalues(differences, m).OrderByDescending(value => strength * value.Real)];
        bool isStable = eigenvalues.All(value => Stability.Decays(Math.Sign(strength) * value.Real, SlopeError));

        // What the ramps contribute grows without bound as they narrow.
        const double onRamp = 1e-4 / Ramp;
        Complex Scaled(Complex value) => value.Magnitude > onRamp ? strength * value.Real * double.PositiveInfinity : strength * scale * value;
        double Wrapped(double phase) => Math.Abs(Math.IEEERemainder(phase, 1)) <= 2 * Ramp ? 0 : PeriodicCurve.Wrap(phase);
        double[] phases = Vectors.Make(n, cell => Wrapped(Phase(root.Unknowns, cell)));
        return new(phases, mean + strength * scale * root.Unknowns[0], Array.ConvertAll(eigenvalues, Scaled), isStable);
    }
}
