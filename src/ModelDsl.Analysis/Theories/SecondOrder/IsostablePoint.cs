using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>A cursor on a cycle, which holds the states, both responses and their corrections at one phase.</summary>
internal sealed class IsostablePoint(Isostable isostable)
{
    private readonly CyclePoint point = new(isostable.Response);
    private readonly Orbit orbit = isostable.Response.Cycle.Orbit;
    private int slice;

    public double[] X => point.X;

    public double[] Constants => point.Constants;

    public double[] Z => point.Z;

    public double[] Q { get; } = new double[isostable.Q.Track.Stride];

    public double[] I { get; } = new double[isostable.Q.Track.Stride];

    public double[] B { get; } = new double[isostable.Q.Track.Stride];

    public double[] C { get; } = new double[isostable.Q.Track.Stride];

    /// <summary>Moves the states and q to a phase in [0, 2). In the second cycle q has the multiplier's sign.</summary>
    [MethodImpl(Hot.Inline)]
    public void MoveSender(double phase)
    {
        double wrapped = phase < 1 ? phase : phase - 1;
        point.Move(wrapped);
        slice = isostable.Q.Track.At(wrapped, slice, Q);
        if (phase >= 1 && isostable.Flips)
            Dense.Scale(Q, -1);
    }

    /// <summary>Moves everything to a phase in [0, 1].</summary>
    [MethodImpl(Hot.Inline)]
    public void MoveReceiver(double phase)
    {
        point.MoveWithResponse(phase);
        slice = isostable.Q.Track.At(phase, slice, Q);
        isostable.I.Track.At(phase, slice, I);
        isostable.B.Track.At(phase, slice, B);
        isostable.C.Track.At(phase, slice, C);
    }

    public double[] Field()
    {
        double[] rates = new double[orbit.Dimension];
        orbit.Kernel.Field(X, Constants, rates);
        return rates;
    }

    public double[] Jacobian()
    {
        double[] matrix = new double[orbit.Dimension * orbit.Dimension];
        orbit.Kernel.Jacobian(X, Constants, matrix);
        return matrix;
    }
}
