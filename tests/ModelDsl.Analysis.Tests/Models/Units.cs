namespace ModelDsl.Analysis.Tests;

/// <summary>A leaky cell in volts, seconds and amperes, with a synaptic current that is 0 on its cycle.</summary>
[Model]
public partial class LeakySI
{
    [Parameter] public double C = 2e-11, gL = 1e-9, EL = -0.07, I = 2.6e-11, tau = 1;
    [State] public double V = -0.07, Is;

    [Derivative(nameof(V))] double DV => (I + Is - gL * (V - EL)) / C;
    [Derivative(nameof(Is))] double DIs => -Is / tau;

    [Threshold] double Spike => V + 0.05;
    [Reset(nameof(Spike))] void Fire() { V = EL; }
}

/// <summary>The amplitude and slow variable of the canonical elliptic burster (Izhikevich 2000).</summary>
[Model]
public partial class EllipticBurster
{
    [Parameter] public double mu = 0.02, A = 1, B = 1, pace = 1;
    [State] public double r = 1, u;

    double Square => r / A * (r / A);

    [Derivative(nameof(r))] double Dr => pace * r * (u / B + 2 * Square - Square * Square);
    [Derivative(nameof(u))] double Du => pace * B * mu * (0.8 - Square);
}

/// <summary>Persistent sodium and potassium (Izhikevich 2007), with a synapse that is 0 on the cycle. A, B and C are the units.</summary>
[Model]
public partial class ScaledSpiker
{
    [Parameter] public double I = 10, A = 1, B = 1, C = 1, pace = 1;
    [State] public double V, n, s;

    double v => V / A;
    double Sodium => 20 * (v - 60) / (1 + Exp((-20 - v) / 15));

    [Derivative(nameof(V))] double DV => pace * A * (I + s / C - 8 * (v + 80) - Sodium - 10 * n / B * (v + 90));
    [Derivative(nameof(n))] double Dn => pace * (B / (1 + Exp((-25 - v) / 5)) - n);
    [Derivative(nameof(s))] double Ds => -pace * s / 15;
}

/// <summary>Izhikevich's cell, with a reset. A and B are the units.</summary>
[Model]
public partial class ScaledReset
{
    [Parameter] public double a = 0.02, b = 0.2, c = -50, d = 2, I = 10, A = 1, B = 1, pace = 1;
    [State] public double V, u;

    double v => V / A;

    [Derivative(nameof(V))] double DV => pace * A * (0.04 * v * v + 5 * v + 140 + I - u / B);
    [Derivative(nameof(u))] double Du => pace * a * (B * b * v - u);

    [Threshold] double Spike => V - 30 * A;
    [Reset(nameof(Spike))] void Fire() { V = c * A; u += d * B; }
}

/// <summary>Van der Pol's oscillator, stiff for large mu and at rest for a large bias. A and B are the units.</summary>
[Model]
public partial class ScaledRelaxation
{
    [Parameter] public double mu = 200, bias, A = 1, B = 1, pace = 1;
    [State] public double X, y;

    double x => X / A;

    [Derivative(nameof(X))] double DX => pace * A * mu * (x - x * x * x / 3 - y / B);
    [Derivative(nameof(y))] double Dy => pace * B * (x - bias) / mu;
}

/// <summary>A clock whose gate s is so faintly driven that only a kick gives it any size.</summary>
[Model]
public partial class FaintGate
{
    [Parameter] public double drive;
    [State] public double x = 1, y, s;

    [Derivative(nameof(x))] double Dx => x - y - x * (x * x + y * y) + 0.3 * s;
    [Derivative(nameof(y))] double Dy => x + y - y * (x * x + y * y);
    [Derivative(nameof(s))] double Ds => drive * (1 + x * x) - s / 20;
}
