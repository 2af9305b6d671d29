namespace ModelDsl.Analysis;

internal static class Duplicates
{
    /// <summary>The items that match none kept before them. LINQ's Distinct needs a hash, which a tolerance denies.</summary>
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
