using System.Runtime.CompilerServices;
using ModelDsl.Kernels;

namespace ModelDsl.Stepping;

/// <summary>What follows from a tolerance, for one model.</summary>
internal sealed class StepControl
{
    public const int LeastOrder = 6;
    public const int GreatestOrder = 24;
    public const double TightestTolerance = 1e-16;
    public const double LoosestTolerance = 1e-2;

    /// <summary>A step further than this factor from the series' unit of time calls for a new unit.</summary>
    public const double ScaleRange = 1e6;

    /// <summary>What a step costs whatever its order, in operations. A single cell waits for each phase; vectors of cells overlap theirs.</summary>
    private const double SingleOverhead = 600, LaneOverhead = 200;

    public StepControl(ModelLayout layout, double tolerance, IntegrationMethod method, bool inLanes = false)
    {
        CheckTolerance(tolerance);
        if (method is < IntegrationMethod.Automatic or > IntegrationMethod.Radau)
            throw new ArgumentOutOfRangeException(nameof(method), method, "No such method.");

        Tolerance = tolerance;
        Method = method;
        Order = CheapestOrder(layout.Series, tolerance, inLanes ? LaneOverhead : SingleOverhead);
        DefectLimit = 10 * (Order + 1) * Math.Max(tolerance, 1e-15) * Math.Sqrt(layout.StateCount);
        Clearance = Math.Clamp(1e-14 / tolerance, 1e-5, 0.02);
        Calm = method == IntegrationMethod.Automatic ? Math.Max(0.06 * Math.Sqrt(tolerance), 5 * StiffFourthTerm() * tolerance) : -1;
    }

    public double Tolerance { get; }

    public IntegrationMethod Method { get; }

    public int Order { get; }

    /// <summary>The largest mismatch between the polynomial's slope and the field at a step's end, times the step.</summary>
    public double DefectLimit { get; }

    /// <summary>How near x may come to 0 before the series of x/(eˣ − 1), taken as a quotient, loses digits that matter.</summary>
    public double Clearance { get; }

    /// <summary>A fourth-order term below this shows a step that was held back by something other than accuracy.</summary>
    public double Calm { get; }

    /// <summary>The step times the fastest rate at which the Taylor method turns unstable.</summary>
    public double StabilityLimit => 0.4 * Order + 1;

    /// <summary>The longest step after a given time; a polynomial solution sets no limit of its own.</summary>
    [MethodImpl(Hot.Inline)]
    public static V Horizon<V>(V elapsed)
        where V : unmanaged, Lanes.INumbers<V> => V.Fma(elapsed, V.Of(16), V.Of(16));

    /// <summary>
    /// At how many points inside each step the equations are checked, so that no pulse made by a high power falls
    /// between them.
    /// </summary>
    public static int Probes(Cell cell)
    {
        const double mildDegree = 10, mostProbes = 1000;
        double degree = 0;
        if (cell.Layout.HasHighPowers)
            cell.Kernel.Degree(cell.Point, cell.Constants, new Span<double>(ref degree));
        return degree > mildDegree ? (int)Math.Min(Math.Ceiling(Math.Sqrt(degree) / 2), mostProbes) : 0;
    }

    /// <summary>
    /// The fraction of a step at which a probe lies, counting from 1. The golden offset keeps it off the zeros of a
    /// symmetric term.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public static V ProbeAt<V>(int probe, V probes)
        where V : unmanaged, Lanes.INumbers<V> => V.Of(probe - 0.381966) / (probes + V.Of(0.236068));

    /// <summary>The fourth term of a decay at the limit of stability, over the term that sets the step.</summary>
    private double StiffFourthTerm()
    {
        double ratio = 1;
        for (int k = 5; k < Order; k++)
            ratio *= k / StabilityLimit;
        return ratio;
    }

    /// <summary>Refuses a user's tolerance that no method can work at.</summary>
    public static void CheckTolerance(double tolerance)
    {
        if (!(tolerance >= TightestTolerance && tolerance <= LoosestTolerance))
            throw new ArgumentOutOfRangeException(nameof(tolerance), tolerance, "The tolerance must lie between 1e-16 and 0.01.");
    }

    /// <summary>The order with the least work per unit of time, given that steps grow as a root of the tolerance.</summary>
    /// <remarks>The weights and the root are fitted to the benchmarks. The minimum is flat, and Horner's rule takes two orders at a time.</remarks>
    private static int CheapestOrder(SeriesLayout series, double tolerance, double overhead)
    {
        int best = LeastOrder;
        double least = double.PositiveInfinity;
        for (int order = LeastOrder; order <= GreatestOrder; order += 2)
        {
            double perOrder = series.LinearCost + 3 * series.Controlled + 20;
            double cost = overhead + 3 * series.LinearCost + perOrder * order + series.Convolutions * order * order / 2;
            cost *= Math.Pow(tolerance, -1.0 / (order + 2));
            if (cost < least)
                (best, least) = (order, cost);
        }

        return best;
    }
}
