using ModelDsl.Kernels;
using static ModelDsl.Analysis.Vectors;

namespace ModelDsl.Analysis;

/// <summary>The pulses' part of H1 to H6 at one lag. The sender's ψ acts by moving the time at which it fires.</summary>
internal sealed class PulseAverages
{
    private readonly Isostable isostable;
    private readonly BoundCoupling coupling;
    private readonly IsostablePoint at;
    private readonly int n;

    public PulseAverages(Isostable isostable, BoundCoupling coupling)
    {
        (this.isostable, this.coupling, at, n) = (isostable, coupling, new IsostablePoint(isostable), isostable.Response.Cycle.Orbit.Dimension);
        Sendings = [.. coupling.Layout.Pulses.SelectMany(pulse => pulse.Threshold == BoundCoupling.AtPhaseZero
            ? [(pulse, 0, PeakDelay())]
            : isostable.Delays.Where(delay => delay.Event.Guard == pulse.Threshold || delay.Event.Fired.Contains(pulse.Threshold)).Select(delay => (pulse, delay.Phase, delay.Delay)))];
    }

    /// <summary>Each pulse of a cycle, with the sender's phase and the delay per unit of its ψ.</summary>
    public (PulseLayout Pulse, double Phase, double Delay)[] Sendings { get; }

    public Averages At(double lag)
    {
        LimitCycle cycle = isostable.Response.Cycle;
        Averages sum = default;
        foreach ((PulseLayout pulse, double sent, double delay) in Sendings)
        {
            double phase = LagQuadrature.Receiving(sent, lag), later = (isostable.Flips && sent < lag ? -1 : 1) * delay;
            double[] values = new double[n + pulse.Guards], slopes = new double[n * n];
            at.MoveReceiver(phase);
            coupling.Kick(pulse, at.X, at.Constants, values);
            coupling.KickJacobian(pulse, at.X, at.Constants, slopes);

            // With Y' = (r − DFᵀ) Y, the rate of Y·k is Y·(r k − DF k + Dk F).
            double[] kick = values[..n], bySelf = Apply(slopes, at.Q[..n]), byTime = Add(Apply(slopes, at.Field()), -1, Apply(at.Jacobian(), kick));
            (double, double, double) Effect(double[] y, double[] correction, double rate) =>
                (Dense.Dot(kick, y), Dense.Dot(kick, correction) + Dense.Dot(bySelf, y), later * Dense.Dot(Add(byTime, rate, kick), y));
            sum.Add(1 / cycle.Period, new Averages(Effect(at.Z, at.B, 0), Effect(at.I, at.C, isostable.Exponent)));
            if (!double.IsFinite(Dense.Norm(sum)))
                throw Interaction.NoNumber(cycle, coupling, phase);
        }

        return sum;
    }

    /// <summary>The delay of the peak that marks phase 0, where the first moving state's rate is 0.</summary>
    private double PeakDelay()
    {
        at.MoveReceiver(0);
        (double[] byTime, double[] byShape) = (Apply(at.Jacobian(), at.Field()), Apply(at.Jacobian(), at.Q[..n]));
        return !isostable.Response.Cycle.Orbit.StartsAtCorner(0) && Array.FindIndex(byTime, rate => rate != 0) is >= 0 and int state
            ? -byShape[state] / byTime[state]
            : (isostable.Flips ? -1 : 1) * isostable.Delays.LastOrDefault().Delay;
    }
}
