namespace ModelDsl.Analysis.Tests;

[Model]
public partial class CurvedThreshold
{
    [State] public double v = 0;

    [Derivative(nameof(v))] double Dv => 2 - v;

    [Threshold] double Spike => v * v - 1;
    [Reset(nameof(Spike))] void Fire() { v = 0; }
}

[Model]
public partial class SpikeCounter
{
    [State] public double v = 0, count = 0;

    [Derivative(nameof(v))] double Dv => 2 - v;
    [Derivative(nameof(count))] double Dcount => 0;

    [Threshold] double Spike => v - 1;
    [Reset(nameof(Spike))] void Fire() { v = 0; count++; }
}

[Model]
public partial class DampedRelay
{
    [State] public double y = 1, x = 0;

    [Derivative(nameof(y))] double Dy => -Math.Sign(x) - 0.5 * y;
    [Derivative(nameof(x))] double Dx => y;
}

/// <summary>McKean's neuron, whose field jumps at v = a.</summary>
[Model]
public partial class McKean
{
    [Parameter] public double a = 0.25, I = 0.5;
    [State] public double v = 0.5, w = 0;

    [Derivative(nameof(v))] double Dv => (v > a ? 1 : 0) - v - w + I;
    [Derivative(nameof(w))] double Dw => v - a;

    [Threshold] double Spike => v - 0.3;
}

/// <summary>Three genes, each repressed by the last through a step function.</summary>
[Model]
public partial class Repressilator
{
    [State] public double x = 0.9, y = 0.2, z = 0.4;

    static double Off(double level) => level < 0.5 ? 1 : 0;

    [Derivative(nameof(x))] double Dx => Off(z) - x;
    [Derivative(nameof(y))] double Dy => Off(x) - y;
    [Derivative(nameof(z))] double Dz => Off(y) - z;

    [Threshold] double High => x - 0.6;
}

/// <summary>An adapting cell whose reset has a floor.</summary>
[Model]
public partial class FlooredReset
{
    [Parameter] public double floor = 0;
    [State] public double v = 0, w = 0;

    [Derivative(nameof(v))] double Dv => 2 - w;
    [Derivative(nameof(w))] double Dw => -w;

    [Threshold] double Spike => v - 1;
    [Reset(nameof(Spike))] void Fire() { v = 0; w = Max(0.5 * w + 0.5, floor); }
}

/// <summary>Hodgkin and Huxley's cell with its removable singularities behind guards, as many files have it.</summary>
[Model]
public partial class GuardedSquid
{
    [State] public double V = -65, m = 0.05, h = 0.6, n = 0.32;

    static double Trap(double x, double y) => Abs(x / y) < 1e-6 ? y * (1 - x / y / 2) : x / (Exp(x / y) - 1);

    [Derivative(nameof(V))] double DV => 10 - 120 * m * m * m * h * (V - 50) - 36 * Pow(n, 4) * (V + 77) - 0.3 * (V + 54.387);
    [Derivative(nameof(m))] double Dm => 0.1 * Trap(-(V + 40), 10) * (1 - m) - 4 * Exp(-(V + 65) / 18) * m;
    [Derivative(nameof(h))] double Dh => 0.07 * Exp(-(V + 65) / 20) * (1 - h) - h / (1 + Exp(-(V + 35) / 10));
    [Derivative(nameof(n))] double Dn => 0.01 * Trap(-(V + 55), 10) * (1 - n) - 0.125 * Exp(-(V + 65) / 80) * n;
}

/// <summary>Brette and Gerstner's adaptive exponential cell, whose last steps are below the resolution of time.</summary>
[Model]
public partial class AdaptiveExponential
{
    [Parameter] public double peak = 30;
    [State] public double V = -70.6, w = 0;

    [Derivative(nameof(V))] double DV => (-30 * (V + 70.6) + 60 * Exp((V + 50.4) / 2) - w + 1000) / 281;
    [Derivative(nameof(w))] double Dw => (4 * (V + 70.6) - w) / 144;

    [Threshold] double Spike => V - peak;
    [Reset(nameof(Spike))] void Fire() { V = -70.6; w += 80.5; }
}

/// <summary>Two leaky cells with a gap junction; from equal starts they fire at one instant.</summary>
[Model]
public partial class Twins
{
    [State] public double u = 0, v = 0;

    [Derivative(nameof(u))] double Du => 2 - u + 0.3 * (v - u);
    [Derivative(nameof(v))] double Dv => 2 - v + 0.3 * (u - v);

    [Threshold] double First => u - 1;
    [Reset(nameof(First))] void FireFirst() { u = 0; }
    [Threshold] double Second => v - 1;
    [Reset(nameof(Second))] void FireSecond() { v = 0; }
}

[Model]
public partial class Ball
{
    [Parameter] public double push = 0;
    [State] public double height = 1, speed = 0;

    [Derivative(nameof(height))] double DHeight => speed;
    [Derivative(nameof(speed))] double DSpeed => -9.8;

    [Threshold(Crossing.Falling)] double Floor => height;
    [Reset(nameof(Floor))] void Bounce() { speed = push - 0.5 * speed; }
}

[Model]
public partial class Relay
{
    [State] public double x = 0;

    [Derivative(nameof(x))] double Dx => x > 0.5 ? -1 : 1;
}

[Model]
public partial class Thermostat
{
    [State] public double x = 0;
    [Mode] public bool heating = true;

    [Derivative(nameof(x))] double Dx => (heating ? 3 : -1) - x;

    [Threshold] double Hot => x - 1;
    [Reset(nameof(Hot))] void Stop() { heating = false; }
    [Threshold(Crossing.Falling)] double Cold => x;
    [Reset(nameof(Cold))] void Start() { heating = true; }
}
