namespace ModelDsl.Continuation.Tests;

/// <summary>r' = r (mu + b r² − c r⁴ − d·mu²), turning at 1 + 0.3 r².</summary>
[Model]
public partial class Bautin
{
    [Parameter] public double mu = 1, b = -1, c, d;
    [State] public double x = 1, y;

    double R => x * x + y * y;
    double Growth => mu + b * R - c * R * R - d * mu * mu;

    [Derivative(nameof(x))] double Dx => Growth * x - (1 + 0.3 * R) * y;
    [Derivative(nameof(y))] double Dy => Growth * y + (1 + 0.3 * R) * x;
}

/// <summary>Cycles lie on the circle (r² − 2)² + mu² = 1.</summary>
[Model]
public partial class Isola
{
    [Parameter] public double mu;
    [State] public double x = 2, y;

    double Growth => 0.1 * (1 - mu * mu - Pow(x * x + y * y - 2, 2));

    [Derivative(nameof(x))] double Dx => Growth * x - y;
    [Derivative(nameof(y))] double Dy => Growth * y + x;
}

/// <summary>The unit circle, beside a focus that grows at mu + k on it.</summary>
[Model]
public partial class Focus
{
    [Parameter] public double mu = -0.5, k = 0.3;
    [State] public double x = 1, y, u = 0.1, v;

    double R => x * x + y * y;

    [Derivative(nameof(x))] double Dx => (1 - R) * x - y;
    [Derivative(nameof(y))] double Dy => (1 - R) * y + x;
    [Derivative(nameof(u))] double Du => (mu + k * R) * u - 0.37 * v;
    [Derivative(nameof(v))] double Dv => (mu + k * R) * v + 0.37 * u;
}

/// <summary>A circle of radius √mu, until it reaches a region where the field jumps.</summary>
[Model]
public partial class Wall
{
    [Parameter] public double mu = 0.25, edge = 1.1;
    [State] public double x = 1, y;

    [Derivative(nameof(x))] double Dx => (mu - x * x - y * y) * x - y;
    [Derivative(nameof(y))] double Dy => (mu - x * x - y * y) * y + x + (x > edge ? 0.2 : 0);
}

/// <summary>Each reset takes a step of the logistic map, which doubles its period at 3 and at 1 + √6.</summary>
[Model]
public partial class Logistic
{
    [Parameter] public double r = 2.5;
    [State] public double clock, z = 0.4;

    [Derivative(nameof(clock))] double DClock => 1;
    [Derivative(nameof(z))] double Dz => 0;

    [Threshold] double Tick => clock - 1;
    [Reset(nameof(Tick))] void Map() { clock = 0; z = r * z * (1 - z); }
}

/// <summary>A relaxation oscillator that shrinks through a canard explosion to a Hopf point at a = 1.</summary>
[Model]
public partial class Canard
{
    [Parameter] public double a = 0.5, eps = 0.02;
    [State] public double x = 2, y;

    [Derivative(nameof(x))] double Dx => (y - x * x * x / 3 + x) / eps;
    [Derivative(nameof(y))] double Dy => a - x;
}

/// <summary>Stuart-Landau with shear. Under diffusion of strength s, antiphase has r² = 1 − 2s.</summary>
[Model]
public partial class Sheared
{
    [Parameter] public double shear = 2, twist = 1;
    [State] public double x = 1, y;

    double Growth => 1 - x * x - y * y;

    [Derivative(nameof(x))] double Dx => Growth * x - (1 + shear * Growth) * y;
    [Derivative(nameof(y))] double Dy => Growth * y + (1 + shear * Growth) * x;

    [Coupling(nameof(x), Name = "Both")] double InX(Sheared other) => other.x - x - twist * (other.y - y);
    [Coupling(nameof(y), Name = "Both")] double InY(Sheared other) => other.y - y + twist * (other.x - x);
}

/// <summary>An integrate-and-fire neuron whose synapse is an alpha function or an exponential, of area 1.</summary>
[Model]
public partial class Synaptic
{
    [Parameter] public double I = 1.5, alpha = 4;
    [State] public double v, s, z;

    [Derivative(nameof(v))] double Dv => I - v + s;
    [Derivative(nameof(s))] double Ds => z - alpha * s;
    [Derivative(nameof(z))] double Dz => -alpha * z;

    [Threshold] double Spike => v - 1;
    [Reset(nameof(Spike))] void Fire() { v = 0; }

    [Pulse(nameof(Spike))] void Alpha(double strength) { z += strength * alpha * alpha; }
    [Pulse(nameof(Spike))] void Exponential(double strength) { s += strength * alpha; }
}

/// <summary>An integrate-and-fire neuron whose synapse rises at rate 4 and decays at rate 0.5.</summary>
[Model]
public partial class SlowSynapse
{
    [State] public double v, decay, rise;

    [Derivative(nameof(v))] double Dv => 1.5 - v + decay - rise;
    [Derivative(nameof(decay))] double DDecay => -0.5 * decay;
    [Derivative(nameof(rise))] double DRise => -4 * rise;

    [Threshold] double Spike => v - 1;
    [Reset(nameof(Spike))] void Fire() { v = 0; }

    [Pulse(nameof(Spike))] void Synapse(double strength) { decay += strength; rise += strength; }
}

/// <summary>A spike whose last steps are below the resolution of the time.</summary>
[Model]
public partial class Explosive
{
    [Parameter] public double I = 2;
    [State] public double v;

    [Derivative(nameof(v))] double Dv => Exp(v) - v + I;

    [Threshold] double Spike => v - 40;
    [Reset(nameof(Spike))] void Fire() { v = -1; }
}

/// <summary>Two leaky cells with a gap junction; from equal starts they fire at one instant.</summary>
[Model]
public partial class Twins
{
    [Parameter] public double I = 2, second = 1;
    [State] public double u, v;

    [Derivative(nameof(u))] double Du => I - u + 0.3 * (v - u);
    [Derivative(nameof(v))] double Dv => I - v + 0.3 * (u - v);

    [Threshold] double First => u - 1;
    [Reset(nameof(First))] void FireFirst() { u = 0; }
    [Threshold] double Second => v - second;
    [Reset(nameof(Second))] void FireSecond() { v = 0; }
}

/// <summary>A ramp whose rate is no number below p = 0, where the chain rule gives 0·∞ for its slope.</summary>
[Model]
public partial class Rooted
{
    [Parameter] public double p;
    [State] public double v;

    [Derivative(nameof(v))] double Dv => 1 + p * Sqrt(p);

    [Threshold] double Spike => v - 1;
    [Reset(nameof(Spike))] void Fire() { v = 0; }
}
