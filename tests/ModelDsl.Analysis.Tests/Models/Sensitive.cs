namespace ModelDsl.Analysis.Tests;

/// <summary>Van der Pol's relaxation oscillator, whose canard explosion is at a = 0.9934909325.</summary>
[Model]
public partial class Canard
{
    [Parameter] public double a = 0.99, epsilon = 0.05;
    [State] public double x = 2, y = 0;

    [Derivative(nameof(x))] double Dx => (y - x * x * x / 3 + x) / epsilon;
    [Derivative(nameof(y))] double Dy => a - x;
}

/// <summary>A slow passage through a pitchfork at x = 1, which it comes so near that few digits of x − 1 are left.</summary>
[Model]
public partial class DelayedPitchfork
{
    [Parameter] public double mu = 0.03;
    [State] public double x = 2, u = 0;

    double r => x - 1;

    [Derivative(nameof(x))] double Dx => r * (u + 2 * r * r - r * r * r * r);
    [Derivative(nameof(u))] double Du => mu * (0.8 - r * r);
}
