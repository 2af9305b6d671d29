using ModelDsl;

namespace Gallery;

/// <summary>A resonate-and-fire cell, named by its equilibrium and the point to which its cycle is reset.</summary>
internal sealed record Resonator(double Veq = -0.5, double VR = 1, double W0 = 1)
{
    private const double Tolerance = 1e-10;

    public ResonateAndFire Model => new() { veq = Veq, vR = VR, wR = W0, v = VR, w = W0 };

    /// <summary>The cycle with a hard reset; null if the cell comes to rest.</summary>
    public LimitCycle? Hard()
    {
        try
        {
            return LimitCycle.Find(Model, Tolerance);
        }
        catch (DynamicsException verdict) when (verdict.Status == DynamicsStatus.Equilibrium)
        {
            return null;
        }
    }

    /// <summary>The same orbit, closed by a soft reset. It may be unstable.</summary>
    public LimitCycle Soft(LimitCycle hard) => LimitCycle.Near(
        new SoftResonateAndFire { veq = Veq, vR = VR, deltaW = W0 - hard["w"].LeftLimit(0), v = hard["v"][0.5], w = hard["w"][0.5] }, hard.Period, Tolerance);

    /// <summary>The paper's θ₀, the angle of the reset point about the equilibrium.</summary>
    public double ResetAngle => Atan2(W0, VR - Veq);

    /// <summary>The paper's θ_H, the orbit's direction at threshold.</summary>
    public double Heading(double period) => ResetAngle + period + PI / 2 + Atan(Model.lambda);
}

/// <summary>The paper's measures of a gap junction between two such cells.</summary>
/// <param name="Slope">The slope at 0 of the odd part of the subthreshold H, per radian.</param>
/// <param name="Jump">The jump at 0 of the spike's H.</param>
/// <param name="Beta">The angle whose tangent is the subthreshold H's even amplitude over its odd one.</param>
internal sealed record GapMeasures(double Slope, double Jump, double Beta)
{
    public static GapMeasures Of(LimitCycle cycle)
    {
        var gap = Interaction.Of(PhaseResponse.Of(cycle), "Gap");
        return new((gap.Terms.Slope(0) + gap.Terms.LeftSlope(0)) / 2 / Tau, gap.Pulses[0] - gap.Pulses.LeftLimit(0), SineFit.Of(gap.Terms).Beta);
    }
}
