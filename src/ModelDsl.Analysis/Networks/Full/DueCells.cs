using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>The cells by the time at which each is next due: a binary heap in which any cell's time can change.</summary>
internal sealed class DueCells(int count)
{
    private readonly (double Time, int Cell)[] heap = [.. Enumerable.Range(0, count).Select(cell => (double.NegativeInfinity, cell))];
    private readonly int[] places = [.. Enumerable.Range(0, count)];

    public (double Time, int Cell) First => heap[0];

    [MethodImpl(Hot.Kernel)]
    public void Set(int cell, double time)
    {
        int at = places[cell];
        while (at > 0 && time < heap[(at - 1) / 2].Time)
            at = Lift((at - 1) / 2, at);
        for (int child; (child = 2 * at + 1) < heap.Length;)
        {
            child += child + 1 < heap.Length && heap[child + 1].Time < heap[child].Time ? 1 : 0;
            if (!(heap[child].Time < time))
                break;
            at = Lift(child, at);
        }

        (heap[at], places[cell]) = ((time, cell), at);
    }

    /// <summary>Moves an entry into the hole, and gives the new hole.</summary>
    [MethodImpl(Hot.Inline)]
    private int Lift(int from, int hole)
    {
        heap[hole] = heap[from];
        places[heap[hole].Cell] = hole;
        return from;
    }
}
