namespace ModelDsl.Analysis;

/// <summary>Evenly spaced values of one of a shape's parameters.</summary>
/// <param name="Parameter">The parameter.</param>
/// <param name="From">The first value.</param>
/// <param name="To">The last value.</param>
/// <param name="Count">How many values, from 2 to <see cref="MostValues"/>.</param>
public readonly record struct ShapeAxis(ShapeParameter Parameter, double From, double To, int Count)
{
    /// <summary>The most values on one axis.</summary>
    public const int MostValues = 1000;

    /// <summary>The value at a place, from 0.</summary>
    public double this[int index] => index == Count - 1 ? To : From + (To - From) * index / (Count - 1);
}

/// <summary>The eigenvalues of synchrony and antiphase over two of a shape's parameters.</summary>
public sealed class StabilityMap
{
    private readonly Shape shape;
    private readonly (double Synchrony, double Antiphase)?[,] eigenvalues;

    private StabilityMap(Shape shape, ShapeAxis x, ShapeAxis y, Work work)
    {
        (this.shape, X, Y, eigenvalues) = (shape, x, y, new (double, double)?[x.Count, y.Count]);
        for (int i = 0; i < x.Count; i++)
        {
            work.Reach((double)i / x.Count);
            for (int j = 0; j < y.Count; j++)
                eigenvalues[i, j] = At(x[i], y[j]) is { IsValid: true } point && point.Pair() is var pair ? (pair.Synchrony, pair.Antiphase) : null;
        }
    }

    /// <summary>The first axis.</summary>
    public ShapeAxis X { get; }

    /// <summary>The second axis.</summary>
    public ShapeAxis Y { get; }

    /// <summary>Varies two parameters of a shape, and keeps the other two.</summary>
    public static StabilityMap Of(Shape shape, ShapeAxis x, ShapeAxis y) => Of(shape, x, y, null, CancellationToken.None);

    /// <inheritdoc cref="Of(Shape, ShapeAxis, ShapeAxis)"/>
    /// <remarks>The progress is the share of the grid that is done.</remarks>
    public static StabilityMap Of(Shape shape, ShapeAxis x, ShapeAxis y, IProgress<double>? progress, CancellationToken cancellation)
    {
        if (x.Parameter == y.Parameter)
            throw new ArgumentException("A map needs two different parameters.", nameof(y));
        foreach (ShapeAxis axis in (ReadOnlySpan<ShapeAxis>)[x, y])
        {
            if (axis.Count is < 2 or > ShapeAxis.MostValues || !(axis.From < axis.To) || !double.IsFinite(axis.To - axis.From))
                throw new ArgumentException($"A map's axis must rise over a finite range, in 2 to {ShapeAxis.MostValues} values.", axis == x ? nameof(x) : nameof(y));
        }

        return Work.Run(progress, work => new StabilityMap(shape, x, y, work), cancellation);
    }

    /// <summary>A state's eigenvalue at the i-th x and the j-th y; null where the parameters make no shape.</summary>
    public double? Eigenvalue(SymmetricState state, int i, int j) => state == SymmetricState.Synchrony ? eigenvalues[i, j]?.Synchrony : eigenvalues[i, j]?.Antiphase;

    /// <summary>The points, exact to rounding, at which a state's boundary crosses the lines of the grid.</summary>
    public IReadOnlyList<(double X, double Y)> Boundary(SymmetricState state)
    {
        List<(double X, double Y)> points = [];
        for (int i = 0; i < X.Count; i++)
        {
            for (int j = 0; j < Y.Count; j++)
            {
                (double x, double y, double? here) = (X[i], Y[j], Eigenvalue(state, i, j));
                bool Differs(double? next) => here * next <= 0 && here < 0 != next < 0;

                if (i + 1 < X.Count && Differs(Eigenvalue(state, i + 1, j)))
                    points.Add((Root.Between(at => -At(at, y).Pair().Eigenvalue(state), x, X[i + 1]), y));
                if (j + 1 < Y.Count && Differs(Eigenvalue(state, i, j + 1)))
                    points.Add((x, Root.Between(at => -At(x, at).Pair().Eigenvalue(state), y, Y[j + 1])));
            }
        }

        return points;
    }

    private Shape At(double x, double y) => shape.With(X.Parameter, x).With(Y.Parameter, y);
}
