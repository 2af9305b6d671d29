using System.Numerics;

namespace ModelDsl.Analysis;

/// <summary>The factor by which one kind of small displacement from a cycle grows in a period.</summary>
/// <param name="Value">The multiplier; 0 if it is too small for doubles or to resolve; NaN on a cycle too sensitive to have any.</param>
/// <param name="LogModulus">ln |multiplier|, which keeps its digits where the value underflows; −∞ for 0 and for an unresolved one.</param>
/// <param name="IsTrivial">Whether it belongs to a displacement along the cycle, and so is 1 but for the error.</param>
/// <param name="IsResolved">False if all that is known is that it is far smaller than those before it, or if it is NaN.</param>
public readonly record struct FloquetMultiplier(Complex Value, double LogModulus, bool IsTrivial, bool IsResolved);
