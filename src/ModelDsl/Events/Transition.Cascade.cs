using ModelDsl.Stepping;

namespace ModelDsl.Events;

// The pulses of networks.
internal sealed partial class Transition
{
    /// <summary>How often one threshold of a network may fire at one instant.</summary>
    public const int MostFirings = 16;

    /// <summary>The thresholds fired at this instant, and how often each; null unless the kernel sends pulses.</summary>
    private readonly (List<int> Fired, int[] Counts)? cascade;

    public static DynamicsException EndlessCascade(Cell cell, string threshold) => Failure.Of(DynamicsStatus.Zeno, cell,
        $"Pulses make '{threshold}' fire again and again at one instant",
        "The pulses that reach a cell just after its reset carry it back over threshold: weaken them, or give the model a refractory mode in which its pulse does nothing.");

    /// <summary>In place of <see cref="Remember"/>, for guards that the caller has kept while other cells were handled.</summary>
    public void Recall(ReadOnlySpan<double> earlier)
    {
        firedCount = 0;
        earlier.CopyTo(before);
    }

    /// <summary>Delivers pulses in rounds: all those of the cells that have just fired, and then the cells that they carried over threshold fire.</summary>
    private void Cascade(Cell cell)
    {
        (List<int> all, int[] counts) = cascade!.Value;
        foreach (int j in all)
            counts[j] = 0;
        all.Clear();

        for (int sent = 0; firedCount > 0;)
        {
            all.AddRange(Fired);
            for (Remember(cell); sent < all.Count; sent++)
            {
                if (++counts[all[sent]] > MostFirings)
                    throw EndlessCascade(cell, guards[all[sent]].Name);
                BeforeReset?.Invoke(cell, thresholds + all[sent]);
                kernel.Reset(thresholds + all[sent], cell.Point, cell.Constants, result);
                TakeResult(cell);
            }

            Follow(cell);
            RunResets(cell);
        }

        all.CopyTo(fired);
        firedCount = all.Count;
    }
}
