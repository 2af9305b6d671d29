using System.Numerics;

namespace ModelDsl.Analysis;

/// <summary>Newton's method on (ωᵢ − ω̄)/strength + Σ wᵢⱼ H(θⱼ − θᵢ) = const. A jump of H is taken as the limit of a steep ramp.</summary>
internal sealed class LockSearch
{
    private const double Ramp = 1e-9;
    private const int MostIterations = 60;

    /// <summary>The error of H′, relative to the size of H: differentiating a fitted curve costs about three digits.</summary>
    private const double SlopeError = 1e-9;

    private readonly PeriodicCurve h;
    private readonly Connection[] connections;
    private readonly double[] detunings, residual, jacobian;
    private readonly double mean, own, scale;
    private readonly int n;

    public LockSearch(PhaseNetwork network)
    {
        n = network.Topology.Cells;
        if (n > PhaseNetwork.MostSolvedCells)
            throw new ArgumentException($"Locked states are solved for up to {PhaseNetwork.MostSolvedCells} cells, and this network has {n}. Simulate it instead.");
        (h, own, mean) = (PhaseSurfaces.Ramped(network.H, Ramp), PhaseSurfaces.OwnInput(network.H), network.Frequencies.Average());
        (connections, detunings) = ([.. network.Topology.Connections], [.. network.Frequencies.Select(frequency => frequency - mean)]);
        (residual, jacobian) = (new double[n], new double[n * n]);
        scale = network.H.Size * connections.GroupBy(connection => connection.To).Select(inputs => inputs.Sum(input => Math.Abs(input.Weight))).DefaultIfEmpty().Max();
    }

    public NetworkLock? Near(double[] guess, double strength) => strength == 0 ? null : Solve(guess, 1 / strength, strength);

    public List<NetworkLock> All(double strength) => strength == 0 ? [] : Search(1 / strength, strength);

    /// <summary>Follows each stable state of equal cells as the mismatch grows against the strength, halving the step where it is lost.</summary>
    public double? Critical(double sign)
    {
        double? widest = null;
        foreach (NetworkLock start in Search(0, sign).Where(state => state.IsStable))
        {
            if (detunings.Max() == detunings.Min())
                return 0;
            (NetworkLock state, double reached) = (start, 0);
            for (double step = 0.02 * scale / Dense.Norm(detunings), least = 1e-12 * step; step > least + 1e-13 * reached;)
            {
                if (Solve([.. state.Phases], sign * (reached + step), sign) is { IsStable: true } next)
                    (state, reached) = (next, reached + step);
                else
                    step /= 2;
            }

            widest = Math.Max(widest ?? 0, reached);
        }

        return widest > 0 ? sign / widest : null;
    }

    private static double Distance(NetworkLock a, NetworkLock b) => a.Phases.Zip(b.Phases, (x, y) => Math.Abs(Math.IEEERemainder(x - y, 1))).Max();

    private List<NetworkLock> Search(double mismatch, double strength)
    {
        List<NetworkLock> found = [];
        foreach (double[] guess in Guesses())
        {
            if (Solve(guess, mismatch, strength) is { } state && !found.Exists(known => Distance(known, state) < 1e-6))
                found.Add(state);
        }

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
        double[] phases = [.. guess.Select(phase => Math.IEEERemainder(phase - guess[0], 1))];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            // The first cell stays at 0, and its column serves the common frequency.
            Evaluate(phases, mismatch);
            double[] matrix = [.. jacobian];
            for (int i = 0; i < n; i++)
                matrix[i * n] = -1;
            double[] step = Dense.Solve(matrix, n, residual);
            double miss = residual.Max() - residual.Min(), size = Dense.Norm(step.AsSpan(1));
            if (miss <= 1e-14 * scale || (size < 1e-15 && miss <= 1e-5 * scale))
                return Describe(phases, mean + strength * (size < 1e-15 ? -step[0] : residual.Average()), strength);
            if (!double.IsFinite(size))
                return null;
            for (int i = 1; i < n; i++)
                phases[i] -= step[i] * Math.Min(1, 0.1 / size);
        }

        return null;
    }

    private void Evaluate(double[] phases, double mismatch)
    {
        Array.Clear(jacobian);
        for (int i = 0; i < n; i++)
            residual[i] = mismatch * detunings[i];
        foreach ((int from, int to, double weight) in connections)
        {
            double difference = phases[from] - phases[to], slope = from == to ? 0 : weight * Slope(difference);
            residual[to] += weight * (from == to ? own : h[difference]);
            jacobian[to * n + from] += slope;
            jacobian[to * n + to] -= slope;
        }
    }

    private double Slope(double difference) => (h.Slope(difference + 1e-14) + h.Slope(difference - 1e-14)) / 2;

    private NetworkLock Describe(double[] phases, double frequency, double strength)
    {
        int m = n - 1;
        double[] differences = new double[m * m];
        for (int at = 0; at < differences.Length; at++)
            differences[at] = jacobian[(at / m + 1) * n + at % m + 1] - jacobian[at % m + 1];
        Complex[] eigenvalues = m == 0 ? [] : [.. Dense.Eigenvalues(differences, m).OrderByDescending(value => strength * value.Real)];

        // What the ramps contribute grows without bound as they narrow.
        Complex Scaled(Complex value) => value.Magnitude > 1e-4 * scale / Ramp ? new(strength * value.Real * double.PositiveInfinity, 0) : strength * value;
        bool isStable = eigenvalues.All(value => Stability.Decays(Math.Sign(strength) * value.Real / scale, SlopeError));
        return new(
            [.. phases.Select(phase => Math.Abs(Math.IEEERemainder(phase, 1)) <= 2 * Ramp ? 0 : PeriodicCurve.Wrap(phase))], frequency,
            Array.ConvertAll(eigenvalues, Scaled), isStable);
    }
}
