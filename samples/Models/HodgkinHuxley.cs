using ModelDsl;
using static System.Math;

/// <summary>Hodgkin and Huxley (1952), with rest near −65 mV. Time is in ms, V in mV and I in µA/cm².</summary>
[Model]
public partial class HodgkinHuxley
{
    [Parameter] public double I = 10, C = 1, gNa = 120, gK = 36, gL = 0.3, ENa = 50, EK = -77, EL = -54.387;
    [State] public double V = -65, m = 0.0529, h = 0.5961, n = 0.3177;

    double AlphaM => 0.1 * (V + 40) / (1 - Exp(-(V + 40) / 10));
    double BetaM => 4 * Exp(-(V + 65) / 18);
    double AlphaH => 0.07 * Exp(-(V + 65) / 20);
    double BetaH => 1 / (1 + Exp(-(V + 35) / 10));
    double AlphaN => 0.01 * (V + 55) / (1 - Exp(-(V + 55) / 10));
    double BetaN => 0.125 * Exp(-(V + 65) / 80);

    [Derivative(nameof(V))] double DV => (I - gNa * Pow(m, 3) * h * (V - ENa) - gK * Pow(n, 4) * (V - EK) - gL * (V - EL)) / C;
    [Derivative(nameof(m))] double Dm => AlphaM * (1 - m) - BetaM * m;
    [Derivative(nameof(h))] double Dh => AlphaH * (1 - h) - BetaH * h;
    [Derivative(nameof(n))] double Dn => AlphaN * (1 - n) - BetaN * n;

    // With no reset, a threshold only marks the spike.
    [Threshold] double Spike => V;

    [Coupling(nameof(V))] double Gap(HodgkinHuxley other) => (other.V - V) / C;
    [Pulse(nameof(Spike))] void Kick(double strength) { V += strength; }
}
