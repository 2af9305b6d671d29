using ModelDsl;
using static System.Math;

/// <summary>The theta neuron of Ermentrout and Kopell (1986), as in Börgers' study of finite pulses. Its period is π / √I.</summary>
[Model]
public partial class Theta
{
    [Parameter] public double I = 0.25;
    [State] public double theta = -PI;

    [Derivative(nameof(theta))] double DTheta => 1 - Cos(theta) + I * (1 + Cos(theta));

    [Threshold] double Spike => theta - PI;
    [Reset(nameof(Spike))] void Fire() { theta = -PI; }

    // The strength is added to the voltage, v = (1 + tan(θ/2)) / 2.
    [Pulse(nameof(Spike))] void Kick(double strength) { theta = 2 * Atan(Tan(theta / 2) + 2 * strength); }
}
