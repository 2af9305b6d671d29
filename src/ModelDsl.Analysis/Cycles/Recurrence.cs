using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModelDsl.Analysis;

/// <summary>Keeps marks along a motion, such as its events and peaks, and notices when one comes round again.</summary>
/// <param name="width">The count of numbers in a mark: the states, then the modes.</param>
internal sealed class Recurrence(int width)
{
    /// <summary>Half of this is always kept, so a period may hold a quarter as many marks.</summary>
    public const int MostMarks = 8192;

    private readonly List<double> points = [], sums = [], times = [];
    private readonly List<int> kinds = [];

    /// <summary>The cost of the comparisons so far, in rough nanoseconds.</summary>
    public long Work { get; private set; }

    /// <summary>Adds a mark, and finds the latest earlier one of its kind that lies within a distance.</summary>
    /// <remarks>The weights of the distance are the reciprocals of the numbers' scales.</remarks>
    [MethodImpl(Hot.Kernel)]
    public (double Period, double Distance)? Add(int kind, double time, ReadOnlySpan<double> point, double[] weights, double within)
    {
        if (kinds.Count == MostMarks)
        {
            points.RemoveRange(0, MostMarks / 2 * width);
            sums.RemoveRange(0, MostMarks / 2);
            times.RemoveRange(0, MostMarks / 2);
            kinds.RemoveRange(0, MostMarks / 2);
        }

        points.AddRange(point);
        times.Add(time);
        kinds.Add(kind);

        // One sum of the numbers rules out most marks: two that are near have near sums.
        double sum = 0, reach = 0;
        for (int i = 0; i < width; i++)
            (sum, reach) = (sum + point[i], reach + within / weights[i] + 1e-15 * Math.Abs(point[i]));
        sums.Add(sum);
        ReadOnlySpan<double> earlier = CollectionsMarshal.AsSpan(sums);
        int now = kinds.Count - 1, longest = Math.Min(now, MostMarks / 4);
        for (int lag = 1; lag <= longest; lag++)
        {
            if (Math.Abs(earlier[now - lag] - sum) > reach)
                continue;
            Work += 10;
            double distance = Distance(now, now - lag, weights, within), period = time - times[now - lag];
            if (distance > within || period <= 1e-12 * time)
                continue;
            if (lag <= 4 || HasRepeated(now, lag, weights))
                return (period, distance);
        }

        Work += longest;
        return null;
    }

    /// <summary>Chaos comes back near every point sooner or later, so a long return counts only if the whole stretch has repeated.</summary>
    [MethodImpl(Hot.Kernel)]
    private bool HasRepeated(int now, int lag, double[] weights)
    {
        const double alike = 0.05;
        for (int earlier = now - lag; earlier < now; earlier++)
        {
            Work += 10;
            if (earlier < lag || Distance(earlier, earlier - lag, weights, alike) > alike)
                return false;
        }

        return true;
    }

    [MethodImpl(Hot.Inline)]
    private double Distance(int a, int b, double[] weights, double enough)
    {
        ReadOnlySpan<double> all = CollectionsMarshal.AsSpan(points);
        double distance = kinds[a] == kinds[b] ? 0 : double.PositiveInfinity;
        for (int i = 0; i < width && distance <= enough; i++)
            distance = Math.Max(distance, Math.Abs(all[a * width + i] - all[b * width + i]) * weights[i]);
        return distance;
    }
}
