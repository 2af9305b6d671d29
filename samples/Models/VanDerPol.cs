using ModelDsl;

/// <summary>The van der Pol oscillator. It is stiff for large mu, where the period nears (3 − 2 ln 2) mu.</summary>
[Model]
public partial class VanDerPol
{
    [Parameter] public double mu = 1;
    [State] public double x = 2, y = 0;

    [Derivative(nameof(x))] double Dx => y;
    [Derivative(nameof(y))] double Dy => mu * (1 - x * x) * y - x;

    [Coupling(nameof(y))] double Spring(VanDerPol other) => other.x - x;
}
