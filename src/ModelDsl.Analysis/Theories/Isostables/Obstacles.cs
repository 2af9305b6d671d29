using static ModelDsl.Stepping.Failure;

namespace ModelDsl.Analysis;

/// <summary>Why a cycle has no isostable coordinate, or why one is not enough.</summary>
internal static class Obstacles
{
    /// <summary>The next mode must die this many times as fast to be left out.</summary>
    private const double Separation = 3;

    /// <summary>The slowest multiplier, if it has a real coordinate.</summary>
    /// <exception cref="DynamicsException">It has none.</exception>
    public static FloquetMultiplier Slowest(LimitCycle cycle)
    {
        if (cycle.Orbit.Dimension == 1)
            throw Failure(cycle.Orbit, "it has one state, so every displacement is a shift of phase. Its phase response says all there is.");

        FloquetMultiplier slowest = cycle.Multipliers.First(multiplier => !multiplier.IsTrivial);
        if (!slowest.IsResolved)
            throw TooFast(cycle.Orbit);
        if (double.IsNegativeInfinity(slowest.LogModulus))
        {
            throw Failure(cycle.Orbit, "its slowest multiplier is 0, as after a hard reset, so a displacement leaves nothing but a shift of phase " +
                "within a few cycles. Use the phase response, or the response to finite pulses.");
        }

        return Math.Abs(slowest.Value.Imaginary) <= 1e-7 * slowest.Value.Magnitude ? slowest : throw Failure(cycle.Orbit,
            $"its slowest multipliers are the complex pair {Number(slowest.Value.Real)} ± {Number(Math.Abs(slowest.Value.Imaginary))}i, so a displacement " +
            "spirals in a plane, which one real coordinate cannot describe. Use the full pair.");
    }

    public static IEnumerable<string> Warnings(LimitCycle cycle)
    {
        if (cycle.Multipliers.Where(multiplier => !multiplier.IsTrivial).ToArray() is [var slowest, var next, ..]
            && Math.Abs(next.LogModulus) < Separation * Math.Abs(slowest.LogModulus))
        {
            yield return $"The next multiplier, of modulus {Number(next.Value.Magnitude)}, is close to the slowest, of modulus {Number(slowest.Value.Magnitude)}: " +
                $"its exponent is under {Separation} times as large, so one isostable coordinate may not be enough. Compare with the full pair.";
        }
    }

    public static DynamicsException TooFast(Orbit orbit) => Failure(orbit,
        "its slowest multiplier is too small to follow round the cycle. A displacement is gone long before the next cycle, so the phase response is enough.");

    public static DynamicsException Failure(Orbit orbit, string cause) => new(DynamicsStatus.Failed, 0, $"{orbit.Layout.Name} has no isostable coordinate: {cause}");
}
