using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>What is set aside so that a model as its author wrote it has an isolated cycle.</summary>
/// <param name="Time">The time at which the equations are held.</param>
/// <param name="Shift">Each state's <see cref="StateRoles.Shift"/>.</param>
internal sealed record Regime(double Time, double[] Shift)
{
    /// <summary>A change of a conserved sum is damped by this many e-folds in a period, which leaves no trace of it.</summary>
    private const double Folds = 40;

    /// <summary>The states that stand still.</summary>
    public int[] Ignored { get; init; } = [];

    /// <summary>The constant states that the protocol has changed.</summary>
    public int[] Set { get; init; } = [];

    /// <summary>The rows of a point that the model's series would move: ignored states, and guards that read nothing else.</summary>
    public int[] StillRows { get; init; } = [];

    /// <summary>Whether the model's Taylor series holds.</summary>
    public bool HasSeries { get; init; } = true;

    /// <summary>The conserved sums, one for each ignored state among them.</summary>
    public ConservedSum[] Sums { get; init; } = [];

    /// <summary>The rate at which the linearised flow damps a change of any of <see cref="Sums"/>.</summary>
    public double Damping { get; init; }

    /// <summary>What the user is told of the time and of the ignored states.</summary>
    public string[] Notes { get; init; } = [];

    /// <summary>The sums and constant states that the model itself conserves.</summary>
    public IEnumerable<ConservedSum> Conserved => Sums.Where(sum => !Ignored.Contains(sum.State));

    /// <summary>A kernel's regime; null if it is a model's own.</summary>
    public static Regime? Of(ModelKernel kernel) => (kernel as AutonomousKernel)?.Regime;

    /// <summary>
    /// A kernel that keeps to an orbit's level of each conserved sum; the orbit's own if there is none, or if it
    /// does already.
    /// </summary>
    public static ModelKernel OnLevelOf(Orbit orbit)
    {
        Regime? regime = Of(orbit.Kernel);
        if (regime is { Sums.Length: > 0 } || Conservation.Of(orbit) is not { Length: > 0 } sums)
            return orbit.Kernel;
        regime = (regime ?? new Regime(0, new double[orbit.Dimension])) with { Sums = sums, Damping = Folds / orbit.Duration };
        return new AutonomousKernel((orbit.Kernel as AutonomousKernel)?.Model ?? orbit.Kernel, regime);
    }

    /// <summary>A copy of a cell in the regime of another, as if it had come there without moving.</summary>
    public static Cell Adopt(Cell cell, Cell like)
    {
        Cell adopted = cell.Copy(like.Kernel);
        (Regime? from, Regime? to) = (Of(cell.Kernel), Of(like.Kernel));
        if ((from ?? to) is not { } regime)
            return adopted;
        double delay = (to?.Time ?? like.Clock.Time) - (from?.Time ?? cell.Clock.Time);
        for (int i = 0; i < regime.Shift.Length; i++)
            adopted.Point[i] = regime.Ignored.Contains(i) || regime.Set.Contains(i)
                ? like.Point[i]
                : cell.Point[i] + regime.Shift[i] * delay;
        return adopted;
    }

    /// <summary>The model's multipliers from those of the damped flow: 1 for each conserved sum, and none for an ignored state.</summary>
    public static FloquetMultiplier[] Restore(ModelKernel kernel, FloquetMultiplier[] damped, double period)
    {
        if (Of(kernel) is not { } regime)
            return damped;
        List<FloquetMultiplier> multipliers = [.. damped];
        for (int k = 0; k < regime.Sums.Length; k++)
        {
            int own = multipliers.FindLastIndex(multiplier => Math.Abs(multiplier.LogModulus / (regime.Damping * period) + 1) < 1e-3);
            multipliers.RemoveAt(own >= 0 ? own : multipliers.Count - 1);
        }

        int trivial = multipliers.FindIndex(multiplier => multiplier.IsTrivial);
        multipliers.InsertRange(trivial + 1, regime.Conserved.Select(_ => new FloquetMultiplier(1, 0, IsTrivial: true, IsResolved: true)));
        return [.. multipliers];
    }

    /// <summary>A line for each thing that was set aside.</summary>
    public IEnumerable<string> Warnings(Cell cell)
    {
        if (!Conserved.Any())
            return Notes;
        IEnumerable<string> levels = Conserved.Select(sum => $"{Describe(sum, cell.Layout)} = {Failure.Number(Dense.Dot(sum.Weights, cell.States))}");
        return [.. Notes, $"The model conserves {string.Join(", ", levels)}. The cycle is that on this level, and the response is for kicks that keep it."];
    }

    public static string Describe(ConservedSum sum, ModelLayout layout)
    {
        string Term(int i) => (sum.Weights[i] < 0 ? " - " : " + ")
            + (Failure.Number(Math.Abs(sum.Weights[i])) is var factor and not "1" ? factor + " " : "") + layout.States[i];
        return string.Concat(Enumerable.Range(0, layout.StateCount).Where(i => sum.Weights[i] != 0).Select(Term)).TrimStart(' ', '+');
    }
}
