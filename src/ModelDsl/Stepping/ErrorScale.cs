using System.Runtime.CompilerServices;
using ModelDsl.Kernels;
using ModelDsl.Lanes;

namespace ModelDsl.Stepping;

/// <summary>The size against which each state's error is measured: its own, or its floor if that is larger.</summary>
/// <remarks>
/// A floor follows its state down, a step behind, so a passage through zero is cheap and a state that falls to 1e-30 keeps
/// its digits. It stops at the state's cap: 1 for a state that cannot grow back by itself, and otherwise only where
/// rounding in the rate has taken the digits anyway.
/// </remarks>
internal static class ErrorScale
{
    /// <summary>No floor is lower: the last terms of a series need the rest of the range of doubles.</summary>
    public const double Least = 1e-280;

    /// <summary>
    /// The floor of a state that starts at 0. It is below any unit, yet a start like √t is resolved in a few
    /// hundred steps.
    /// </summary>
    private const double OfZero = 1e-60;

    /// <summary>A floor falls by at most this factor in a step, which is more than a resolved decay does.</summary>
    private const double Fall = 1.0 / 256;

    /// <summary>A state within this factor of its peak has not fallen, and keeps the peak as its floor.</summary>
    private const double UsualRange = 32;

    /// <summary>A state this far below the rounding in its rate will not regain its digits.</summary>
    private const double Drowned = 1000;

    /// <summary>The error of a rate, relative to the terms that <see cref="ModelKernel.Rounding"/> adds up.</summary>
    public const double Rounding = 4e-16;

    /// <summary>Forgets the sizes that a cell's states have had.</summary>
    public static void Reset(Cell cell)
    {
        cell.Peaks.Clear();
        cell.Caps.Fill(1);
        cell.Floors.Fill(OfZero);
        foreach (int i in cell.Layout.MayRegrow)
        {
            cell.Caps[i] = Least;
            cell.Floors[i] = cell.Point[i] == 0 ? OfZero : Least;
        }
    }

    /// <summary>Takes note of a value at the start of a step, and gives its size.</summary>
    [MethodImpl(Hot.Inline)]
    public static V Follow<V>(V value, ref V peak, ref V floor, V cap)
        where V : unmanaged, INumbers<V>
    {
        V magnitude = V.Abs(value), size = V.Max(magnitude, floor);

        // This is the size for a state that is held at exactly 0, and negative for any other.
        V held = V.Fma(magnitude, V.Of(-1e300), size);
        peak = V.Max(peak, magnitude);

        // This is the usual size for a state in its usual range, and negative well below that.
        V usual = V.Min(peak, V.Of(1)), ordinary = V.Min(usual, magnitude * V.Of(2 * UsualRange) - usual);
        floor = V.Max(V.Max(size * V.Of(Fall), held), V.Max(V.Min(size, cap), ordinary));
        return size;
    }

    /// <summary>Takes note of a cell's states and time, for a method that has no series.</summary>
    public static void Follow(Cell cell)
    {
        for (int i = 0; i < cell.Layout.Dimension; i++)
        {
            Scalar peak = new(cell.Peaks[i]), floor = new(cell.Floors[i]);
            Follow(new Scalar(cell.Point[i]), ref peak, ref floor, new Scalar(cell.Caps[i]));
            (cell.Peaks[i], cell.Floors[i]) = (peak.Value, floor.Value);
        }
    }

    /// <summary>Raises each floor until the rounding of its rate over a step is within a tolerance.</summary>
    /// <param name="cell">The cell, at the start of the step.</param>
    /// <param name="terms">What <see cref="ModelKernel.Rounding"/> gives.</param>
    /// <param name="stepOverTolerance">The step, divided by the tolerance.</param>
    /// <returns>Whether any size changed.</returns>
    public static bool AllowForRounding(Cell cell, ReadOnlySpan<double> terms, double stepOverTolerance)
    {
        bool changed = false;
        for (int i = 0; i < cell.Layout.StateCount; i++)
        {
            double needed = Rounding * terms[i] * stepOverTolerance, size = cell.SizeOf(i);
            if (!(needed > size && double.IsFinite(needed)))
                continue;
            (cell.Floors[i], changed) = (needed, true);
            if (needed > Drowned * size)
                cell.Caps[i] = Math.Max(cell.Caps[i], needed);
        }

        return changed;
    }
}
