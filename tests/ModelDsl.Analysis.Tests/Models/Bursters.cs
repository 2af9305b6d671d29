namespace ModelDsl.Analysis.Tests;

/// <summary>Butera, Rinzel and Smith (1999), model 1: a square-wave burster.</summary>
[Model]
public partial class Pacemaker
{
    [Parameter] public double EL = -59, gNaP = 2.8, gNa = 28, gK = 11.2, gL = 2.8, C = 21, tauh = 10000;
    [State] public double V = -55, n = 0.01, h = 0.6;

    double m => 1 / (1 + Exp(-(V + 34) / 5));
    double Sodium => (gNaP * h / (1 + Exp(-(V + 40) / 6)) + gNa * m * m * m * (1 - n)) * (V - 50);

    [Derivative(nameof(V))] double DV => -(Sodium + gK * n * n * n * n * (V + 85) + gL * (V - EL)) / C;
    [Derivative(nameof(n))] double Dn => (1 / (1 + Exp(-(V + 29) / 4)) - n) * Cosh((V + 29) / 8) / 10;
    [Derivative(nameof(h))] double Dh => (1 / (1 + Exp((V + 48) / 6)) - h) * Cosh((V + 48) / 12) / tauh;
}

/// <summary>Hindmarsh and Rose's cell, with 99 spikes in a burst at r = 0.0001. Its states and time can be given in other units.</summary>
[Model]
public partial class LongBurster
{
    [Parameter] public double r = 0.0001, size = 1, pace = 1;
    [State] public double x = -1, y = -5, z = 2;

    double u => x / size;

    [Derivative(nameof(x))] double Dx => pace * (y + size * (3 * u * u - u * u * u + 2.5) - z);
    [Derivative(nameof(y))] double Dy => pace * (size * (1 - 5 * u * u) - y);
    [Derivative(nameof(z))] double Dz => pace * r * (4 * (x + 1.6 * size) - z);

    [Threshold] double Spike => u - 1;

    [Coupling(nameof(x))] double Sigmoid(LongBurster other) => (2 - x) / (1 + Exp(-10 * (other.x + 0.25)));
    [Coupling(nameof(x))] double Mixed(LongBurster other) => (2 - x) * Exp(other.x) + 0.3 * (other.x - x) + Sin(x * 2) * other.x * other.x;
    [Coupling(nameof(x))] double Gated(LongBurster other) => other.x > 0 ? 2 - x : 0;
    [Coupling(nameof(x))] double Saturating(LongBurster other) => Tanh(other.x - x);
    [Coupling(nameof(x))] double Silent(LongBurster other) => other.x > 10 ? 2 - x : 0;
}

/// <summary>Izhikevich's chattering cell. Its states and time can be given in other units.</summary>
[Model]
public partial class Chatterer
{
    [Parameter] public double a = 0.003, d = 0.3, size = 1, pace = 1;
    [State] public double v = -65, u = -13;

    [Derivative(nameof(v))] double Dv => pace * (0.04 * v * v / size + 5 * v + 150 * size - u);
    [Derivative(nameof(u))] double Du => pace * a * (0.2 * v - u);

    [Threshold] double Spike => v - 30 * size;
    [Reset(nameof(Spike))] void Fire() { v = -50 * size; u += d * size; }
}

/// <summary>The adaptive exponential cell with its reset above the threshold, where it bursts.</summary>
[Model]
public partial class ExponentialBurster
{
    [Parameter] public double b = 100, peak = 0;
    [State] public double V = -58, w = 0;

    [Derivative(nameof(V))] double DV => (-10 * (V + 58) + 20 * Exp((V + 50) / 2) - w + 210) / 200;
    [Derivative(nameof(w))] double Dw => (2 * (V + 58) - w) / 120;

    [Threshold] double Spike => V - peak;
    [Reset(nameof(Spike))] void Fire() { V = -46; w += b; }
}
