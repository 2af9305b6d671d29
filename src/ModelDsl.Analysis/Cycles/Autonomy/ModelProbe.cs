using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Evaluates all of a model's equations at scattered points, to learn what depends on what for its present parameters.</summary>
/// <remarks>The outputs are the rates, the guards, and for each threshold the states and modes after its reset.</remarks>
internal sealed class ModelProbe(Cell origin, CancellationToken cancellation = default)
{
    private readonly ModelKernel kernel = origin.Kernel;
    private readonly int n = origin.Layout.StateCount, firstReset = origin.Layout.StateCount + origin.Layout.Guards.Length;
    private readonly int resetLength = origin.Layout.StateCount + origin.Layout.Modes.Length;

    public Cell Origin => origin;

    public ModelLayout Layout => origin.Layout;

    /// <summary>The thresholds that have a reset.</summary>
    public int[] Resets { get; } = [.. Enumerable.Range(0, origin.Layout.Guards.Length).Where(j => origin.Layout.Guards[j].Resets)];

    public int OutputCount => firstReset + Resets.Length * resetLength;

    /// <summary>The node of a <see cref="Dependence"/> that stands for all modes. The states come first, then the guards.</summary>
    public int ModeNode => firstReset;

    /// <summary>The state, guard or modes that an output changes.</summary>
    public int NodeOf(int output) => output < firstReset ? output : (output - firstReset) % resetLength is var i && i < n ? i : ModeNode;

    /// <summary>The threshold to whose reset an output belongs; −1 for a rate or a guard.</summary>
    public int ResetOf(int output) => output < firstReset ? -1 : Resets[(output - firstReset) / resetLength];

    /// <summary>What a reset's output would be if the reset changed nothing.</summary>
    public double Unchanged(Cell point, int output) =>
        (output - firstReset) % resetLength is var i && i < n ? point.Point[i] : point.Modes[i - n];

    /// <summary>Points round the origin, with random modes and sides. They are the same in every run.</summary>
    /// <remarks>Some states may keep the origin's value, and some switches may be held at a given side.</remarks>
    public Cell[] Scatter(int count, Func<int, bool> keeps, Func<int, double?>? sideOf = null)
    {
        var random = new Random(1);
        var points = new Cell[count];
        for (int k = 0; k < count; k++)
        {
            Cell point = points[k] = origin.Copy();

            // A state at 0 has no known size, and in small units a guess would drown every other term.
            double guess = k % 4 == 3 ? 0 : 0.5;
            foreach (int i in Enumerable.Range(0, n).Where(i => !keeps(i)))
                point.Point[i] = (0.5 + random.NextDouble()) * (point.Point[i] != 0 ? point.Point[i] : guess);
            for (int m = 0; m < Layout.Modes.Length; m++)
                point.Modes[m] = Layout.Modes[m].Values[random.Next(Layout.Modes[m].Values.Length)];
            for (int j = 0; j < Layout.Guards.Length; j++)
            {
                if (Layout.Guards[j].Kind == GuardKind.Comparison)
                    point.Constants[Layout.Guards[j].Slot] = sideOf?.Invoke(j) ?? random.Next(2);
            }

            kernel.Prepare(point.Constants);
        }

        return points;
    }

    public double[] Evaluate(Cell point)
    {
        cancellation.ThrowIfCancellationRequested();
        double[] outputs = new double[OutputCount];
        kernel.Field(point.Point, point.Constants, outputs.AsSpan(..n));
        kernel.Guards(point.Point, point.Constants, outputs.AsSpan(n..firstReset));
        for (int k = 0; k < Resets.Length; k++)
            kernel.Reset(Resets[k], point.Point, point.Constants, outputs.AsSpan(firstReset + k * resetLength, resetLength));
        return outputs;
    }

    /// <summary>Writes the size of the terms whose rounding each output carries.</summary>
    public void Rounding(Cell point, Span<double> bounds)
    {
        bounds.Clear();
        kernel.Rounding(point.Point, point.Constants, bounds[..firstReset]);
        for (int k = 0, d = Layout.Dimension; k < Resets.Length; k++)
        {
            double[] slopes = ResetJacobian(point, Resets[k]);
            for (int at = 0; at < slopes.Length; at++)
                bounds[firstReset + k * resetLength + at / d] += Math.Abs(slopes[at] * point.Point[at % d]);
        }
    }

    /// <summary>A row for each state, with its derivatives by the states and the time.</summary>
    public double[] ResetJacobian(Cell point, int threshold)
    {
        double[] slopes = new double[n * Layout.Dimension];
        kernel.ResetJacobian(threshold, point.Point, point.Constants, slopes);
        return slopes;
    }

    /// <summary>The states, and the time as the last of them, that a guard reads at any of some points.</summary>
    public HashSet<int> ReadBy(int guard, IEnumerable<Cell> points)
    {
        double[] gradient = new double[Layout.Dimension];
        HashSet<int> read = [];
        foreach (Cell point in points)
        {
            kernel.GuardGradient(guard, point.Point, point.Constants, gradient);
            read.UnionWith(Enumerable.Range(0, gradient.Length).Where(i => Math.Abs(gradient[i]) > 0));
        }

        return read;
    }
}
