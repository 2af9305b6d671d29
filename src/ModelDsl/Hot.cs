using System.Runtime.CompilerServices;

[module: SkipLocalsInit]

namespace ModelDsl;

/// <summary>Instructions to the JIT for the code that runs at every step.</summary>
internal static class Hot
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Optimised from the first call: a short run would otherwise end before the JIT came back to it.</summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
