using ModelDsl;
using static System.Math;

/// <summary>The hippocampal interneuron of Chow (1998), appendix A, with its inhibitory synapse. Time is in ms and V in mV.</summary>
/// <remarks>The appendix prints rise = 1, which gives only panels a and b of figure 1. All four appear near 2.25, a fitted value.</remarks>
[Model]
public partial class Interneuron
{
    [Parameter] public double I = 9, VK = -75, Vs = -75, rise = 1, tau = 10;
    [State] public double V = -65, h = 0.9, n = 0.1, S = 0;

    static double Sigmoid(double x) => 1 / (1 + Exp(-x));

    double Sodium => 30 * Pow(Sigmoid(0.08 * (V + 26)), 3) * h * (V - 45);
    double Potassium => 20 * Pow(n, 4) * (V - VK);

    [Derivative(nameof(V))] double DV => I - Sodium - Potassium - 0.1 * (V + 60);
    [Derivative(nameof(h))] double Dh => (Sigmoid(-0.13 * (V + 38)) - h) / (0.6 * Sigmoid(0.12 * (V + 67)));
    [Derivative(nameof(n))] double Dn => (Sigmoid(0.045 * (V + 10)) - n) / (0.5 + 2 * Sigmoid(-0.045 * (V - 50)));
    [Derivative(nameof(S))] double DS => rise * (1 - S) * Sigmoid(V) - S / tau;

    [Threshold] double Spike => V + 20;

    [Coupling(nameof(V))] double Synapse(Interneuron other) => other.S * (Vs - V);
}
