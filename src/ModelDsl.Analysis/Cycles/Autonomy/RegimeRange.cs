using ModelDsl.Events;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A branch keeps the regime of its first cycle, so it must not be followed in a parameter that changes the regime.</summary>
internal static class RegimeRange
{
    /// <summary>Levels that differ by this part of their terms are different.</summary>
    private const double SameLevel = 1e-6;

    /// <summary>Tries the ends of a range, given the model as it was written and a point of the first cycle.</summary>
    /// <exception cref="DynamicsException">Other things would be set aside at an end.</exception>
    public static void Check(Cell model, Cell anchor, int parameter, double[] ends, CancellationToken cancellation)
    {
        if (Regime.Of(anchor.Kernel) is not { } regime)
            return;
        foreach (double value in ends)
        {
            (Cell written, Cell moved) = (model.Copy(), anchor.Copy());
            anchor.Parameters.CopyTo(written.Parameters);
            written.Constants[parameter] = moved.Constants[parameter] = value;
            if (Change(regime, written, moved, cancellation) is { } change)
            {
                throw new DynamicsException(DynamicsStatus.Failed, 0,
                    $"Parameter '{model.Layout.Parameters[parameter]}' changes {change}, so the cycle cannot be followed in it. Sweep it instead.");
            }
        }
    }

    private static string? Change(Regime regime, Cell written, Cell moved, CancellationToken cancellation)
    {
        Cell start = Autonomy.Of(written, cancellation);
        new Transition(moved.Kernel).Start(moved);
        Regime? there = Regime.Of(start.Kernel);
        if (!regime.Conserved.All(sum => Conservation.HoldsAt(sum, moved) && SharesLevel(sum, start, moved)))
            return "what the model conserves";
        if (!regime.Ignored.SequenceEqual(there?.Ignored ?? []))
            return "which states matter";
        if (regime.HasSeries && there?.HasSeries == false)
            return "how the equations read the time";

        // The protocol may end later there, which does no harm if it ends in the same equations.
        Cell other = moved.Copy(start.Kernel);
        for (int i = 0; i < regime.Shift.Length && there is not null; i++)
            other.Point[i] += regime.Ignored.Contains(i) ? start.Point[i] - other.Point[i] : regime.Shift[i] * (there.Time - regime.Time);
        new Transition(other.Kernel).Start(other);
        double[] here = moved.Kernel.Field(moved.Point, moved.Constants);
        double[] later = other.Kernel.Field(other.Point, other.Constants);
        bool Differs(int i) => !regime.Ignored.Contains(i) && Math.Abs(here[i] - later[i]) > 1e-9 * Math.Abs(here[i]);
        return Enumerable.Range(0, regime.Shift.Length).Any(Differs) ? "the protocol" : null;
    }

    private static bool SharesLevel(ConservedSum sum, Cell a, Cell b) =>
        Math.Abs(Dense.Dot(sum.Weights, a.States) - Dense.Dot(sum.Weights, b.States))
        <= SameLevel * Vectors.DotSize(sum.Weights, b.States.ToArray());
}
