using ModelDsl;
using static System.Math;

/// <summary>A thalamic relay cell after Rubin and Terman (2004), as in Ermentrout, Park and Wilson (2019). Time is in ms and V in mV.</summary>
/// <remarks>The paper's results need ENa = 50 and kr = 20, though its text gives 3 and implies 10.5.</remarks>
[Model]
public partial class Thalamic
{
    [Parameter] public double Ib = 3.75, C = 1, gL = 0.15, gNa = 3, gK = 5, gT = 10, EL = -75, ENa = 50, EK = -90, ET = 0, kr = 20;
    [Parameter] public double alpha = 3, beta = 0.2, VT = -20, sigmaT = 0.8, Vsyn = -60;
    [State] public double V = -6, h = 0.27, r = 0.003, w = 0.54;

    static double Sigmoid(double x) => 1 / (1 + Exp(-x));

    double Leak => gL * (V - EL);
    double Sodium => gNa * Pow(Sigmoid((V + 37) / 7), 3) * h * (V - ENa);
    double Potassium => gK * Pow(0.75 * (1 - h), 4) * (V - EK);
    double Calcium => gT * Pow(Sigmoid((V + 60) / 6.2), 2) * r * (V - ET);

    [Derivative(nameof(V))] double DV => (Ib - Leak - Sodium - Potassium - Calcium) / C;
    [Derivative(nameof(h))] double Dh => (Sigmoid(-(V + 41) / 4) - h) * (0.128 * Exp(-(V + 46) / 18) + 4 * Sigmoid((V + 23) / 5));
    [Derivative(nameof(r))] double Dr => (Sigmoid(-(V + 84) / 4) - r) / (28 + Exp(-(V + 25) / kr));
    [Derivative(nameof(w))] double Dw => alpha * (1 - w) * Sigmoid((V - VT) / sigmaT) - beta * w;

    // Each cell also synapses onto itself.
    [Coupling(nameof(V))] double Synapse(Thalamic other) => (w + other.w) * (Vsyn - V);
}
