using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>The sum of ∫ a(θ) b(θ + φ) dθ over pairs of curves, set up in about N log N and then cheap at any lag.</summary>
/// <remarks>
/// With P the projection on polynomials in equal cells, a ⋆ b = Pa ⋆ Pb + (a − Pa) ⋆ b + Pa ⋆ (b − Pb), exactly.
/// The first term goes by FFT, and the others are integrated where they count. So the cells need not resolve a spike or a
/// jump: their number only sets the cost.
/// </remarks>
internal sealed class CrossCorrelation
{
    /// <summary>The most cells take about 200 MB.</summary>
    private const int FewestCells = 16, MostCells = 1 << 17;

    /// <summary>The cost of a cell of the FFT, where 1 is that of a remainder's piece at all the nodes of a piece of the result.</summary>
    private const double CellCost = 0.5;

    /// <summary>A narrow feature is marked by a piece that is the narrowest within this many of its own widths.</summary>
    private const double Neighbourhood = 12;

    private readonly IReadOnlyList<(PeriodicCurve A, PeriodicCurve B)> pairs;
    private readonly double[] impulses;
    private readonly int cells;
    private readonly CellCorrelation polynomials;
    private readonly List<(RemainderCorrelation Forward, RemainderCorrelation Backward)> remainders = [];

    /// <summary>Sets up the sum to an allowed error. A unit impulse is added to each a at some phases in [0, 1).</summary>
    public CrossCorrelation(
        IReadOnlyList<(PeriodicCurve A, PeriodicCurve B)> pairs, double allowed, double[]? impulses = null, Work work = default)
    {
        (this.pairs, this.impulses) = (pairs, impulses ??= []);
        (CellProjection A, CellProjection B)? first = pairs.Count > 0 ? ChooseCells(pairs[0].A, pairs[0].B, allowed) : null;
        cells = first?.A.Cells ?? FewestCells;
        polynomials = new CellCorrelation(cells);
        foreach ((PeriodicCurve left, PeriodicCurve right) in pairs)
        {
            work.Reach((double)remainders.Count / pairs.Count);
            (CellProjection a, CellProjection b) = first ?? (new(left, cells, impulses), new(right, cells, []));
            first = null;
            polynomials.Add(a, b);
            double negligible = Negligible(allowed, cells);
            remainders.Add((new(a, b, right, negligible), new(b, a, a.Polynomials(), negligible)));
        }

        polynomials.Finish();
    }

    /// <summary>Lags of which at least one lies on each feature of the sum, however narrow.</summary>
    public double[] Knots()
    {
        HashSet<double> early = [.. impulses, .. pairs.SelectMany(pair => Landmarks(pair.A))];
        HashSet<double> late = [.. pairs.SelectMany(pair => Landmarks(pair.B))];
        return [.. Grid.Phases(cells), .. Correlation.Lags(early, late).Select(PeriodicCurve.Wrap)];
    }

    /// <summary>The sum at a lag in [0, 1].</summary>
    [MethodImpl(Hot.Kernel)]
    public double At(double lag)
    {
        double sum = polynomials.At(lag);
        foreach ((RemainderCorrelation forward, RemainderCorrelation backward) in remainders)
            sum += forward.At(lag) + backward.At(1 - lag);
        return sum;
    }

    /// <summary>A lag leaves out up to one integral for each cell. They have either sign, and lie far below their bounds.</summary>
    private static double Negligible(double allowed, int cells) => allowed / Math.Sqrt(cells);

    /// <summary>Doubles the cells until the remainders cost less than the FFT.</summary>
    private (CellProjection A, CellProjection B) ChooseCells(PeriodicCurve left, PeriodicCurve right, double allowed)
    {
        // About how many pieces the result will have.
        double pieces = (double)(left.Corners.Count + impulses.Length) * right.Corners.Count + Math.Max(left.PieceCount, right.PieceCount);
        int cells = FewestCells;
        while (cells < MostCells && 2 * cells < pieces)
            cells *= 2;
        for (; ; cells *= 2)
        {
            CellProjection a = new(left, cells, impulses), b = new(right, cells, []);
            double budget = CellCost * cells * cells / pieces;
            bool IsCheap(CellProjection rough, CellProjection partner) => RemainderCorrelation
                .Meetings(rough, partner, Negligible(allowed, cells))
                .All(meeting => (budget -= rough.Pieces[meeting.Cell] + partner.Pieces[meeting.Pair]) > 0);
            if (cells == MostCells || (IsCheap(a, b) && IsCheap(b, a)))
                return (a, b);
        }
    }

    /// <summary>The corners, and the middle of each feature that is narrower than a cell.</summary>
    private IEnumerable<double> Landmarks(PeriodicCurve curve)
    {
        bool IsNarrowest(int piece, int direction)
        {
            double width = curve.Width(piece), reach = Neighbourhood * width;
            for (int at = piece, next; reach > 0; at = next, reach -= curve.Width(at))
            {
                next = (at + direction + curve.PieceCount) % curve.PieceCount;
                if (curve.Width(next) < width || curve.StartsAtCorner(direction > 0 ? next : at))
                    return false;
            }

            return true;
        }

        return Enumerable.Range(0, curve.PieceCount)
            .Where(piece => curve.Width(piece) * cells < 0.5 && IsNarrowest(piece, 1) && IsNarrowest(piece, -1))
            .Select(piece => curve.Breaks[piece] + curve.Width(piece) / 2)
            .Concat(curve.Corners);
    }
}
