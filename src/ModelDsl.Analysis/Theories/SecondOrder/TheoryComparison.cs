namespace ModelDsl.Analysis;

/// <summary>How a pair locks at first order, at second order and in full, at one strength or over a range.</summary>
public sealed class TheoryComparison
{
    private TheoryComparison(SecondOrderPair pair, double from, double to, IProgress<double>? progress, CancellationToken cancellation)
    {
        (Pair, From, To) = (pair, from, to);

        // As for the full pair, a range that ends at 0 stops just short of it.
        Strength = to == 0 ? FullPair.Weakest * from : to;
        SecondOrder = pair.LockedStates(Strength);
        Folds = from == to ? [] : pair.Folds(from, to);
        try
        {
            Full = PairComparison.Of(pair.FirstOrder, from, to, progress, cancellation);
            Warnings = [.. Full.Warnings.Select(warning => $"Full pair: {warning}")];
        }
        catch (DynamicsException verdict)
        {
            Warnings = [$"The full pair is left out. {verdict.Message}"];
        }
    }

    /// <summary>The cell, its coupling and their averages.</summary>
    public SecondOrderPair Pair { get; }

    /// <summary>The start of the range.</summary>
    public double From { get; }

    /// <summary>Its end.</summary>
    public double To { get; }

    /// <summary>The strength at which the locked states are given: the end of the range, or just short of it if that is 0.</summary>
    public double Strength { get; }

    /// <summary>The locked states at first order.</summary>
    public IReadOnlyList<PairLock> FirstOrder => Pair.FirstOrder.LockedStates(Strength);

    /// <summary>The locked states at second order.</summary>
    public IReadOnlyList<ReducedState> SecondOrder { get; }

    /// <summary>The second order's folds in the range.</summary>
    public IReadOnlyList<ReducedState> Folds { get; }

    /// <summary>The full pair; null, with a warning, if it cannot be solved.</summary>
    public PairComparison? Full { get; }

    /// <summary>Reasons to read the full pair's part with care; usually none.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Compares the three over a range of strengths, or at one if its ends are equal.</summary>
    /// <exception cref="ArgumentException">Both ends are 0, or one is not finite.</exception>
    public static TheoryComparison Of(
        SecondOrderPair pair, double from, double to, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        new(pair ?? throw new ArgumentNullException(nameof(pair)), from, to, progress, cancellation);
}
