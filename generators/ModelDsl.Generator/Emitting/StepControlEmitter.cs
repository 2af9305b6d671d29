using ModelDsl.Generator.Expressions;
using ModelDsl.Generator.Symbolic;

namespace ModelDsl.Generator.Emitting;

/// <summary>What a solver needs in order to judge a step: how exact the rates can be, and how narrow a pulse in them.</summary>
internal static class StepControlEmitter
{
    public static void Write(PointKernelWriter kernels, HybridSystem system)
    {
        Node[] bounds = Rounding.Bounds(system.Graph, [.. system.Rates, .. system.Guards]);
        kernels.Kernel("Rounding", "The size of the terms whose rounding each rate and guard carries.", PointKernelWriter.Vector(bounds));
        if (system.HighDegree is { } degree)
            kernels.Kernel("Degree", "The highest power of a moving quantity.", PointKernelWriter.Vector([degree]));
    }
}
