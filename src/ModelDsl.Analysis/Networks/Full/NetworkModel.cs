using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A whole network as one model.</summary>
/// <param name="start">The joined cells, with their parameters. It is never changed.</param>
internal sealed class NetworkModel(Cell start) : IModel
{
    public ModelKernel Kernel => start.Kernel;

    public void ReadParameters(Span<double> constants) => start.Parameters.CopyTo(constants);

    public void ReadStart(Span<double> point, Span<double> modes)
    {
        start.Point.AsSpan(0, start.Layout.Dimension).CopyTo(point);
        start.Modes.CopyTo(modes);
    }
}
