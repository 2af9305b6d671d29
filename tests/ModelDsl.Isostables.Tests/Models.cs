namespace ModelDsl.Isostables.Tests;

/// <summary>A lopsided van der Pol oscillator.</summary>
[Model]
public partial class Smooth
{
    [State] public double x = 2, y;

    [Derivative(nameof(x))] double Dx => y;
    [Derivative(nameof(y))] double Dy => 0.15 * (1 - x * x) * y - x + 0.1 * x * x - 0.1 * x * x * x;

    [Threshold] double Lap => x;
}

/// <summary>An adapting cell with a curved threshold and two nonlinear resets, the second fired by the first. Below 0, keep makes the multiplier negative.</summary>
[Model]
public partial class Resetting
{
    [Parameter] public double keep = 0.9;
    [State] public double v, w = 0.5;

    [Derivative(nameof(v))] double Dv => 1.5 + 0.5 * v * v - 0.4 * w;
    [Derivative(nameof(w))] double Dw => 0.2 * (Sin(v) - w);

    [Threshold] double Lap => v - 1 - 0.2 * w * w;
    [Reset(nameof(Lap))] void Fire() { w = keep * w + 0.1 * Cos(v + w) + 0.2; v = -0.5 + 0.2 * v * w; }

    [Threshold(Crossing.Falling, FiresOnReset = true)] double Dropped => v - 0.5;
    [Reset(nameof(Dropped))] void Settle() { v += 0.1 * v * v * w; }

    [Coupling(nameof(v))] double Gap(Resetting other) => other.v - v;
}

/// <summary>An oscillator whose field jumps on a parabola.</summary>
[Model]
public partial class Switching
{
    [State] public double x = 1, y;

    [Derivative(nameof(x))] double Dx => y + (y > 0.2 * x * x - 0.3 ? 0.05 : -0.05 * x);
    [Derivative(nameof(y))] double Dy => -x - 0.1 * y - 0.02 * y * y * y + (y > 0.2 * x * x - 0.3 ? 0.2 + 0.03 * x * y : -0.1);

    [Threshold] double Lap => x;
}

/// <summary>r' = rate·r(1 − r²), θ' = 1 + shear·(1 − r²), beside a state that only decays.</summary>
[Model]
public partial class Circle
{
    [Parameter] public double rate = 0.1, shear = 0.3, decay = 5;
    [State] public double x = 1, y, z;

    double Gap => 1 - x * x - y * y;

    [Derivative(nameof(x))] double Dx => rate * Gap * x - (1 + shear * Gap) * y;
    [Derivative(nameof(y))] double Dy => rate * Gap * y + (1 + shear * Gap) * x;
    [Derivative(nameof(z))] double Dz => -decay * z;
}

/// <summary>A circle that drives a damped rotation, whose multipliers are complex.</summary>
[Model]
public partial class Spiral
{
    [State] public double x = 1, y, a, b;

    [Derivative(nameof(x))] double Dx => (1 - x * x - y * y) * x - y;
    [Derivative(nameof(y))] double Dy => (1 - x * x - y * y) * y + x;
    [Derivative(nameof(a))] double Da => x - 0.1 * a - 0.3 * b;
    [Derivative(nameof(b))] double Db => 0.3 * a - 0.1 * b;
}

/// <summary>The phase is v and ψ is a, which only delays the reset by a. All that ψ does to a coupling comes from moving its jumps.</summary>
[Model]
public partial class Sawtooth
{
    [State] public double v, a = 0.1;

    [Derivative(nameof(v))] double Dv => 1;
    [Derivative(nameof(a))] double Da => -0.2 * a;

    [Threshold] double Spike => v - 1 - a;
    [Reset(nameof(Spike))] void Fire() { v -= 1; }

    [Coupling(nameof(v), Name = "Both")] double OnPhase(Sawtooth other) => other.v - v;
    [Coupling(nameof(a), Name = "Both")] double OnIsostable(Sawtooth other) => other.v * v + other.a;
    [Coupling(nameof(v))] double Gated(Sawtooth other) => other.v > 0.5 + 2 * other.a ? v : 0;
    [Pulse(nameof(Spike))] void Kick(double strength) { a += strength * v * v * (1 + 3 * a); v += strength * v * (1 + a); }
}

/// <summary>Brette and Gerstner's adaptive exponential cell, whose last steps are below the resolution of time.</summary>
[Model]
public partial class Exponential
{
    [State] public double v = -60, w = 100;

    [Derivative(nameof(v))] double Dv => (-30 * (v + 70.6) + 60 * Exp((v + 50.4) / 2) - w + 1000) / 281;
    [Derivative(nameof(w))] double Dw => (4 * (v + 70.6) - w) / 144;

    [Threshold] double Lap => v - 20;
    [Reset(nameof(Lap))] void Fire() { v = -70.6; w += 80.5; }
}

/// <summary>θ' = 1, with a stable rest at r = 0, stable cycles at r = 2 and 4, and unstable ones at r = 1 and 3.</summary>
[Model]
public partial class Rings
{
    [State] public double x = 2, y;

    double Squared => x * x + y * y;
    double Growth => -(Squared - 1) * (Squared - 4) * (Squared - 9) * (Squared - 16) / (600 + 0.1 * Pow(Squared, 4));

    [Derivative(nameof(x))] double Dx => Growth * x - y;
    [Derivative(nameof(y))] double Dy => Growth * y + x;
}

/// <summary>Functions and shapes whose second derivatives are easily got wrong.</summary>
[Model]
public partial class Curved
{
    [Parameter] public double k = 1.7;
    [State] public double v = -40, a = 0.3, b = 1.2;

    [Derivative(nameof(v))] double Dv => 0.1 * (v + 40) / (1 - Exp(-(v + 40) / 10));
    [Derivative(nameof(a))] double Da => Pow(b, k) * Tanh(a * b) / (1 + Exp(-k * a)) + Atan2(a, b) + Pow(b, a);
    [Derivative(nameof(b))] double Db => (a > 0 ? Sqrt(a) * Log(b) : Cos(a * b)) + Abs(b - 3) * a;

    [Threshold] double Edge => a * a * b - Sin(b);
    [Reset(nameof(Edge))] void Jump() { a = a * b * k; b = Exp(a) / b; }
}
