using System.ComponentModel;
using ModelDsl.Kernels;

namespace ModelDsl;

/// <summary>Any class marked <see cref="ModelAttribute"/>. The generator implements this; do not implement it by hand.</summary>
public interface IModel
{
    /// <summary>The model's generated equations.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    ModelKernel Kernel { get; }

    /// <summary>Copies the instance's parameters to the start of <paramref name="constants"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    void ReadParameters(Span<double> constants);

    /// <summary>Copies the instance's states, then its time if it has one, and its modes.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    void ReadStart(Span<double> point, Span<double> modes);
}
