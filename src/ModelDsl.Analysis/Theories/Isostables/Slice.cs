namespace ModelDsl.Analysis;

/// <summary>Part of a recorded step, with the linearised flow across it in the orbit's scales.</summary>
/// <remarks>It is placed by step and fraction, since the last steps of a blow-up are below the resolution of the phase.</remarks>
internal sealed class Slice
{
    private readonly Orbit orbit;
    private readonly SliceRule rule;
    private readonly double from, to;

    public Slice(Orbit orbit, SliceRule rule, int step, double from, double to)
    {
        (this.orbit, this.rule, Step, this.from, this.to) = (orbit, rule, step, from, to);
        Duration = orbit.Steps[step].Duration * (to - from);
        Event = to == 1 && orbit.Steps[step].Event is { IsCorner: true } crossing ? crossing : null;
    }

    public int Step { get; }

    public double Duration { get; }

    /// <summary>The reset or switch that ends it, if any.</summary>
    public OrbitEvent? Event { get; }

    public double Phase => (orbit.Steps[Step].Start + from * orbit.Steps[Step].Duration) / orbit.Duration;

    public bool StartsAtCorner => from == 0 && orbit.StartsAtCorner(Step);

    public bool CanBeDivided => to - from > 1e-10;

    /// <summary>Carries a displacement from its start to each stage.</summary>
    public double[] Forward => field ??= rule.Propagator(this, isBackward: false);

    /// <summary>Carries a gradient from its end back to each stage.</summary>
    public double[] Backward => field ??= rule.Propagator(this, isBackward: true);

    /// <summary>F at its start.</summary>
    public double[] Field => field ??= Vectors.Over(orbit.Field(Step, from), orbit.Scales);

    public double FractionAt(double share) => from + share * (to - from);

    public IEnumerable<Slice> Divide(int parts) =>
        Enumerable.Range(0, parts).Select(k => new Slice(orbit, rule, Step, FractionAt((double)k / parts), k + 1 == parts ? to : FractionAt((k + 1.0) / parts)));

    /// <summary>Carries a displacement from its end across its event: x⁺ = S x⁻.</summary>
    public double[] PushAcross(double[] displacement) =>
        Event is null ? displacement : Vectors.Over(Vectors.Apply(Event.Saltation, Vectors.Times(displacement, orbit.Scales)), orbit.Scales);

    /// <summary>Carries a gradient back across its event: y⁻ = Sᵀ y⁺.</summary>
    public double[] PullAcross(double[] gradient) =>
        Event is null ? gradient : Vectors.Times(Vectors.ApplyTransposed(Event.Saltation, Vectors.Over(gradient, orbit.Scales)), orbit.Scales);

    /// <summary>Carries a displacement from its start to the next slice's.</summary>
    public double[] Push(double[] displacement) => PushAcross(Vectors.Apply(LastStage(Forward), displacement));

    /// <summary>Carries a gradient from the next slice's start to its own.</summary>
    public double[] Pull(double[] gradient) => Vectors.Apply(LastStage(Backward), PullAcross(gradient));

    /// <summary>DF at its start, times a displacement.</summary>
    public double[] Stretch(double[] displacement)
    {
        double[] point = new double[orbit.Layout.PointLength], jacobian = new double[orbit.Dimension * orbit.Dimension];
        orbit.At(Step, from, point);
        orbit.Kernel.Jacobian(point, orbit.Steps[Step].Constants, jacobian);
        return Vectors.Over(Vectors.Apply(jacobian, Vectors.Times(displacement, orbit.Scales)), orbit.Scales);
    }

    private ReadOnlySpan<double> LastStage(double[] stages) => stages.AsSpan(^(orbit.Dimension * orbit.Dimension));
}
