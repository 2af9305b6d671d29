namespace ModelDsl.Networks.Tests;

/// <summary>A smooth oscillator of period 2π/omega on the unit circle, with no threshold.</summary>
[Model]
public partial class StuartLandau
{
    [Parameter] public double omega = 1, shear = 0, growth = 1;
    [State] public double x = 1, y = 0;

    double Excess => growth - x * x - y * y;

    [Derivative(nameof(x))] double Dx => Excess * x - (omega + shear * Excess) * y;
    [Derivative(nameof(y))] double Dy => Excess * y + (omega + shear * Excess) * x;

    [Coupling(nameof(x), Name = "Both")] double AlongX(StuartLandau other) => other.x - x;
    [Coupling(nameof(y), Name = "Both")] double AlongY(StuartLandau other) => other.y - y;
    [Coupling(nameof(x))] double Heaviside(StuartLandau other) => other.x > 0.5 ? 2 - x : 0;
    [Coupling(nameof(y))] double Race(StuartLandau other) => x > other.y ? 1 : 0;
    [Coupling(nameof(y))] double Staircase(StuartLandau other) => Floor(1.5 * other.x) * (x > other.y ? 1 : 0.5 * y);
}

/// <summary>A leaky cell whose pulse depends on its state, and is ignored for a while after its own spike.</summary>
[Model]
public partial class Guarded
{
    [Parameter] public double I = 1.5, pause = 0.1;
    [State] public double v = 0, clock = 0;
    [Mode] public bool rests;

    [Derivative(nameof(v))] double Dv => rests ? 0 : I - v;
    [Derivative(nameof(clock))] double Dclock => rests ? 1 : 0;

    [Threshold] double Spike => v - 1;
    [Reset(nameof(Spike))] void Fire() { v = 0; rests = true; }
    [Threshold] double Recovered => clock - pause;
    [Reset(nameof(Recovered))] void Wake() { clock = 0; rests = false; }

    [Pulse(nameof(Spike))] void Shunt(double strength) { if (!rests) v += strength * (2 - v * v); }

    // The same pulse with a term that adds nothing, so that the network is stepped as one system.
    [Pulse(nameof(Spike), Name = "Joint")] void JointShunt(double strength) { if (!rests) v += strength * (2 - v * v); }
    [Coupling(nameof(v))] double Joint(Guarded other) => 0;
}

/// <summary>A leaky cell of period ln 3.</summary>
[Model]
public partial class Leaky
{
    [Parameter] public double I = 1.5;
    [State] public double v = 0;

    [Derivative(nameof(v))] double Dv => I - v;

    [Threshold] double Spike => v - 1;
    [Reset(nameof(Spike))] void Fire() { v = 0; }

    [Pulse(nameof(Spike))] void Kick(double strength) { v += strength; }
    [Coupling(nameof(v))] double Gate(Leaky other) => other.v > 0.5 ? 1 : 0;

    // The same kick with a term that adds nothing, so that the network is stepped as one system.
    [Pulse(nameof(Spike), Name = "Both")] void JointKick(double strength) { v += strength; }
    [Coupling(nameof(v))] double Both(Leaky other) => 0;
}
