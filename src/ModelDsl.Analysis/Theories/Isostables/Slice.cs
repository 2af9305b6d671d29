using static ModelDsl.Analysis.Vectors;

namespace ModelDsl.Analysis;

/// <summary>Part of a recorded step. It keeps the linearised flow across it, so that further sweeps need no solve.</summary>
/// <remarks>It is placed by step and fraction, since the last steps of a blow-up are below the resolution of the phase.</remarks>
internal sealed class Slice(LinearisedFlow flow, int step, double from, double to)
{
    /// <summary>In a smaller part of a step, the stages' fractions would keep too few digits.</summary>
    private const double Narrowest = 1e-10;

    private readonly Orbit orbit = flow.Orbit;

    /// <summary>Sᵀ of the reset or switch that ends it, if any.</summary>
    private readonly double[]? jump =
        to == 1 && flow.Orbit.Steps[step].Event is { IsCorner: true } crossing ? flow.TransposedSaltation(crossing) : null;

    public int Step => step;

    public double Duration => orbit.Steps[step].Duration * (to - from);

    public (double Phase, bool IsCorner) Start => orbit.PhaseAt(step, from);

    public bool EndsAtCorner => jump is not null;

    public bool CanBeDivided => to - from > Narrowest;

    /// <summary>F at its start.</summary>
    public double[] Field => field ??= Over(orbit.Field(step, from), flow.Scales);

    private double[] Forward => field ??= Changes(from, to, Dense.Identity(orbit.Dimension));

    private double[] Backward => field ??= Changes(to, from, Dense.Identity(orbit.Dimension));

    public double FractionAt(double share) => share == 1 ? to : from + share * (to - from);

    public IEnumerable<Slice> Divide(int parts) => Enumerable.Range(0, parts)
        .Select(k => new Slice(flow, step, FractionAt((double)k / parts), FractionAt((k + 1.0) / parts)));

    /// <summary>Carries a displacement from its start to the next slice's.</summary>
    public double[] Push(double[] displacement) => PushAcross(Through(Forward, displacement));

    /// <summary>Carries a gradient from the next slice's start to its own.</summary>
    public double[] Pull(double[] gradient) => Through(Backward, PullAcross(gradient));

    /// <summary>Carries a displacement from its end across its event: x⁺ = S x⁻.</summary>
    public double[] PushAcross(double[] displacement) => jump is null ? displacement : ApplyTransposed(jump, displacement);

    /// <summary>Carries a gradient back across its event: y⁻ = Sᵀ y⁺.</summary>
    public double[] PullAcross(double[] gradient) => jump is null ? gradient : Apply(jump, gradient);

    /// <summary>A solution's series within the slice, and its value at the far end.</summary>
    /// <param name="isBackward">Whether it is a gradient, which starts at the slice's end.</param>
    /// <param name="start">Its value where it starts.</param>
    /// <param name="shift">A rate at which it grows on the way, besides the flow's.</param>
    /// <param name="forced">A column of <see cref="Forced"/>, if the equation has a source.</param>
    public (double[] Series, double[] End) Carry(bool isBackward, double[] start, double shift, double[]? forced = null)
    {
        double[] end = new double[start.Length];
        flow.Superpose(isBackward ? Backward : Forward, isBackward, start, shift * Duration, forced);
        flow.End(start, end);
        return (flow.Series(start), end);
    }

    /// <summary>The stages of the gradients that start from 0 at its end, under some columns of forcing.</summary>
    public double[] Forced(double[] forcing) => Changes(to, from, new double[forcing.Length / flow.Stages], forcing);

    /// <summary>DF at its start, times a displacement.</summary>
    public double[] Stretch(double[] displacement) =>
        Over(Apply(orbit.Jacobian(step, from), Times(displacement, flow.Scales)), flow.Scales);

    private double[] Changes(double first, double last, double[] start, double[]? forcing = null)
    {
        flow.Solve(step, first, last, start, forcing);
        return flow.Changes.ToArray();
    }

    /// <summary>A solution at the last stage.</summary>
    private double[] Through(double[] changes, double[] start)
    {
        double[] end = [.. start];
        for (int a = 0, n = start.Length; a < n; a++)
            end[a] += Dense.Dot(start, changes.AsSpan(((a + 1) * flow.Stages - 1) * n, n));
        return end;
    }
}
