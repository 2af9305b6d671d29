using System.Numerics;

namespace ModelDsl.Analysis;

/// <summary>A locked state of the second-order pair.</summary>
/// <param name="Strength">The coupling's strength.</param>
/// <param name="Phase">The difference θ₂ − θ₁, as a fraction of the period in [0, 1).</param>
/// <param name="Psi1">The first cell's isostable coordinate.</param>
/// <param name="Psi2">The second cell's.</param>
/// <param name="Period">The common period; null if the reduced equations stop or reverse the cells, which is far beyond their reach.</param>
/// <param name="IsStable">Whether it attracts.</param>
/// <param name="Eigenvalues">Those of the equations in φ, Ψ₁ and Ψ₂, by falling real part. Where the drift of φ jumps through 0, only the two of Ψ₁ and Ψ₂.</param>
public sealed record ReducedState(
    double Strength, double Phase, double Psi1, double Psi2, double? Period, bool IsStable, IReadOnlyList<Complex> Eigenvalues)
    : ILockedState;
