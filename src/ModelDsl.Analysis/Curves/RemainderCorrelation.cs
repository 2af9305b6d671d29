using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModelDsl.Analysis;

/// <summary>The correlation of what one curve's cell polynomials leave out with another curve.</summary>
/// <remarks>
/// While the lag crosses one cell, a cell's remainder slides over two cells of the other curve. It is orthogonal to polynomials,
/// so the integral is at most the product of its norm and that pair's remainder. Only where a spike or a jump meets another does it count.
/// </remarks>
internal sealed class RemainderCorrelation
{
    private readonly PeriodicCurve remainders, other;
    private readonly List<double>?[] impulses;

    /// <summary>For each cell of lags, the cells whose remainders count there.</summary>
    private readonly List<int>?[] meetings;

    /// <summary>The rough curve's remainders against another, which is the partner's curve or its polynomials.</summary>
    /// <remarks>Both are on the same cells. An integral whose bound is negligible is left out.</remarks>
    public RemainderCorrelation(CellProjection rough, CellProjection partner, PeriodicCurve other, double negligible)
    {
        int cells = rough.Cells;
        bool[] wanted = new bool[cells];
        meetings = new List<int>?[cells];
        foreach ((int cell, int pair) in Meetings(rough, partner, negligible))
        {
            wanted[cell] = true;
            (meetings[(pair - cell + cells) % cells] ??= []).Add(cell);
        }

        (remainders, impulses, this.other) = (rough.Remainders(wanted), rough.Impulses, other);
    }

    /// <summary>Each cell of one curve and pair of cells of the other whose integral counts.</summary>
    public static IEnumerable<(int Cell, int Pair)> Meetings(CellProjection rough, CellProjection partner, double negligible)
    {
        double largest = Dense.Norm(rough.Remainder);
        int[] pairs = [.. Enumerable.Range(0, partner.Cells).Where(pair => largest * partner.PairRemainder[pair] > negligible)];
        Array.Sort(Array.ConvertAll(pairs, pair => -partner.PairRemainder[pair]), pairs);
        for (int cell = 0; cell < rough.Cells; cell++)
        {
            for (int k = 0; k < pairs.Length && rough.Remainder[cell] * partner.PairRemainder[pairs[k]] > negligible; k++)
                yield return (cell, pairs[k]);
        }
    }

    /// <summary>∫ remainder(θ) other(θ + lag) dθ, for a lag in [0, 1].</summary>
    [MethodImpl(Hot.Kernel)]
    public double At(double lag)
    {
        int cells = meetings.Length;
        if (meetings[Math.Min((int)(lag * cells), cells - 1)] is not { } rough)
            return 0;
        double sum = 0;
        foreach (int cell in rough)
        {
            sum += Correlation.At(remainders, other, lag, (double)cell / cells, (cell + 1.0) / cells);
            foreach (double phase in CollectionsMarshal.AsSpan(impulses[cell]))
                sum += other[phase + lag];
        }

        return sum;
    }
}
