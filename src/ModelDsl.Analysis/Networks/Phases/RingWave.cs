using System.Numerics;

namespace ModelDsl.Analysis;

/// <summary>A travelling wave θⱼ = Ωt + jm/N on a ring of N equal cells, each coupled to both neighbours.</summary>
public sealed class RingWave
{
    private readonly double ahead, behind;
    private readonly int cells;

    /// <summary>The wave of θⱼ' = ω + g (H(θⱼ₊₁ − θⱼ) + H(θⱼ₋₁ − θⱼ)) with a given winding. Every such wave exists, whatever H.</summary>
    /// <param name="h">H, with phase as a fraction of the period.</param>
    /// <param name="cells">N, at least 3.</param>
    /// <param name="winding">m, the turns of phase once round the ring.</param>
    /// <param name="frequency">ω, in cycles per unit of time.</param>
    /// <param name="strength">g; for a reduced cell, the coupling's strength over the period.</param>
    public RingWave(PeriodicCurve h, int cells, int winding, double frequency, double strength)
    {
        ArgumentNullException.ThrowIfNull(h);
        ArgumentOutOfRangeException.ThrowIfLessThan(cells, 3);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(cells, Topology.MostCells);
        if (!double.IsFinite(frequency + strength))
            throw new ArgumentException("The frequency and the strength must be finite numbers.");
        (this.cells, Winding, PhaseStep) = (cells, winding, (double)((winding % cells + cells) % cells) / cells);

        CurveJump? JumpAt(double phase) =>
            h.Jumps.Where(jump => Math.Abs(Math.IEEERemainder(jump.Phase - phase, 1)) < PhaseSurfaces.Margin).Select(jump => (CurveJump?)jump).FirstOrDefault();
        double Value(double phase) => JumpAt(phase) is { } jump ? (jump.Left + jump.Right) / 2 : h[phase];
        double Rise(double phase) => JumpAt(phase) is { } jump ? jump.Right - jump.Left : 0;
        double Slope(double phase) => strength * (h.Slope(phase) + h.LeftSlope(phase)) / 2;

        Frequency = frequency + strength * (Value(PhaseStep) + Value(-PhaseStep));
        double rise = strength * (Rise(PhaseStep) + Rise(-PhaseStep));
        (ahead, behind) = rise == 0 ? (Slope(PhaseStep), Slope(-PhaseStep)) : (rise * double.PositiveInfinity, 0);
        IsStable = ahead + behind > 100 * Math.Abs(strength) * h.Error;
    }

    /// <summary>The turns of phase once round the ring.</summary>
    public int Winding { get; }

    /// <summary>The lead k of each cell over the one before, in [0, 1).</summary>
    public double PhaseStep { get; }

    /// <summary>The dispersion relation Ω = ω + g (H(k) + H(−k)). On a jump, H is the mean of its limits.</summary>
    public double Frequency { get; }

    /// <summary>Whether g (H'(k) + H'(−k)) is positive, which involves only the odd part of H.</summary>
    public bool IsStable { get; }

    /// <summary>For each mode l from 0 to N − 1, with q = 2πl/N: g (H'(k) + H'(−k)) (cos q − 1) + i g (H'(k) − H'(−k)) sin q.</summary>
    /// <remarks>On a jump of H, all but the first are infinite.</remarks>
    public IReadOnlyList<Complex> Eigenvalues => field ??= [.. Enumerable.Range(0, cells).Select(Eigenvalue)];

    /// <summary>The waves of a ring of reduced cells, for each winding from 0 to N − 1.</summary>
    public static IReadOnlyList<RingWave> All(Interaction interaction, int cells, double strength)
    {
        ArgumentNullException.ThrowIfNull(interaction);
        double frequency = 1 / interaction.Response.Cycle.Period;
        return [.. Enumerable.Range(0, Math.Max(1, cells)).Select(winding => new RingWave(interaction.H, cells, winding, frequency, strength * frequency))];
    }

    private Complex Eigenvalue(int mode)
    {
        (double sin, double cos) = double.SinCosPi(2.0 * mode / cells);
        return mode == 0 ? 0 : new Complex((ahead + behind) * (cos - 1), double.IsFinite(ahead) ? (ahead - behind) * sin : 0);
    }
}
