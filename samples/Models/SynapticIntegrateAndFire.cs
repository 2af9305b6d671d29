using ModelDsl;

/// <summary>The leaky integrate-and-fire cell of Chow (1998), whose spike starts a current exp(−βt) − exp(−αt) in the cells that hear it.</summary>
[Model]
public partial class SynapticIntegrateAndFire
{
    [Parameter] public double I = 1.5, alpha = 4, beta = 0.5;

    // The share of the current that outlasts the next spike: 1 if currents add, 0 if the synapse saturates.
    [Parameter] public double memory = 1;

    [State] public double v = 0, a = 0, b = 0;

    [Derivative(nameof(v))] double Dv => I - v;
    [Derivative(nameof(a))] double Da => -alpha * a;
    [Derivative(nameof(b))] double Db => -beta * b;

    [Threshold] double Spike => v - 1;
    [Reset(nameof(Spike))] void Fire() { v = 0; a = memory * a + 1; b = memory * b + 1; }

    [Coupling(nameof(v))] double Synapse(SynapticIntegrateAndFire other) => other.b - other.a;
}
