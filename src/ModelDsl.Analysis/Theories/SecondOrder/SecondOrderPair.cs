using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Two equal coupled cells, reduced to their phase difference φ and an isostable coordinate Ψ for each. It never changes, and is thread-safe.</summary>
/// <remarks>
/// After Ermentrout, Park and Wilson (2019). With strength ρ, and each H averaged with the sender ahead by its argument,
/// <code>
/// dφ/dt  = (ρ/T) (H1(−φ) − H1(φ) + Ψ1 (H3(−φ) − H2(φ)) + Ψ2 (H2(−φ) − H3(φ)))
/// dΨ1/dt = κ Ψ1 + ρ (H4(φ) + Ψ1 H5(φ) + Ψ2 H6(φ))
/// dΨ2/dt = κ Ψ2 + ρ (H4(−φ) + Ψ2 H5(−φ) + Ψ1 H6(−φ))
/// </code>
/// </remarks>
[SuppressMessage("ApiDesign", "RS0027", Justification = "The longest overload of Of has no optional parameter.")]
public sealed class SecondOrderPair
{
    /// <summary>Below this multiplier ψ is mostly gone within a cycle, so its average says little.</summary>
    private const double Fleeting = 0.05;

    private readonly PeriodicCurve[] h;

    private SecondOrderPair(Isostable isostable, Interaction first, Work work)
    {
        (Isostable, FirstOrder) = (isostable, first);
        h = InteractionFit.Of(isostable, first, work);
        Condition = new LockingCondition(h, isostable.Exponent, isostable.Flips);
    }

    /// <summary>The cell's slowest mode.</summary>
    public Isostable Isostable { get; }

    /// <summary>The first-order theory of the same pair.</summary>
    public Interaction FirstOrder { get; }

    /// <summary>The mean of Z·G, which is the first-order H.</summary>
    public PeriodicCurve H1 => h[0];

    /// <summary>The slope of H1 by the receiver's Ψ.</summary>
    public PeriodicCurve H2 => h[1];

    /// <summary>The slope of H1 by the sender's Ψ.</summary>
    public PeriodicCurve H3 => h[2];

    /// <summary>The mean of I·G.</summary>
    public PeriodicCurve H4 => h[3];

    /// <summary>The slope of H4 by the receiver's Ψ.</summary>
    public PeriodicCurve H5 => h[4];

    /// <summary>The slope of H4 by the sender's Ψ. With a negative multiplier, H6(φ − 1) = −H6(φ).</summary>
    public PeriodicCurve H6 => h[5];

    /// <summary>Reasons to read the results with care, besides those of the cycle, the isostable and the first order; usually none.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. FindWarnings()];

    internal IReadOnlyList<PeriodicCurve> Functions => h;

    private LockingCondition Condition { get; }

    /// <summary>Averages the model's coupling of a name.</summary>
    public static SecondOrderPair Of(Isostable isostable, string coupling, CancellationToken cancellationToken = default) =>
        Of(isostable, CouplingRule.Named(coupling), cancellationToken);

    /// <summary>Averages one of the model's generated <c>Couplings</c>.</summary>
    public static SecondOrderPair Of(Isostable isostable, CouplingHandle coupling, CancellationToken cancellationToken = default) =>
        Of(isostable, coupling.ToString(), cancellationToken);

    /// <summary>Averages any coupling.</summary>
    /// <exception cref="ArgumentException">The coupling names something that the model lacks.</exception>
    /// <exception cref="DynamicsException">The coupling reads the time, or gives no number on the cycle.</exception>
    public static SecondOrderPair Of(Isostable isostable, CouplingRule coupling, CancellationToken cancellationToken = default) =>
        Of(isostable, coupling, null, cancellationToken);

    /// <inheritdoc cref="Of(Isostable, CouplingRule, CancellationToken)"/>
    /// <remarks>The progress is a rough share. <see cref="CouplingRule.Named"/> gives a model's coupling.</remarks>
    public static SecondOrderPair Of(
        Isostable isostable, CouplingRule coupling, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(isostable);
        var first = Interaction.Of(isostable.Response, coupling, null, cancellationToken);
        return Work.Run(progress, work => new SecondOrderPair(isostable, first, work), cancellationToken);
    }

    /// <summary>The rates of φ, Ψ1 and Ψ2.</summary>
    public (double Phase, double Psi1, double Psi2) Rates(double strength, double phase, double psi1, double psi2)
    {
        (Averages ahead, Averages behind) = Condition.Values(phase);
        double kappa = Isostable.Exponent;
        return (
            strength / Isostable.Response.Cycle.Period * (PhaseRate(behind, psi2, psi1) - PhaseRate(ahead, psi1, psi2)),
            kappa * psi1 + strength * IsostableRate(ahead, psi1, psi2),
            kappa * psi2 + strength * IsostableRate(behind, psi2, psi1));
    }

    /// <summary>Every locked state at a strength, by rising phase; none if every phase difference persists, as at strength 0.</summary>
    public IReadOnlyList<ReducedState> LockedStates(double strength) => Arguments.Strength(strength) == 0
        ? []
        : [.. PhaseLocking.OfOddDrift(Condition.At(strength)).Select(zero => Describe(strength, zero.Phase, zero)).OfType<ReducedState>()];

    /// <summary>Every fold between two strengths, where two locked states meet and vanish, by rising strength. Each has a mirror image at 1 − φ, which is not listed.</summary>
    public IReadOnlyList<ReducedState> Folds(double from, double to)
    {
        (double low, double high) = (Math.Min(Arguments.Strength(from), Arguments.Strength(to)), Math.Max(from, to));
        return [.. Condition.Folds.Where(fold => fold.Strength >= low && fold.Strength <= high && fold.Strength != 0).OrderBy(fold => fold.Strength)
            .Select(fold => Describe(fold.Strength, fold.Phase, null)).OfType<ReducedState>()];
    }

    /// <summary>The locked states with phases from 0 to 1/2 between two strengths, joined into branches by rising strength. Two branches end at each fold.</summary>
    public IReadOnlyList<IReadOnlyList<ReducedState>> Branches(double from, double to) => ReducedBranches.Of(
        this, [0, .. Folds(from, to).Select(fold => fold.Strength), .. Condition.Pitchforks], Math.Min(from, to), Math.Max(from, to));

    private static double PhaseRate(in Averages h, double own, double others) => h[0] + own * h[1] + others * h[2];

    private static double IsostableRate(in Averages h, double own, double others) => h[3] + own * h[4] + others * h[5];

    /// <summary>The state at a zero of the locking condition; with no zero, at a fold.</summary>
    /// <returns>Null where the equations of Ψ are singular.</returns>
    private ReducedState? Describe(double strength, double phase, LockedState? zero)
    {
        (Averages ahead, Averages behind) = Condition.Values(phase);
        double kappa = Isostable.Exponent, period = Isostable.Response.Cycle.Period;
        double[] block = [kappa + strength * ahead[4], strength * ahead[5], strength * behind[5], kappa + strength * behind[4]];
        double[] psi = Dense.Solve(block, 2, [-strength * ahead[3], -strength * behind[3]]);
        double determinant = block[0] * block[3] - block[1] * block[2];
        if (!double.IsFinite(Dense.Norm(psi)) || (Math.Abs(determinant) < 1e-8 * kappa * kappa && !Isostable.Flips))
            return null;

        (Averages slope, Averages slopeBehind) = Condition.Slopes(phase);
        double pace = strength / period;
        double[] jacobian =
        [
            -pace * (PhaseRate(slopeBehind, psi[1], psi[0]) + PhaseRate(slope, psi[0], psi[1])), pace * (behind[2] - ahead[1]), pace * (behind[1] - ahead[2]),
            strength * IsostableRate(slope, psi[0], psi[1]), block[0], block[1],
            -strength * IsostableRate(slopeBehind, psi[1], psi[0]), block[2], block[3],
        ];
        if (!double.IsFinite(Dense.Norm(jacobian)))
            return null;
        bool isJump = zero is { Slope: null };
        Complex[] eigenvalues = [.. (isJump ? Dense.Eigenvalues(block, 2) : Dense.Eigenvalues(jacobian, 3)).OrderByDescending(value => value.Real).ThenByDescending(value => value.Imaginary)];
        bool isStable = zero is { Width: 0 }
            && Stability.Decays(eigenvalues[0].Real * period)
            && (!isJump || zero.Value.IsStable == strength > 0);
        double speed = 1 + strength * PhaseRate(ahead, psi[0], psi[1]);
        return new ReducedState(strength, phase, psi[0] + 0.0, psi[1] + 0.0, speed > 0 ? period / speed : null, isStable, eigenvalues);
    }

    private IEnumerable<string> FindWarnings()
    {
        if (Isostable.Flips)
            yield return "The slowest multiplier is negative, so ψ changes sign every cycle and the coupling's effect on it averages to 0. The second order locks where the first does.";
        else if (Isostable.Multiplier < Fleeting)
            yield return $"The slowest multiplier is only {Failure.Number(Isostable.Multiplier)}, so ψ is not slow beside the cycle, and the second order may be no better than the first.";
    }
}
