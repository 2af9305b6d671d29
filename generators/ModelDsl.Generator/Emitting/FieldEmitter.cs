using ModelDsl.Generator.Expressions;
using ModelDsl.Generator.Symbolic;

namespace ModelDsl.Generator.Emitting;

/// <summary>The vector field, its Jacobian and its adjoint.</summary>
internal static class FieldEmitter
{
    public static void Write(PointKernelWriter kernels, HybridSystem system)
    {
        Graph graph = system.Graph;
        int n = system.StateCount;
        var jacobian = graph.Gradients(system.Rates, Op.State);
        Node[] adjoint = [.. Enumerable.Repeat(graph.Zero, n)];
        for (int i = 0; i < n; i++)
        {
            foreach (var entry in jacobian[i].Where(entry => entry.Key < n))
                adjoint[entry.Key] = graph.Subtract(adjoint[entry.Key], graph.Multiply(entry.Value, graph.Leaf(Op.Response, i)));
        }

        kernels.Kernel("Field", "The vector field F.", PointKernelWriter.Vector(system.Rates));
        kernels.Kernel("Jacobian", "The Jacobian DF, row by row.", PointKernelWriter.Matrix(jacobian, n), isSparse: true);
        kernels.Kernel("Adjoint", "The adjoint right-hand side, −DFᵀ z.", PointKernelWriter.Vector(adjoint), parameters: "ReadOnlySpan<double> response");
    }
}
