using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Events;

/// <summary>Finds the guards that vanish on one surface, such as x − 1, 2 − 2x and x² − 1, by their signs on either side of it.</summary>
/// <remarks>
/// On the surface their signs are rounding, and a cell that crossed some but not others would follow a field that the model never has.
/// </remarks>
internal sealed class SharedSurface(ModelKernel kernel)
{
    /// <summary>How near the surface the signs are read, for the size of the guard's terms: 16 roundings.</summary>
    private const double Narrow = 3.6e-15;

    /// <summary>How far off a guard may vanish whose constants round more coarsely, as those of (v + 65) − 65.1 do.</summary>
    private const double Wide = 1e-11;

    /// <summary>An event misses a curved surface by a step's error. A point further off than the loosest tolerance is not on it.</summary>
    private const double LargestMiss = StepControl.LoosestTolerance;

    /// <summary>Normals that differ by more than this belong to surfaces that only meet here.</summary>
    private const double Parallel = 1e-6;

    /// <summary>Two guards that both resolve this part of the distance between their zeros have a surface each.</summary>
    private const double Resolved = 0.125;

    private const int MostCorrections = 4, Widening = 16;

    private readonly GuardLayout[] guards = kernel.Layout.Guards;
    private readonly double[] probe = new double[kernel.Layout.PointLength];
    private readonly double[] behind = new double[kernel.Layout.Guards.Length], ahead = new double[kernel.Layout.Guards.Length];
    private readonly double[] normal = new double[kernel.Layout.Dimension], other = new double[kernel.Layout.Dimension];
    private readonly bool[] isShared = new bool[kernel.Layout.Guards.Length];

    /// <summary>Where the surface meets the axis, and the two offsets from there, signed to point beyond it.</summary>
    private double centre, narrow, wide;

    /// <summary>The coordinate along which the surface was probed.</summary>
    public int Axis { get; private set; }

    /// <summary>The value of that coordinate just beyond the surface.</summary>
    public double Beyond => probe[Axis];

    /// <summary>Whether a guard changes sign on the surface that was last found.</summary>
    public bool Holds(int j) => isShared[j];

    /// <summary>The side that such a guard is on just before the surface.</summary>
    public double SideBehind(int j) => Math.Sign(behind[j]);

    /// <summary>Whether passing the surface flips a switch or fires a threshold.</summary>
    public bool Triggers(Cell cell, int j) => isShared[j] && cell.Sides[j] == SideBehind(j) && cell.Sides[j] != guards[j].SilentSide;

    /// <summary>Looks at the surface that a guard is about to cross at a point.</summary>
    /// <returns>False if the guard has no clear surface there.</returns>
    public bool Find(Cell cell, ReadOnlySpan<double> point, int guard)
    {
        Array.Clear(isShared);
        point[..normal.Length].CopyTo(probe);
        if (!Land(cell, guard))
            return false;

        Read(cell, wide);
        for (int j = 0; j < guards.Length; j++)
            isShared[j] = j == guard || ChangesSign(j);
        for (int j = 0; j < guards.Length; j++)
            isShared[j] = j == guard || (isShared[j] && IsParallel(cell, j) && !IsApart(cell, guard, j));
        if (!Straddle(cell))
            Array.Clear(isShared);
        return isShared[guard];
    }

    private double SizeOf(Cell cell, int i) => Math.Max(Math.Abs(probe[i]), cell.Peaks[i]);

    private bool ChangesSign(int j) => (behind[j] < 0 && ahead[j] > 0) || (behind[j] > 0 && ahead[j] < 0);

    /// <summary>Chooses the axis, and moves the probe along it on to the surface by Newton's method.</summary>
    private bool Land(Cell cell, int guard)
    {
        kernel.GuardGradient(guard, probe, cell.Constants, normal);
        double terms = 0, size = 0, largest = 0;
        for (int i = 0; i < normal.Length; i++)
        {
            double term = Math.Abs(normal[i]) * SizeOf(cell, i);
            size += term;
            terms += Math.Abs(normal[i] * probe[i]);
            if (term > largest)
                (largest, Axis) = (term, i);
        }

        double side = guards[guard].SilentSide != 0 ? guards[guard].SilentSide : -cell.Sides[guard];
        if (side == 0 || !(size > 0) || !double.IsFinite(size))
            return false;
        for (int i = 0; i < MostCorrections; i++)
        {
            kernel.Guards(probe, cell.Constants, ahead);
            double miss = Math.Abs(ahead[guard]);
            if (!(miss <= LargestMiss * size))
                return false;
            probe[Axis] -= ahead[guard] / normal[Axis];
            if (miss <= Narrow * terms)
                break;
        }

        (centre, narrow, wide) = (probe[Axis], side * Narrow * terms / normal[Axis], side * Wide * size / normal[Axis]);
        return true;
    }

    private void Read(Cell cell, double offset)
    {
        probe[Axis] = centre - offset;
        kernel.Guards(probe, cell.Constants, behind);
        probe[Axis] = centre + offset;
        kernel.Guards(probe, cell.Constants, ahead);
    }

    /// <summary>Reads the guards on both sides, no further out than it takes for all that share the surface to change sign.</summary>
    private bool Straddle(Cell cell)
    {
        // The second try is at one rounding of the states' sizes, since a surface through 0 has no terms to go by.
        double least = Math.Abs(wide) * (Narrow / Widening / Wide);
        for (double offset = Math.Abs(narrow); ; offset = Math.Max(Widening * offset, least))
        {
            Read(cell, Math.CopySign(Math.Min(offset, Math.Abs(wide)), wide));
            bool isClear = true;
            for (int j = 0; j < guards.Length; j++)
                isClear &= !isShared[j] || ChangesSign(j);
            if (isClear || !(offset < Math.Abs(wide)) || least == 0)
                return isClear;
        }
    }

    /// <summary>Leaves the guard's gradient in <see cref="other"/>.</summary>
    private bool IsParallel(Cell cell, int j)
    {
        kernel.GuardGradient(j, probe, cell.Constants, other);
        double ratio = other[Axis] / normal[Axis], size = 0, difference = 0;
        for (int i = 0; i < normal.Length; i++)
        {
            size += Math.Abs(other[i]) * SizeOf(cell, i);
            difference += Math.Abs(other[i] - ratio * normal[i]) * SizeOf(cell, i);
        }

        return difference <= Parallel * size;
    }

    /// <summary>
    /// Whether a parallel guard's distance from the surface is more than rounding, as for the two edges of a brief pulse.
    /// </summary>
    private bool IsApart(Cell cell, int guard, int j)
    {
        Read(cell, 0);
        double own = ahead[guard], value = ahead[j], distance = Math.Abs(value / other[Axis]);
        if (!(distance > Math.Abs(narrow)))
            return false;
        Read(cell, Resolved * distance);
        return behind[j] != value && ahead[j] != value && behind[guard] != own && ahead[guard] != own;
    }
}
