using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Finds a pair's locked states at a strength, as cycles that can be followed. Mirror images are left out. It serves one thread.</summary>
internal sealed class PairSearch
{
    /// <summary>The most integration steps for one way along one branch, since a pair may have many.</summary>
    public const long MostSteps = 1_500_000;

    /// <summary>A strength over this is weak enough for the pair to settle near an unstable state.</summary>
    public const double Weakening = 30;

    /// <summary>The lag, in periods, that puts synchronous cells' events in an order. If it persists it is not taken for 0.</summary>
    private const double Lag = 2 * Symmetry.Tolerance;

    private readonly Interaction interaction;
    private readonly NetworkKernel pair, self;
    private readonly PairPhase phases;
    private readonly ModelFamily free, synchronous, together;
    private readonly CancellationToken cancellation;

    /// <remarks>The scale is the change in strength that counts as a length of 1.</remarks>
    public PairSearch(Interaction interaction, double scale, CancellationToken cancellation)
    {
        LimitCycle single = interaction.Response.Cycle;
        (this.interaction, this.cancellation, Predicted) = (interaction, cancellation, [.. interaction.LockedStates().Where(state => state.Phase <= 0.5)]);
        (pair, self) = (NetworkKernel.Pair(interaction), NetworkKernel.Of(interaction, Topology.Of(1, [new Connection(0, 0)])));
        phases = new PairPhase(single, pair.Places);
        Cell cell = single.CellAt(0.5);
        (int, double)[] strength = [(NetworkLayout.StrengthSlot, scale)];
        free = new ModelFamily(pair.Join(0, cell, cell), strength, single.Tolerance, cancellation);
        synchronous = new ModelFamily(pair.Join(0, cell, cell), strength, single.Tolerance, cancellation) { Confine = Equalise };
        together = new ModelFamily(self.Join(0, cell), strength, single.Tolerance, cancellation);
    }

    /// <summary>The phase model's states from 0 to 1/2.</summary>
    public LockedState[] Predicted { get; }

    /// <summary>The states that Newton's method finds from synchrony, antiphase, the phase model's states and the zeros of the full drift.</summary>
    /// <param name="strength">The strength.</param>
    /// <param name="known">States that need not be found again.</param>
    /// <param name="bringsUp">Whether to follow a predicted state from weak coupling, if it is too unstable for the pair to settle near it.</param>
    /// <param name="work">Told the share done.</param>
    public IEnumerable<(ShootingCycle Cycle, PairState State)> At(double strength, IReadOnlyList<PairState> known, bool bringsUp, Work work)
    {
        var held = new HeldPair(interaction, pair, strength, cancellation);
        bool IsKnown(double phase, double within) => known.Any(state => Math.Abs(state.Folded().Phase - phase) <= within);
        IEnumerable<ShootingCycle?> Candidates()
        {
            foreach (ShootingCycle? shot in IsKnown(0, 0) ? [] : Synchrony(held))
                yield return shot;
            yield return IsKnown(0.5, 0) ? null : Close(held.At(0.5, accuracy: 1e-3));
            foreach (Hold zero in held.Zeros((low, high) => IsKnown((low + high) / 2, (high - low) / 2), work.Part(0, 0.5)))
                yield return Close(zero);
            foreach (LockedState state in Predicted.Where(state => state.Phase is > 0 and < 0.5))
                yield return IsKnown(state.Phase, 0.005) ? null : Close(held.At(state.Phase));

            bool IsMissing(double phase) => !IsKnown(phase, phase is 0 or 0.5 ? 0 : FirstOrder.PhaseTolerance);
            var weak = new List<PairState>();
            bool lacksOne = bringsUp && Predicted.Any(state => IsMissing(state.Phase));
            foreach ((ShootingCycle shot, PairState state) in lacksOne ? At(strength / Weakening, weak, bringsUp: false, work.Part(0.5, 1)) : [])
            {
                weak.Add(state);
                yield return IsMissing(state.Folded().Phase) ? BringUp(shot, strength) : null;
            }
        }

        foreach (ShootingCycle shot in Candidates().OfType<ShootingCycle>())
        {
            if (Describe(shot) is { } state && !known.Any(state.Matches))
                yield return (shot, state);
        }

        work.Reach(1);
    }

    /// <summary>A cycle a little way along the branch that leaves a symmetric one at a branch point.</summary>
    public ShootingCycle? Leave(ShootingCycle point)
    {
        int count = point.Unknowns.Length;
        if (point.Family == together || point.On(free) is not { } at)
            return null;

        // Inverse iteration: at a fixed strength the equations are singular in just the direction that breaks the symmetry.
        double[] direction = [.. Enumerable.Range(1, count - 1).Select(i => Math.Sin(i * i)), 0];
        double[] matrix = [.. at.Jacobian.Select((entry, k) => entry * at.Scales[k % count]), .. Vectors.Unit(count, count - 1)];
        direction = Dense.Solve(matrix, count, direction);
        Dense.Scale(direction, 1 / Vectors.Length(direction));
        return ((double[])[0.02, -0.02, 0.002, -0.002])
            .Select(length => Corrector.Move(at, direction, length) is { } guess ? Corrector.Solve(guess, direction, 0.2) : null)
            .FirstOrDefault(shot => shot is { Violation: null });
    }

    /// <summary>The state that a cycle of the pair is; null if a cell is silent on it.</summary>
    public PairState? Describe(ShootingCycle shot)
    {
        if (shot.Family != together)
            return phases.Of(shot) is var phase && !double.IsNaN(phase) ? new PairState(shot, phase) : null;

        Cell cell = self.Part(shot.Trajectories[0].Start, 0);
        bool isStable = shot.Transverse.IsStable && new HeldPair(interaction, pair, shot.Parameter, cancellation).ForgetsLag(pair.Join(shot.Parameter, cell, cell), shot.Period);
        return new PairState(shot, 0) { IsIsolated = true, IsStable = isStable, State = [.. cell.States, .. cell.States] };
    }

    private static void Equalise(double[] states)
    {
        for (int i = 0, n = states.Length / 2; i < n; i++)
            states[i] = states[n + i] = (states[i] + states[n + i]) / 2;
    }

    /// <summary>Whether equal cells move along a switch of their coupling, as of Max(0, other.v − v). No saltation matrix exists there.</summary>
    private bool LiesOnSwitch(ShootingCycle shot) => shot.Trajectories.Any(trajectory =>
    {
        if (trajectory.Segment.Event is not { } crossing || crossing.Guard < pair.Places.FirstConnectionGuard)
            return false;
        double[] gradient = new double[pair.Layout.Dimension], rates = trajectory.Field(trajectory.After);
        pair.GuardGradient(crossing.Guard, trajectory.After, trajectory.Start.Constants, gradient);
        return Math.Abs(Dense.Dot(gradient, rates)) <= 1e-6 * Dense.Norm(gradient) * Dense.Norm(rates);
    });

    /// <summary>Whether a kick that arrives at a cell's peak makes it peak, and so kick, again. A cell should kick once a cycle.</summary>
    private static bool KicksAgain(ShootingCycle shot) =>
        shot.Family.Kernel is NetworkKernel { Places: { MarksPeaks: true } places } network && Enumerable.Range(0, places.Cells).Any(cell =>
            shot.Trajectories.Count(trajectory => trajectory.Segment.Event?.Jumps.Contains(cell * places.Thresholds + places.OwnThresholds) == true
                && trajectory.After[cell * places.States] > network.PeakHeight) > 1);

    /// <summary>Closes a guess, and refuses a point, a cycle gone round several times, and one that the model would leave.</summary>
    private static ShootingCycle? True(ShootingCycle? guess) =>
        guess is not null && !KicksAgain(guess) && guess.Close(0.5) is { Violation: null } shot && Mesh.Lay(shot, shot.Ranges)?.Close(0.01) is { Violation: null } laid
        && guess.Problem.Size(laid.Ranges) > 1e-4
        && !Enumerable.Range(2, 20).Any(times => laid.Repeats(times, 1e-7)) ? laid : null;

    private ShootingCycle? BringUp(ShootingCycle weak, double strength)
    {
        ShootingCycle start = weak.On(weak.Family.Freeing([(NetworkLayout.StrengthSlot, Math.Abs(strength))], cancellation))!;
        var tracer = new Tracer(start, "strength", Math.Min(weak.Parameter, strength), Math.Max(weak.Parameter, strength)) { Longest = 0.2, Work = MostSteps, Locates = false };
        return tracer.Run(Math.Sign(strength)).LastOrDefault()?.Cycle is { } last && last.Parameter == strength ? last.On(weak.Family) : null;
    }

    private ShootingCycle? Close(Hold? hold) => hold is null ? null : True(ShootingProblem.From(free, hold.Start, hold.Period));

    /// <summary>
    /// With one cell a hair ahead the events have an order, and the map is smooth for that order; the other order gives its mirror image,
    /// with the same multipliers. If that map has no synchrony, exact synchrony is isolated, and moves as one cell that is coupled to itself.
    /// </summary>
    private IEnumerable<ShootingCycle?> Synchrony(HeldPair held)
    {
        if (held.At(0, accuracy: 1e-3) is not { } hold || True(ShootingProblem.From(together, self.Join(hold.Start.Constants[NetworkLayout.StrengthSlot], pair.Part(hold.Start, 0)), hold.Period)) is not { } exact)
            return [];

        Cell cell = self.Part(exact.Trajectories[0].Start, 0);
        ShootingCycle? ordered = ShootingProblem.From(free, held.Shift(pair.Join(exact.Parameter, cell, cell), Lag * exact.Period), exact.Period);
        if (True(ordered?.On(synchronous)) is { } equal)
            return [LiesOnSwitch(equal) ? exact : equal];

        // The leader's pulse may fire the other cell at once, or hold it back for a while.
        ShootingCycle? near = True(ordered);
        return near is not null && phases.Of(near) == 0 ? [near] : [exact, near];
    }
}
