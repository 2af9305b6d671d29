using ModelDsl.Kernels;
using static ModelDsl.Analysis.Vectors;

namespace ModelDsl.Analysis;

/// <summary>The pulses' part of H1 to H6 at one lag. The sender's ψ acts by moving the time at which it fires.</summary>
internal sealed class SecondOrderPulses
{
    private readonly Isostable isostable;
    private readonly BoundCoupling coupling;
    private readonly CyclePoint at;
    private readonly IsostablePoint own;
    private readonly int n;

    public SecondOrderPulses(Isostable isostable, BoundCoupling coupling)
    {
        (this.isostable, this.coupling, n) = (isostable, coupling, isostable.Response.Cycle.Orbit.Dimension);
        (at, own) = (new CyclePoint(isostable.Response), new IsostablePoint(isostable));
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
            double phase = LagAverage.Receiving(sent, lag), later = (isostable.Flips && sent < lag ? -1 : 1) * delay;
            double[] values = new double[n + pulse.Guards], slopes = new double[n * n];
            at.MoveWithResponse(phase);
            own.Move(phase);
            coupling.Kick(pulse, at.X, at.Constants, values);
            coupling.KickJacobian(pulse, at.X, at.Constants, slopes);

            // With Y' = (r − DFᵀ) Y, the rate of Y·k is Y·(r k − DF k + Dk F).
            double[] kick = values[..n], bySelf = Apply(slopes, [.. own.Q]);
            double[] byTime = Add(Apply(slopes, at.Field()), -1, Apply(at.Jacobian(), kick));
            (double, double, double) Effect(ReadOnlySpan<double> y, ReadOnlySpan<double> correction, double rate) =>
                (Dense.Dot(kick, y), Dense.Dot(kick, correction) + Dense.Dot(bySelf, y), later * Dense.Dot(Add(byTime, rate, kick), y));
            sum.Add(1 / cycle.Period, new Averages(Effect(at.Z, own.B, 0), Effect(own.I, own.C, isostable.Exponent)));
            if (!double.IsFinite(Dense.Norm(sum)))
                throw Interaction.NoNumber(cycle, coupling, phase);
        }

        return sum;
    }

    /// <summary>The delay of the peak that marks phase 0, where the first moving state's rate is 0.</summary>
    private double PeakDelay()
    {
        at.Move(0);
        own.Move(0);
        (double[] byTime, double[] byShape) = (Apply(at.Jacobian(), at.Field()), Apply(at.Jacobian(), [.. own.Q]));
        return !isostable.Response.Cycle.Orbit.StartsAtCorner(0) && Array.FindIndex(byTime, rate => rate != 0) is >= 0 and int state
            ? -byShape[state] / byTime[state]
            : (isostable.Flips ? -1 : 1) * isostable.Delays.LastOrDefault().Delay;
    }
}
