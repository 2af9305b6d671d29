using System.Runtime.CompilerServices;
using ModelDsl.Stepping;

namespace ModelDsl.Events;

/// <summary>Recognises events that pile up at one instant.</summary>
internal static class Chatter
{
    /// <summary>Counts an event, and says whether time has stopped advancing.</summary>
    [MethodImpl(Hot.Inline)]
    public static bool IsEndless(Cell cell, ReadOnlySpan<int> fired)
    {
        ref StepMemory memory = ref cell.Memory;
        double elapsed = cell.Clock.Elapsed;
        if (elapsed - memory.BurstStart > 1e-12 * (elapsed + 1e-2 * memory.TimeScale))
            (memory.BurstStart, memory.BurstEvents, memory.BurstThreshold) = (elapsed, 0, -1);
        if (fired.Length > 0 && (memory.BurstThreshold < 0 || cell.Layout.Guards[fired[0]].Resets))
            memory.BurstThreshold = fired[0];
        return ++memory.BurstEvents > 64 + 4 * cell.Sides.Length;
    }

    /// <summary>Resets that pile up are Zeno's paradox; switches that do are sliding.</summary>
    public static DynamicsException Verdict(Cell cell, int lastGuard)
    {
        var guards = cell.Layout.Guards;
        int threshold = cell.Memory.BurstThreshold;
        if (guards[lastGuard].Kind == Kernels.GuardKind.Threshold && (threshold < 0 || !guards[threshold].Resets))
            threshold = lastGuard;
        else if (threshold >= 0 && !guards[threshold].Resets)
            threshold = -1;

        return threshold >= 0
            ? Failure.Of(DynamicsStatus.Zeno, cell, $"Threshold '{guards[threshold].Name}' fires ever faster, and time stops advancing",
                "Make its reset move the state clear of the threshold, or add a mode in which the model rests.")
            : Failure.Of(DynamicsStatus.Sliding, cell, $"The field points at the switching surface of '{guards[lastGuard].Name}' from both sides",
                "The motion along a surface is not defined by the model: smooth the switch, or give that motion a mode of its own.");
    }
}
