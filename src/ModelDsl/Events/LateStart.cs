using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Events;

/// <summary>Recognises a start on or beyond a threshold whose reset would take the cell back. Such a threshold does not fire.</summary>
internal static class LateStart
{
    /// <summary>The first such threshold, with a copy of the cell just after its reset; null if there is none.</summary>
    public static (int Threshold, Cell Reset)? Find(Cell start)
    {
        var transition = new Transition(start.Kernel);
        for (int j = 0; j < start.Layout.Guards.Length; j++)
        {
            GuardLayout guard = start.Layout.Guards[j];
            if (!guard.Resets || guard.SilentSide == 0)
                continue;
            Cell cell = start.Copy();
            transition.Start(cell);
            if (cell.Sides[j] == -guard.SilentSide)
                continue;
            transition.Cross(cell, [j]);
            transition.Start(cell);
            if (cell.Sides[j] == -guard.SilentSide)
                return (j, cell);
        }

        return null;
    }

    public static string Describe(Cell start, int threshold) =>
        $"The start, {Failure.Describe(start)}, is on or beyond the threshold '{start.Layout.Guards[threshold].Name}', "
        + "which fires only when it is crossed.";
}
