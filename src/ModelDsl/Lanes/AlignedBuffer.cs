using System.Runtime.CompilerServices;

namespace ModelDsl.Lanes;

/// <summary>Zeroed memory that does not move, cut into runs that start on a cache line. It lives as long as this object.</summary>
internal sealed unsafe class AlignedBuffer
{
    private const int Line = 64;

    private readonly List<byte[]> blocks = [];

    public T* Take<T>(int count)
        where T : unmanaged
    {
        // The spare room lets a vector run over the end, and keeps two threads' runs off one line.
        byte[] block = GC.AllocateArray<byte>(checked(count * sizeof(T) + 2 * Line), pinned: true);
        blocks.Add(block);
        nuint start = (nuint)Unsafe.AsPointer(ref block[0]);
        return (T*)((start + Line - 1) & ~(nuint)(Line - 1));
    }
}
