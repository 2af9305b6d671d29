using ModelDsl.Generator.Expressions;
using ModelDsl.Generator.Symbolic;

namespace ModelDsl.Generator.Emitting;

/// <summary>Guards and resets with their derivatives: the parts of every saltation matrix.</summary>
internal static class EventEmitter
{
    public static void Write(PointKernelWriter kernels, HybridSystem system)
    {
        if (system.Guards.Length == 0)
            return;

        Graph graph = system.Graph;
        int columns = system.Coordinates.Length;
        kernels.Kernel("Guards", "The thresholds, then the switching surfaces.", PointKernelWriter.Vector(system.Guards));
        kernels.Joint("GuardGradient", "A guard's gradient ∇g.", graph.Gradients(system.Guards, Op.State).Select(gradient => PointKernelWriter.Matrix([gradient], columns)));
        kernels.Indexed("Reset", "The states and modes after a threshold's reset R.",
            system.Resets.Select(reset => reset is null ? null : PointKernelWriter.Vector(reset)));
        kernels.Indexed("ResetJacobian", "A reset's Jacobian DR, row by row.",
            system.Resets.Select(reset => reset is null ? null : PointKernelWriter.Matrix(graph.Gradients([.. reset.Take(system.StateCount)], Op.State), columns)), isSparse: true);
    }
}
