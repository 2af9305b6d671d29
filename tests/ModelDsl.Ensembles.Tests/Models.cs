using static System.Math;

namespace ModelDsl.Ensembles.Tests;

/// <summary>x = amplitude · sin t.</summary>
[Model]
public partial class Swing
{
    [Parameter] public double level = 1;
    [State] public double x = 0, y = 1;

    [Derivative(nameof(x))] double Dx => y;
    [Derivative(nameof(y))] double Dy => -x;
    [Threshold] double Peak => x - level;
}

/// <summary>y = (t − 1)(t − 2)(t − 3), which one exact step spans.</summary>
[Model]
public partial class Cubic
{
    [State] public double x = 0, y = -6;

    [Derivative(nameof(x))] double Dx => 1;
    [Derivative(nameof(y))] double Dy => 3 * x * x - 12 * x + 11;
    [Threshold(Crossing.Either)] double Root => y;
}

/// <summary>Two thresholds at one level, the first of which resets.</summary>
[Model]
public partial class Ramp
{
    [Parameter] public double rate = 1, top = 0.5;
    [State] public double x = 0;

    [Derivative(nameof(x))] double Dx => rate;
    [Threshold] double Top => x - top;
    [Reset(nameof(Top))] void Drop() { x = 0; }
    [Threshold] double Half => 3 * x - 1.5;
}

[Model]
public partial class Ball
{
    [Parameter] public double restitution = 0.5;
    [State] public double height = 1, speed = 0;

    [Derivative(nameof(height))] double Rise => speed;
    [Derivative(nameof(speed))] double Fall => -9.8;
    [Threshold(Crossing.Falling)] double Floor => height;
    [Reset(nameof(Floor))] void Bounce() { speed *= -restitution; }
}

/// <summary>By its parameters it relaxes, blows up, slides or leaves the domain of a root.</summary>
[Model]
public partial class Fragile
{
    [Parameter] public double growth = 0, above = 1, drain = 0;
    [State] public double x = 0, y = 1;

    [Derivative(nameof(x))] double Dx => (x > 0.5 ? above : 1) + growth * x * x;
    [Derivative(nameof(y))] double Dy => -drain * (1 + Sqrt(y));
}

/// <summary>A forced cell with a switch, a curved threshold and many functions.</summary>
[Model]
public partial class Forced
{
    [Parameter] public double drive = 2;
    [State] public double v = 0.1, w = 0.5;
    [Time] public double t;

    [Derivative(nameof(v))] double Dv => drive + Sin(3 * t) - Abs(v - 0.3) - 0.2 * Log(1 + w * w) + 0.1 * Atan(w);
    [Derivative(nameof(w))] double Dw => Tanh(v) - Pow(w, 1.5) + 0.1 * Cos(v) * Exp(-w);
    [Threshold] double Spike => v * v + 0.1 * w * w - 1;
    [Reset(nameof(Spike))] void Fire() { v = 0; w += 0.2; }
}

/// <summary>A leak under narrow pulses, whose series starts flat.</summary>
[Model]
public partial class PulseTrain
{
    [State] public double v;
    [Time] public double t;

    [Derivative(nameof(v))] double Dv => -v / 20 + Pow(Sin(t), 100);
}

/// <summary>x falls to exp(−u²/2), and is back at its start when u has changed sign.</summary>
[Model]
public partial class Valley
{
    [State] public double x = 1, u = -20;

    [Derivative(nameof(x))] double Dx => u * x;
    [Derivative(nameof(u))] double Du => 1;
}
