using ModelDsl;

/// <summary>A leaky integrate-and-fire neuron whose voltage is held for a while after each spike.</summary>
[Model]
public partial class Refractory
{
    [Parameter] public double I = 1.5, vReset = 0, refractoryTime = 0.5;
    [State] public double v = 0, age = 0;
    [Mode] public bool held;

    [Derivative(nameof(v))] double Dv => held ? 0 : I - v;
    [Derivative(nameof(age))] double DAge => held ? 1 : 0;

    [Threshold] double Spike => held ? -1 : v - 1;
    [Reset(nameof(Spike))] void Fire() { v = vReset; age = 0; held = true; }

    // Setting v again discards whatever arrived while it was held, so the response is 0 meanwhile.
    [Threshold] double Recovered => age - refractoryTime;
    [Reset(nameof(Recovered))] void Release() { v = vReset; age = 0; held = false; }

    [Coupling(nameof(v))] double Gap(Refractory other) => held ? 0 : other.v - v;
    [Pulse(nameof(Spike))] void Kick(double strength) { if (!held) v += strength; }
}
