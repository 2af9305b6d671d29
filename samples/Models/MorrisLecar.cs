using ModelDsl;
using static System.Math;

/// <summary>Morris and Lecar (1981) with a synaptic gate, as in Ermentrout, Park and Wilson (2019). Time is in ms and V in mV.</summary>
/// <remarks>
/// These values lie past a saddle-node on an invariant circle. For the Hopf regime set I = 92, phi = 0.04, gCa = 4.4,
/// V3 = 2 and V4 = 30.
/// </remarks>
[Model]
public partial class MorrisLecar
{
    [Parameter] public double I = 45, phi = 0.067, gCa = 4, V3 = 12, V4 = 17.4;
    [Parameter] public double C = 20, gK = 8, gL = 2, ECa = 120, EK = -84, EL = -60, V1 = -1.2, V2 = 18;
    [Parameter] public double tau = 5, Eexc = 0, Einh = -75;
    [State] public double V = 30, w = 0.2, s = 0;

    double MInf => (1 + Tanh((V - V1) / V2)) / 2;
    double WInf => (1 + Tanh((V - V3) / V4)) / 2;

    [Derivative(nameof(V))] double DV => (I - gCa * MInf * (V - ECa) - gK * w * (V - EK) - gL * (V - EL)) / C;
    [Derivative(nameof(w))] double Dw => phi * (WInf - w) * Cosh((V - V3) / (2 * V4));
    [Derivative(nameof(s))] double Ds => -s / tau + 1 / (1 + Exp(-(V - 20) / 3));

    [Threshold] double Spike => V;

    // The strength is a conductance over the capacitance.
    [Coupling(nameof(V))] double Excite(MorrisLecar other) => other.s * (Eexc - V);
    [Coupling(nameof(V))] double Inhibit(MorrisLecar other) => other.s * (Einh - V);
}
