namespace ModelDsl.Analysis;

internal static class Duplicates
{
    /// <summary>The items that match none kept before them. A match within a tolerance has no hash, as LINQ would need.</summary>
    public static List<T> Unique<T>(this IEnumerable<T> items, Func<T, T, bool> matches)
    {
        List<T> kept = [];
        foreach (T item in items)
        {
            if (!kept.Exists(known => matches(known, item)))
                kept.Add(item);
        }

        return kept;
    }
}
