using System.Numerics;

namespace ModelDsl.Analysis;

/// <summary>A state of a phase network in which every cell has one frequency.</summary>
public sealed class NetworkLock : ILockedState
{
    internal NetworkLock(double[] phases, double frequency, Complex[] eigenvalues, bool isStable) =>
        (Phases, Frequency, Eigenvalues, IsStable) = (phases.AsReadOnly(), frequency, eigenvalues.AsReadOnly(), isStable);

    /// <summary>Each cell's lead over the first, in [0, 1).</summary>
    public IReadOnlyList<double> Phases { get; }

    /// <summary>The common frequency, in cycles per unit of time.</summary>
    public double Frequency { get; }

    /// <summary>The N − 1 eigenvalues of the phase differences, by falling real part. Those of cells on a jump of H are infinite.</summary>
    /// <remarks>At a corner of H, its slope is the mean of both sides'.</remarks>
    public IReadOnlyList<Complex> Eigenvalues { get; }

    /// <summary>Whether every eigenvalue has a negative real part.</summary>
    public bool IsStable { get; }

    /// <inheritdoc/>
    public double? Period => ILockedState.PeriodOf(Frequency);

    double ILockedState.Phase => Phases.ElementAtOrDefault(1);

    IReadOnlyList<double> ILockedState.Leads => Phases;
}
