using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>A cursor on a cycle, which holds a kernel's arguments at one phase.</summary>
internal sealed class CyclePoint(PhaseResponse response)
{
    private readonly Track states = response.Cycle.Track, responses = response.Track;
    private readonly Orbit orbit = response.Cycle.Orbit;
    private int step, part;

    public double Phase { get; private set; }

    public double[] X { get; } = new double[Dense.Padded(response.Cycle.Layout.PointLength)];

    public double[] Z { get; } = new double[response.Track.Stride];

    public double[] Constants => orbit.Steps[step].Constants;

    /// <summary>Moves <see cref="X"/> and <see cref="Constants"/> to a phase in [0, 1].</summary>
    [MethodImpl(Hot.Inline)]
    public void Move(double phase) => (Phase, step) = (phase, states.At(phase, step, X));

    /// <summary>Moves <see cref="Z"/> too.</summary>
    [MethodImpl(Hot.Inline)]
    public void MoveWithResponse(double phase)
    {
        Move(phase);
        part = responses.At(phase, part, Z);
    }

    public double[] Field() => orbit.Kernel.Field(X, Constants);

    public double[] Jacobian() => orbit.Kernel.Jacobian(X, Constants);
}
