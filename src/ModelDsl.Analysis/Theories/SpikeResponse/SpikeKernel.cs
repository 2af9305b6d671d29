using MathNet.Numerics.Interpolation;
using MathNet.Numerics.Statistics;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>What one spike adds to a voltage, as a function of the time since it. It never changes.</summary>
public sealed class SpikeKernel
{
    /// <summary>The fewest rows that make a kernel.</summary>
    public const int FewestPoints = 5;

    private const int Probes = 2000;

    private readonly Func<double, double> value, slope;

    private SpikeKernel(Func<double, double> value, Func<double, double> slope, double duration, double accuracy)
    {
        (this.value, this.slope, Duration, Accuracy) = (value, slope, duration, accuracy);
        double[] times = Array.ConvertAll(Grid.Edges(Probes), share => share * share * share * duration), sizes = Array.ConvertAll(times, time => Math.Abs(this[time]));
        (Size, Steepness) = (sizes.Max(), times.Max(time => Math.Abs(Slope(time))));
        Reach = times[Math.Clamp(Array.FindLastIndex(sizes, size => size > 1e-17 * Size) + 1, 1, Probes)];
    }

    /// <summary>The time after which the kernel is 0.</summary>
    public double Duration { get; }

    /// <summary>The share of its size that the kernel still has where it is cut off.</summary>
    public double Remainder => Size > 0 ? Math.Abs(this[Duration]) / Size : 0;

    /// <summary>The time after which the kernel is lost in rounding.</summary>
    internal double Reach { get; }

    internal double Size { get; }

    internal double Steepness { get; }

    /// <summary>How closely, relative to their size, sums of the kernel are worth following.</summary>
    internal double Accuracy { get; }

    /// <summary>The usual size of a table's rounding or noise.</summary>
    internal double Roughness { get; private init; }

    /// <summary>The value at a time since the spike; at 0, the limit from after it.</summary>
    public double this[double time] => time >= 0 && time <= Duration ? Finite(value(time), time) : 0;

    /// <summary>A kernel given by a formula.</summary>
    /// <param name="function">The kernel, for times from 0 to the duration.</param>
    /// <param name="duration">The time after which it counts as 0. The longer, the smaller the multipliers that can be resolved.</param>
    /// <param name="slope">Its derivative; if null, it is taken by differences.</param>
    public static SpikeKernel FromFunction(Func<double, double> function, double duration, Func<double, double>? slope = null)
    {
        ArgumentNullException.ThrowIfNull(function);
        if (!(duration > 0 && double.IsFinite(duration)))
            throw new ArgumentException("A kernel's duration must be a finite number above 0.", nameof(duration));

        // A fourth-order difference that looks only ahead or only behind, so as to stay within the kernel.
        double Difference(double t)
        {
            double h = (t < duration / 2 ? 1e-4 : -1e-4) * Math.Max(t, 1e-4 * duration);
            return (-25 * function(t) + 48 * function(t + h) - 36 * function(t + 2 * h) + 16 * function(t + 3 * h) - 3 * function(t + 4 * h)) / (12 * h);
        }

        return new SpikeKernel(function, slope ?? Difference, duration, 1e-11);
    }

    /// <summary>A cubic spline through a table. Before its first time the kernel keeps its first value, and after its last it is 0.</summary>
    /// <param name="times">Times since the spike, all different, in any order.</param>
    /// <param name="values">The kernel at each.</param>
    public static SpikeKernel FromTable(IEnumerable<double> times, IEnumerable<double> values)
    {
        (double[] t, double[] y) = ([.. times], [.. values]);
        if (t.Length != y.Length || t.Length < FewestPoints)
            throw new ArgumentException($"A kernel needs at least {FewestPoints} times, each with a value.", nameof(values));
        Array.Sort(t, y);
        if (!t.Concat(y).All(double.IsFinite) || t[0] < 0 || t.Distinct().Count() < t.Length)
            throw new ArgumentException("A kernel needs finite values at different times, none before the spike at 0.", nameof(times));

        double Miss(int row) => Math.Abs(y[row] - NevillePolynomialInterpolation.InterpolateSorted([t[row - 2], t[row - 1], t[row + 1], t[row + 2]], [y[row - 2], y[row - 1], y[row + 1], y[row + 2]]).Interpolate(t[row]));
        double EndSlope(Range rows, double at) => NevillePolynomialInterpolation.InterpolateSorted(t[rows], y[rows]).Differentiate(at);
        var spline = CubicSpline.InterpolateBoundariesSorted(t, y,
            SplineBoundaryCondition.FirstDerivative, EndSlope(..FewestPoints, t[0]), SplineBoundaryCondition.FirstDerivative, EndSlope(^FewestPoints.., t[^1]));
        return new SpikeKernel(time => spline.Interpolate(Math.Max(time, t[0])), time => time < t[0] ? 0 : spline.Differentiate(time), t[^1], 1e-7)
        {
            Roughness = Enumerable.Range(2, t.Length - 4).Where(row => y[row] != 0).Select(Miss).DefaultIfEmpty().Median(),
        };
    }

    /// <summary>The derivative by time.</summary>
    public double Slope(double time) => time >= 0 && time <= Duration ? Finite(slope(time), time) : 0;

    /// <summary>The sum over a periodic train of spikes, the last of them of some age.</summary>
    internal double Sum(double age, double period, bool ofSlopes)
    {
        double sum = 0;
        for (int spike = (int)Math.Floor((Reach - age) / period); spike >= 0; spike--)
            sum += ofSlopes ? Slope(age + spike * period) : this[age + spike * period];
        return sum;
    }

    private static double Finite(double value, double time) => double.IsFinite(value)
        ? value
        : throw new ArgumentException($"A kernel or its slope is {Failure.Number(value)} at time {Failure.Number(time)}; it must be a finite number.");
}
