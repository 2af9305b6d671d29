using System.Runtime.InteropServices;

namespace ModelDsl.Analysis;

/// <summary>Compares arrays of numbers bit by bit, so that equal cells are worked out once.</summary>
internal sealed class SameNumbers : IEqualityComparer<double[]>
{
    public static readonly SameNumbers Instance = new();

    public bool Equals(double[]? x, double[]? y) => MemoryMarshal.AsBytes(x.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(y.AsSpan()));

    public int GetHashCode(double[] obj)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
        return hash.ToHashCode();
    }
}
