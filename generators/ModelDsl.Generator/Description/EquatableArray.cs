using System.Collections;

namespace ModelDsl.Generator.Description;

/// <summary>A list that is compared by its items, so that the incremental pipeline can tell that nothing changed.</summary>
internal sealed class EquatableArray<T>(IEnumerable<T> source) : IReadOnlyList<T>, IEquatable<EquatableArray<T>>
{
    private readonly T[] items = [.. source];

    public int Count => items.Length;

    public T this[int index] => items[index];

    public bool Equals(EquatableArray<T>? other) => other is not null && items.SequenceEqual(other.items);

    public override bool Equals(object? obj) => Equals(obj as EquatableArray<T>);

    public override int GetHashCode() => items.Aggregate(items.Length, (hash, item) => hash * 31 + (item?.GetHashCode() ?? 0));

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => items.GetEnumerator();
}

internal static class EquatableArray
{
    public static EquatableArray<T> ToEquatable<T>(this IEnumerable<T> source) => new(source);
}
