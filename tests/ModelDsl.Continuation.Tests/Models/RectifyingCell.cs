namespace ModelDsl.Continuation.Tests;

/// <summary>McKean's neuron with a junction that passes current one way only.</summary>
[Model]
public partial class RectifyingCell
{
    [State] public double v = 0, w = 0;

    [Derivative(nameof(v))] double Dv => 10 * ((v < 0.125 ? -v : v <= 0.625 ? v - 0.25 : 1 - v) - w + 0.5);
    [Derivative(nameof(w))] double Dw => v - 0.5 * w;

    [Coupling(nameof(v))] double Gap(RectifyingCell other) => Math.Max(0, other.v - v);
}
