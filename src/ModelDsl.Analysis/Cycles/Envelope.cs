using System.Runtime.CompilerServices;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>The range of each state in successive windows of a motion, each twice as long as the last.</summary>
internal sealed class Envelope(Cell cell)
{
    private readonly List<double[]> ranges = [];
    private readonly double[] low = cell.States.ToArray(), high = cell.States.ToArray(), swings = new double[cell.Layout.StateCount];
    private readonly TurnCounter[] turns = new TurnCounter[cell.Layout.StateCount];

    /// <summary>A stored time falls behind for ever in a cell at rest, and that is no motion.</summary>
    private readonly double[]? shift = Regime.Of(cell.Kernel)?.Shift;

    public int Windows => ranges.Count;

    /// <summary>Whether, in the last window, a state that may grow back moved by a good part of its present size.</summary>
    public bool HasFaintMotion => cell.Layout.MayRegrow.Any(i => cell.Point[i] != 0 && ranges[^1][i] > 1e-3 * cell.SizeOf(i));

    [MethodImpl(Hot.Inline)]
    public void Cover()
    {
        for (int i = 0; i < low.Length; i++)
        {
            (low[i], high[i]) = (Math.Min(low[i], cell.Point[i]), Math.Max(high[i], cell.Point[i]));
            turns[i].Pass(cell.Point[i]);
        }
    }

    public void CloseWindow()
    {
        ranges.Add([.. high.Select((top, i) => top - low[i])]);
        for (int i = 0; i < low.Length; i++)
        {
            swings[i] = shift?[i] is null or 0 ? ranges[^1][i] / Size(i) : 0;
            turns[i].BeginWindow(low[i], high[i]);
        }

        cell.States.CopyTo(low);
        cell.States.CopyTo(high);
    }

    /// <summary>Writes the reciprocal of each state's recent range.</summary>
    public void Weigh(Span<double> weights)
    {
        for (int i = 0; i < low.Length; i++)
            weights[i] = 1 / Math.Max(Math.Max(high[i] - low[i], Windows > 0 ? ranges[^1][i] : 0), 1e-4 * Size(i));
    }

    /// <summary>A state's range in the last window, relative to its size at that window's end.</summary>
    public double Swing(int state) => swings[state];

    /// <summary>The states that moved in the last window.</summary>
    public IEnumerable<int> Moving => Enumerable.Range(0, low.Length).Where(i => Swing(i) > 1e-6);

    /// <summary>How often a state has risen through the middle half of its range, in this window and the last.</summary>
    public int Turns(int state) => turns[state].Count;

    /// <summary>The moving state with the fewest turns.</summary>
    public int Slowest() => Moving.DefaultIfEmpty(Liveliest()).MinBy(Turns);

    /// <summary>The state with the largest swing.</summary>
    public int Liveliest() => Enumerable.Range(0, low.Length).MaxBy(Swing);

    /// <summary>Whether a state's range grew by more than a factor in each of the last windows.</summary>
    public bool Grows(int state, double factor) => Ratios(state).All(ratio => ratio > factor);

    /// <summary>Whether the range of every moving state has shrunk in each of the last windows.</summary>
    public bool Shrinks() => Moving.All(state => Ratios(state).All(ratio => ratio < 0.999));

    private IEnumerable<double> Ratios(int state) => Enumerable.Range(1, 3).Select(back => ranges[^back][state] / ranges[^(back + 1)][state]);

    private double Size(int state) => Math.Max(cell.SizeOf(state), cell.Peaks[state]);

    private struct TurnCounter
    {
        private double under, over;
        private int last, present;
        private bool isLow;

        public readonly int Count => last + present;

        public void BeginWindow(double low, double high)
        {
            (under, over) = (double.Lerp(low, high, 0.25), double.Lerp(low, high, 0.75));
            (last, present) = (present, 0);
        }

        [MethodImpl(Hot.Inline)]
        public void Pass(double value)
        {
            present += isLow && value > over ? 1 : 0;
            isLow = value < under || (isLow && value <= over);
        }
    }
}
