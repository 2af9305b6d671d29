namespace ModelDsl.Analysis.Tests;

/// <summary>r' = rate·r(1 − r²), θ' = 1 + shear·(1 − r²): period 2π, multiplier exp(−4π·rate).</summary>
[Model]
public partial class StuartLandau
{
    [Parameter] public double rate = 1, shear = 0, level = 0.5;
    [State] public double x = 0.3, y = 0;

    double Gap => 1 - x * x - y * y;

    [Derivative(nameof(x))] double Dx => rate * Gap * x - (1 + shear * Gap) * y;
    [Derivative(nameof(y))] double Dy => rate * Gap * y + (1 + shear * Gap) * x;

    [Threshold] double Up => y;

    [Coupling(nameof(x), Name = "Both")] double BothX(StuartLandau other) => other.x - x;
    [Coupling(nameof(y), Name = "Both")] double BothY(StuartLandau other) => other.y - y;
    [Coupling(nameof(x))] double Cube(StuartLandau other) => Pow(other.x, 3);
    [Coupling(nameof(x))] double Gate(StuartLandau other) => other.x > level ? 1 : 0;
    [Coupling(nameof(x))] double Rectify(StuartLandau other) => Max(other.x - x, 0);
    [Coupling(nameof(x))] double Broken(StuartLandau other) => Sqrt(other.x);
    [Pulse(nameof(Up))] void Sometimes(double strength) { if (x > level) y += strength; }
}

/// <summary>r' = r(r² − 1)(4 − r²)/20, θ' = 1: an unstable cycle at r = 1 inside a stable one at r = 2.</summary>
[Model]
public partial class Nested
{
    [State] public double x = 1.05, y = 0;

    double Growth => (x * x + y * y - 1) * (4 - x * x - y * y) / 20;

    [Derivative(nameof(x))] double Dx => Growth * x - y;
    [Derivative(nameof(y))] double Dy => Growth * y + x;
}

/// <summary>A circle that drives two fast states and a damped pair, each with a known exponent.</summary>
[Model]
public partial class Followers
{
    [Parameter] public double fast = 20, faster = 50;
    [State] public double quiet = 1, x = 1, y = 0, a = 0, b = 0, p = 0, q = 0;

    [Derivative(nameof(quiet))] double DQuiet => -2 * quiet;
    [Derivative(nameof(x))] double Dx => (1 - x * x - y * y) * x / 4 - y;
    [Derivative(nameof(y))] double Dy => (1 - x * x - y * y) * y / 4 + x;
    [Derivative(nameof(a))] double Da => fast * (x - a);
    [Derivative(nameof(b))] double Db => faster * (a - b);
    [Derivative(nameof(p))] double Dp => x - 0.1 * p - 0.3 * q;
    [Derivative(nameof(q))] double Dq => 0.3 * p - 0.1 * q;
}

[Model]
public partial class Rossler
{
    [Parameter] public double c = 5.7;
    [State] public double x = 1, y = 1, z = 0;

    [Derivative(nameof(x))] double Dx => -y - z;
    [Derivative(nameof(y))] double Dy => x + 0.2 * y;
    [Derivative(nameof(z))] double Dz => 0.2 + z * (x - c);

    [Threshold] double Turn => y;
}

[Model]
public partial class HindmarshRose
{
    [State] public double x = -1, y = -5, z = 2;

    [Derivative(nameof(x))] double Dx => y - x * x * x + 3 * x * x - z + 2;
    [Derivative(nameof(y))] double Dy => 1 - 5 * x * x - y;
    [Derivative(nameof(z))] double Dz => 0.001 * (4 * (x + 1.6) - z);

    [Threshold] double Spike => x - 1;
}

[Model]
public partial class Spring
{
    [Parameter] public double damping = 0, cubic = 0;
    [State] public double x = 1, y = 0;

    [Derivative(nameof(x))] double Dx => y;
    [Derivative(nameof(y))] double Dy => -x - damping * y - cubic * y * y * y;
}

[Model]
public partial class PredatorAndPrey
{
    [State] public double prey = 2, predator = 1;

    [Derivative(nameof(prey))] double DPrey => prey * (1 - predator);
    [Derivative(nameof(predator))] double DPredator => predator * (prey - 1);
}

[Model]
public partial class Torus
{
    [State] public double x = 1, y = 0, u = 1, v = 0;

    [Derivative(nameof(x))] double Dx => (1 - x * x - y * y) * x - y;
    [Derivative(nameof(y))] double Dy => (1 - x * x - y * y) * y + x;
    [Derivative(nameof(u))] double Du => (1 - u * u - v * v) * u - Sqrt(2) * v;
    [Derivative(nameof(v))] double Dv => (1 - u * u - v * v) * v + Sqrt(2) * u;
}

[Model]
public partial class Runaway
{
    [Parameter] public double steady = 0, linear = 0, square = 0, ripple = 0;
    [State] public double x = 1;

    [Derivative(nameof(x))] double Dx => steady + linear * x + square * x * x + (ripple > 0 ? ripple * Cos(x) : 0);
}

[Model]
public partial class Forced
{
    [Time] public double t;
    [State] public double x;

    [Derivative(nameof(x))] double Dx => Sin(t) - x;
}

[Model]
public partial class Pole
{
    [State] public double y = 1;

    [Derivative(nameof(y))] double Dy => -1 / y;
}
