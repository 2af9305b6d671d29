using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>One of the four numbers of a <see cref="Shape"/>.</summary>
public enum ShapeParameter
{
    /// <summary><see cref="Shape.Skew"/>.</summary>
    Skew,

    /// <summary><see cref="Shape.Type"/>.</summary>
    Type,

    /// <summary><see cref="Shape.Width"/>.</summary>
    Width,

    /// <summary><see cref="Shape.Height"/>.</summary>
    Height,
}

/// <summary>A value of one parameter at which a state changes its stability.</summary>
/// <param name="State">The state.</param>
/// <param name="Value">The parameter's value.</param>
/// <param name="IsStableAbove">Whether the state is stable just above the value, rather than just below.</param>
public readonly record struct ShapeBoundary(SymmetricState State, double Value, bool IsStableAbove);

/// <summary>The piecewise linear voltage and response of Dodla and Wilson, with the period, the spike's height and the largest advance all 1.</summary>
/// <param name="Skew">A: the phase of the response's early extreme, from 0 to 1 − width.</param>
/// <param name="Type">B: the response there. Below 0 it is of type 2.</param>
/// <param name="Width">W: the spike falls for 2W and rises for W/2. From 0 to 0.4.</param>
/// <param name="Height">a3: the threshold's height above the trough, from 0 to 1.</param>
public readonly record struct Shape(double Skew, double Type, double Width, double Height)
{
    /// <summary>The greatest <see cref="Width"/>.</summary>
    public const double WidestSpike = 0.4;

    /// <summary>Decimal values on the edge of the range may miss it by this much.</summary>
    private const double Slack = 1e-12;
    private const int ScanPoints = 256;

    /// <summary>Whether the parameters lie in their ranges.</summary>
    public bool IsValid => Skew >= 0 && Skew <= 1 - Width + Slack && double.IsFinite(Type) && Width is >= 0 and <= WidestSpike + Slack && Height is >= 0 and <= 1;

    /// <summary>One of the parameters.</summary>
    public double this[ShapeParameter parameter] => parameter switch
    {
        ShapeParameter.Skew => Skew,
        ShapeParameter.Type => Type,
        ShapeParameter.Width => Width,
        _ => Height,
    };

    /// <summary>The shape with one parameter changed.</summary>
    public Shape With(ShapeParameter parameter, double value) => parameter switch
    {
        ShapeParameter.Skew => this with { Skew = value },
        ShapeParameter.Type => this with { Type = value },
        ShapeParameter.Width => this with { Width = value },
        _ => this with { Height = value },
    };

    /// <summary>The voltage, from its peak. With no width it only rises to the threshold and jumps back.</summary>
    /// <exception cref="ArgumentException">A parameter is out of its range.</exception>
    public PeriodicCurve Voltage() => PeriodicCurve.FromPoints([new(0, 1), new(Math.Min(2 * Width, Onset()), 0), new(Onset(), Height), new(1, 1)]);

    /// <summary>The response.</summary>
    /// <exception cref="ArgumentException">A parameter is out of its range.</exception>
    public PeriodicCurve Response()
    {
        double peak = Math.Min((Skew + 1) / 2, Onset());
        return PeriodicCurve.FromPoints([new(0, 0), new(Skew / 2, 0), new(Math.Min(Skew, peak), Type), new(peak, 1), new(Onset(), 0), new(1, 0)]);
    }

    /// <summary>Two such cells joined by a gap junction.</summary>
    /// <exception cref="ArgumentException">A parameter is out of its range.</exception>
    public GapJunction Pair() => GapJunction.Of(Response(), Voltage());

    /// <summary>Where synchrony and antiphase change their stability as one parameter crosses its whole range, by rising value.</summary>
    /// <exception cref="ArgumentException">A parameter is out of its range.</exception>
    public IReadOnlyList<ShapeBoundary> Boundaries(ShapeParameter parameter)
    {
        Shape shape = Checked();
        return [.. Enum.GetValues<SymmetricState>().SelectMany(state => shape.Boundaries(parameter, state)).OrderBy(boundary => boundary.Value)];
    }

    private IEnumerable<ShapeBoundary> Boundaries(ShapeParameter parameter, SymmetricState state)
    {
        Shape shape = this;
        double Eigenvalue(double value) => shape.With(parameter, value).Pair().Eigenvalue(state);

        if (parameter == ShapeParameter.Type)
        {
            // The response, and so the eigenvalue, is linear in B.
            double atZero = Eigenvalue(0), slope = Eigenvalue(1) - atZero;
            return Math.Abs(slope) > Slack ? [new(state, -atZero / slope, slope < 0)] : [];
        }

        // At the very ends a ramp becomes a jump, and the eigenvalue need not be continuous.
        double last = parameter switch { ShapeParameter.Skew => 1 - Width, ShapeParameter.Width => Math.Min(WidestSpike, 1 - Skew), _ => 1 };
        double[] grid = Array.ConvertAll(Grid.Edges(ScanPoints), share => Math.Max(last, 0) * Math.Clamp(share, 1e-9, 1 - 1e-9));
        return SignChanges.Of(Eigenvalue, grid).Select(change => new ShapeBoundary(state, change.At, !change.Rises));
    }

    /// <summary>The phase at which the spike starts to rise.</summary>
    private double Onset() => 1 - Checked().Width / 2;

    private Shape Checked() => IsValid ? this : throw new ArgumentException(this switch
    {
        { Width: not (>= 0 and <= WidestSpike + Slack) } => $"The width is {Failure.Number(Width)}; it must lie between 0 and 0.4, where the spike fills the period.",
        { Height: not (>= 0 and <= 1) } => $"The height is {Failure.Number(Height)}; it must lie between 0 and 1, the spike's peak.",
        _ when !double.IsFinite(Type) => "The type must be a finite number.",
        _ => $"The skew is {Failure.Number(Skew)}; it must lie between 0 and 1 - width, which is {Failure.Number(1 - Width)}.",
    });
}
