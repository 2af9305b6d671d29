using System.Globalization;
using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

// What the map does: synchrony, fixed points, and the assumptions behind them.
public sealed partial class StrobeMap
{
    private StrongBox<Synchrony?>? synchrony;

    private Synchrony? Judge()
    {
        double multiplier = (1 + Start.Slope) * (1 + End.Slope);
        double error = Start.SlopeError * Math.Abs(1 + End.Slope) + End.SlopeError * Math.Abs(1 + Start.Slope) + 1e-15;
        if (double.IsNaN(multiplier))
            return null;
        double excess = Math.Abs(multiplier) - 1;
        return new(multiplier, excess < -error ? SynchronyVerdict.StronglyAttracting : excess > error ? SynchronyVerdict.StronglyRepelling : JudgeByHigherTerms(), error);
    }

    /// <summary>Looks outwards from 0 for the first lag whose change stands clear of the noise.</summary>
    /// <remarks>Half the map swaps the two ends and is invertible there, so the verdict at 1 is the same.</remarks>
    private SynchronyVerdict JudgeByHigherTerms()
    {
        double[] lags = Vectors.Make(61, k => k == 0 ? 0 : Math.Pow(2, (k - 62) / 2.0)), moves = Moves(lags);
        double Growth(int k) => Math.Abs(lags[k] + moves[k] - moves[0]) - lags[k];
        for (int k = 1; k < lags.Length && !double.IsNaN(moves[k]); k++)
        {
            double growth = Growth(k), floor = 4 * MoveNoise + 1e-15 * lags[k];
            if (Math.Abs(growth) <= floor)
                continue;

            // A power of the lag rises out of the noise gradually. A leap is the far edge of a stretch on which nothing changes.
            if (Math.Abs(growth) > 100 * floor && k > 1)
                break;

            // A change that only doubles with the lag is a multiplier that was too near 1 for the slopes to tell.
            bool isLinear = lags[k] < 0.01 && Growth(k + 2) / growth is > 1.7 and < 2.3;
            return growth < 0
                ? isLinear ? SynchronyVerdict.StronglyAttracting : SynchronyVerdict.WeaklyAttracting
                : isLinear ? SynchronyVerdict.StronglyRepelling : SynchronyVerdict.WeaklyRepelling;
        }

        return SynchronyVerdict.Neutral;
    }

    private IEnumerable<StrobeFixedPoint> FindFixedPoints()
    {
        if (IsIdentity)
            yield break;

        double[] moves = Array.ConvertAll(GridMoves, OnCircle);
        if (Math.Abs(moves[0]) <= MoveNoise && Synchrony is { } together)
            yield return new(0, together.Multiplier, together.Verdict < SynchronyVerdict.Neutral);

        // A change of sign counts between values that stand clear of the noise, with no gap between them.
        for (int k = 0, last = -1; k <= Intervals; k++)
        {
            if (Math.Abs(moves[k]) <= MoveNoise)
                continue;
            if (last >= 0 && moves[last] * moves[k] < 0 && Math.Abs(moves[k] - moves[last]) < 0.5 && Refine(Grid[last], Grid[k]) is { } point)
                yield return point;
            last = k;
        }
    }

    private double OnCircle(double move) => Wraps ? Math.IEEERemainder(move, 1) : move;

    /// <summary>Null where the map jumps across the diagonal.</summary>
    private StrobeFixedPoint? Refine(double from, double to)
    {
        const int mostProbes = 30;
        Sample<bool>? Gap(double phase) => OnCircle(Move(phase)) is double move and not double.NaN ? new(phase, move, false) : null;
        if (Gap(from) is not { } a || Gap(to) is not { } b)
            return null;

        // The noise is a bound, and most moves are a hundred times better.
        double resolution = Math.Max(MoveNoise / 100, 1e-14);
        (a, b) = Root.Narrow(a, b, (near, far, part) => Gap(double.Lerp(near.X, far.X, part)), resolution, Regularity.Smooth, mostProbes);
        (double root, double gap, _) = Root.Nearer(a, b);
        if (!(Math.Abs(gap) < Math.Max(1e3 * MoveNoise, resolution)))
            return null;

        double h = Math.Min(Math.Pow(noise + 1e-16, 0.2) / 30, Math.Min(root, 1 - root) / 4);
        double[] near = Array.ConvertAll(Moves([root - 2 * h, root - h, root + h, root + 2 * h]), OnCircle);
        double multiplier = 1 + (8 * (near[2] - near[1]) - (near[3] - near[0])) / (12 * h);
        bool isStable = Stability.Decays(Math.Log(Math.Abs(multiplier)), error: noise / h);
        return double.IsFinite(multiplier) ? new(root, multiplier, isStable) : null;
    }

    private IEnumerable<string> FindBrokenAssumptions()
    {
        static string Rough(double value) => value.ToString("g4", CultureInfo.InvariantCulture);
        string Shown(EndFit end) => double.IsNaN(end.Value) ? "undefined" : Rough(Math.Abs(end.Value) <= end.ValueError ? 0 : end.Value);
        if (!VanishesAtEnds)
        {
            yield return $"g is not 0 at the ends: g(0) = {Shown(Start)} and g(1) = {Shown(End)}. Synchrony need not be a fixed point of the strobe map, " +
                "so its multiplier and verdict are only a guide.";
        }

        // F is half a map applied twice, and that half is monotone where the new phase φ + g(φ) rises.
        double[] after = Vectors.Add(Grid, 1, GridShifts);
        double Rise(int k) => isUpToPeriods ? Math.IEEERemainder(after[k + 1] - after[k], 1) : after[k + 1] - after[k];
        bool FallsAt(EndFit end) => 1 + end.Slope <= end.SlopeError;
        double[] falls = [.. Grid[..^1].Where((_, k) => Rise(k) <= MoveNoise || (k == 0 && FallsAt(Start)) || (k == Intervals - 1 && FallsAt(End)))];
        if (falls.Length > 0)
        {
            yield return $"The map is not monotone: the new phase φ + g(φ) fails to rise at phases between {Rough(falls[0])} and " +
                $"{Rough(falls[^1] + Grid[1])}, so the cells may swap their order of firing, or fire together at once.";
        }

        if (Array.Exists(after[1..^1], phase => phase < -MoveNoise || phase > 1 + MoveNoise))
            yield return "The new phase φ + g(φ) leaves the range from 0 to 1, so the cells need not fire in turn as the strobe map assumes.";
    }
}
