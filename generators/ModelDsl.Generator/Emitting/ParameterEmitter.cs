using ModelDsl.Generator.Emitting.Text;
using ModelDsl.Generator.Expressions;
using ModelDsl.Generator.Symbolic;

namespace ModelDsl.Generator.Emitting;

/// <summary>Derivatives by a parameter that is chosen at run time, so that one kernel serves all of them.</summary>
internal static class ParameterEmitter
{
    public static void Write(PointKernelWriter kernels, HybridSystem system)
    {
        Graph graph = system.Graph;
        int size = graph.Count;
        try
        {
            IEnumerable<Node>?[] parts = [system.Rates, system.Guards, .. system.Resets.Select(reset => reset?.Take(system.StateCount))];
            Output[]?[] slopes = Array.ConvertAll(parts, part => part is null ? null : PointKernelWriter.Nonzero(graph.ByParameter([.. part])));
            kernels.Indexed("ByParameter", "Derivatives by one parameter: of the rates (0), of the guards (1), then of each reset.",
                slopes, isSparse: true, "int parameter");
        }
        catch (LimitException)
        {
            // No model is refused for the size of this kernel: without it, the runtime takes differences.
        }

        graph.Forget(size);
    }
}
