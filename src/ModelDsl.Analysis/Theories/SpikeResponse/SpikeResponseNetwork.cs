namespace ModelDsl.Analysis;

/// <summary>Cells that all hear each other through the same kernels, and differ only in drive (Chow). The coupling need not be weak. It never changes.</summary>
public sealed class SpikeResponseNetwork
{
    /// <summary>The most cells in a network.</summary>
    public const int MostCells = 100;

    /// <summary>The most spikes of one cell in a harmonic pattern.</summary>
    public const int MostSpikes = 12;

    /// <summary>The largest size of a drive or the strength.</summary>
    public const double Largest = 1e6;

    private readonly double[] drives;
    private readonly TwoGroups? pair;

    /// <summary>Makes a network.</summary>
    /// <param name="kernels">The cells' kernels.</param>
    /// <param name="drives">Each cell's drive I, in units of the threshold.</param>
    /// <param name="strength">J, for each connection; below 0 for inhibition.</param>
    /// <param name="selfCoupled">Whether a cell also hears its own spikes.</param>
    public SpikeResponseNetwork(SpikeKernels kernels, IEnumerable<double> drives, double strength, bool selfCoupled = false)
    {
        ArgumentNullException.ThrowIfNull(kernels);
        (Kernels, this.drives, Strength, IsSelfCoupled) = (kernels, [.. drives], strength, selfCoupled);
        if (this.drives.Length is < 1 or > MostCells)
            throw new ArgumentException($"A network has from 1 to {MostCells} cells, not {this.drives.Length}.", nameof(drives));
        if (!this.drives.Append(strength).All(value => Math.Abs(value) <= Largest))
            throw new ArgumentException("The drives and the strength must be numbers no larger than 1e6.", nameof(drives));
        pair = this.drives.Length == 2 ? new TwoGroups(CellGroups.Singly(this, this.drives)) : null;
    }

    /// <summary>The cells' kernels.</summary>
    public SpikeKernels Kernels { get; }

    /// <summary>Each cell's drive.</summary>
    public IReadOnlyList<double> Drives => drives;

    /// <summary>J, for each connection.</summary>
    public double Strength { get; }

    /// <summary>Whether a cell also hears its own spikes.</summary>
    public bool IsSelfCoupled { get; }

    /// <summary>Whether the cells do not feel each other, so that equal ones keep any phases.</summary>
    public bool IsUncoupled => drives.Length > 1 && (Strength == 0 || Kernels.IsSilent);

    /// <summary>Whether all cells have one drive.</summary>
    public bool IsHomogeneous => drives.All(drive => drive == drives[0]);

    private TwoGroups Pair => pair ?? throw new InvalidOperationException($"This is defined for two cells, and the network has {drives.Length}.");

    /// <summary>The states in which each cell fires once a period, including those that are not <see cref="SpikeLockedState.IsRealisable"/>.</summary>
    /// <remarks>
    /// For two cells, all of them. For more equal cells: synchrony, every state of two clusters, and equal clusters evenly spaced, splay among
    /// them. For more unequal cells, those that a search finds, which starts from the states of equal ones.
    /// </remarks>
    public IReadOnlyList<SpikeLockedState> LockedStates() => LockedStates(null, CancellationToken.None);

    /// <inheritdoc cref="LockedStates()"/>
    public IReadOnlyList<SpikeLockedState> LockedStates(IProgress<double>? progress, CancellationToken cancellation) =>
        States(progress, work => IsHomogeneous ? EqualCells(work) : pair?.Patterns(work) ?? UnequalCells(work), cancellation);

    /// <summary>States of equal cells in clusters of given sizes: all for one or two clusters, and those that a search finds for more.</summary>
    /// <exception cref="ArgumentException">The cells differ, or the sizes do not add up to their number.</exception>
    public IReadOnlyList<SpikeLockedState> ClusterStates(params IEnumerable<int> sizes) => ClusterStates(sizes, null, CancellationToken.None);

    /// <inheritdoc cref="ClusterStates(IEnumerable{int})"/>
    public IReadOnlyList<SpikeLockedState> ClusterStates(IEnumerable<int> sizes, IProgress<double>? progress, CancellationToken cancellation)
    {
        CellGroups groups = Clustered([.. sizes]);
        if (!IsHomogeneous || groups.Sizes.Any(size => size < 1) || groups.Sizes.Sum(size => (long)size) != drives.Length)
            throw new ArgumentException($"Clusters need cells of one drive, and sizes that add up to their number, {drives.Length}.", nameof(sizes));
        return States(progress, work => groups.Count switch
        {
            1 => EvenlySpaced(1),
            2 => new TwoGroups(groups).Patterns(work),
            _ when IsUncoupled => [],
            _ => InOrder(PatternSearch.OneToOne(groups, [], work).Where(PatternSearch.AreApart)),
        }, cancellation);
    }

    /// <summary>For two cells, the states that a search finds in which the first fires p times while the second fires q.</summary>
    public IReadOnlyList<SpikeLockedState> HarmonicStates(int p, int q) => HarmonicStates(p, q, null, CancellationToken.None);

    /// <inheritdoc cref="HarmonicStates(int, int)"/>
    public IReadOnlyList<SpikeLockedState> HarmonicStates(int p, int q, IProgress<double>? progress, CancellationToken cancellation)
    {
        if (p is < 1 or > MostSpikes || q is < 1 or > MostSpikes)
            throw new ArgumentException($"Each side of a ratio must lie between 1 and {MostSpikes}.", nameof(p));
        CellGroups cells = Pair.Groups;
        return p == 1 && q == 1
            ? LockedStates(progress, cancellation)
            : States(progress, work => IsUncoupled ? [] : InOrder(PatternSearch.Harmonic(cells, p, q, work)), cancellation);
    }

    /// <summary>For two cells, G(φ) at a fixed period: the I₁ − I₂ that would hold the second cell's spike a phase φ after the first's.</summary>
    public PeriodicCurve G(double period)
    {
        if (!(period >= Kernels.Periods[0] && double.IsFinite(period)))
            throw new ArgumentException("The period must be a finite number, and not far shorter than the kernels.", nameof(period));
        return CurveFit.Of(phase => Pair.G(phase, period), [0], TwoGroups.Seeds, 1e-14 * Math.Abs(Pair.Inputs(0.5, period).First) + Math.Abs(Strength) * Kernels.Roughness, Kernels.Accuracy);
    }

    /// <summary>For two cells, G at a phase with each period that their mean drive gives there. The pair locks where this equals I₁ − I₂.</summary>
    public IReadOnlyList<(double Period, double G)> Balance(double phase) =>
        [.. Pair.Branches.Where(branch => phase >= branch.From && phase <= branch.To).Select(branch => branch.Period(phase)).Select(period => (period, Pair.G(phase, period)))];

    /// <summary>For two cells, how far their drives can part, keeping their mean, before stable locking ends; null if they never lock stably.</summary>
    public LockingLimit? LockingLimit() => LockingLimit(null, CancellationToken.None);

    /// <inheritdoc cref="LockingLimit()"/>
    public LockingLimit? LockingLimit(IProgress<double>? progress, CancellationToken cancellation) =>
        Work.Run(progress, work => Analysis.LockingLimit.Of(Pair, work), cancellation);

    /// <summary>The boundary below which the most driven cell, firing alone, keeps the others silent; null if it does not fire periodically.</summary>
    public Suppression? Suppression() => Analysis.Suppression.Of(this, drives.Max());

    private static SpikeLockedState[] States(
        IProgress<double>? progress, Func<Work, IEnumerable<SpikePattern>> search, CancellationToken cancellation) =>
        Work.Run(progress, work => search(work).Select(pattern => new SpikeLockedState(pattern)).ToArray(), cancellation);

    private static IEnumerable<SpikePattern> InOrder(IEnumerable<SpikePattern> patterns) => patterns.OrderBy(pattern => pattern.Period);

    private CellGroups Clustered(int[] sizes) => new(this, Array.ConvertAll(sizes, _ => drives[0]), sizes);

    private IEnumerable<SpikePattern> EqualCells(Work work)
    {
        int n = drives.Length;
        return EvenlySpaced(1)
            .Concat(work.Each([.. Enumerable.Range(1, n / 2)]).SelectMany(few =>
                (pair ?? new TwoGroups(Clustered([n - few, few]))).Patterns(work with { Progress = null })))
            .Concat(Enumerable.Range(1, n).Where(count => count > 2 && n % count == 0).SelectMany(EvenlySpaced));
    }

    private IEnumerable<SpikePattern> EvenlySpaced(int count)
    {
        CellGroups groups = Clustered([.. Enumerable.Repeat(drives.Length / count, count)]);
        SpikePattern At(double period) => SpikePattern.AtPhases(groups, Grid.Phases(count), period);

        return SignChanges.Of(period => At(period).Excess(0, 0), Kernels.Periods).Select(root => At(root.At)).Where(pattern => pattern.IsConsistent);
    }

    private IEnumerable<SpikePattern> UnequalCells(Work work)
    {
        if (IsUncoupled)
            return [];
        var cells = CellGroups.Singly(this, drives);
        var equal = new SpikeResponseNetwork(Kernels, drives.Select(_ => drives.Average()), Strength, IsSelfCoupled);
        IEnumerable<SpikePattern> models = equal.EvenlySpaced(1).Concat(equal.EvenlySpaced(drives.Length))
            .Concat(drives.Length <= MostSpikes ? equal.EqualCells(work with { Progress = null }) : []);
        SpikePattern OfCells(SpikePattern model) => SpikePattern.AtPhases(cells, [.. new SpikeLockedState(model).Phases], model.Period);
        return InOrder(PatternSearch.OneToOne(cells, models.Select(OfCells), work));
    }
}
