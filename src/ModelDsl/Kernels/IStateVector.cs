using System.ComponentModel;

namespace ModelDsl.Kernels;

/// <summary>A model's states and modes by name. For generated code only.</summary>
/// <typeparam name="TSelf">The generated struct.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IStateVector<TSelf>
    where TSelf : struct, IStateVector<TSelf>
{
    /// <summary>Names the values.</summary>
    static abstract TSelf From(ReadOnlySpan<double> states, ReadOnlySpan<double> modes);

    /// <summary>Writes the values in declaration order.</summary>
    void CopyTo(Span<double> states, Span<double> modes);
}
