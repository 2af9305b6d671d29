using ModelDsl;

/// <summary>The resonate-and-fire neuron of Chartrand, Goldman and Lewis (2019), with a hard reset of both states.</summary>
[Model]
public partial class ResonateAndFire
{
    [Parameter] public double lambda = 0.1, omega = 1, veq = -0.5, vR = 1, wR = 1, M = 0.2;
    [State] public double v = 1, w = 1;

    [Derivative(nameof(v))] double Dv => omega * (-lambda * (v - veq) - w);
    [Derivative(nameof(w))] double Dw => omega * (v - veq - lambda * w);

    [Threshold] double Spike => v;
    [Reset(nameof(Spike))] void Fire() { v = vR; w = wR; }

    // One gap junction: it passes the voltage between spikes, and each spike as a pulse of area M.
    [Coupling(nameof(v))] double Gap(ResonateAndFire other) => other.v - v;
    [Pulse(nameof(Spike), Name = "Gap")] void PassSpike(double strength) { v += strength * M; }
}
