namespace ModelDsl.Generator.Diagnostics;

internal static class Spelling
{
    /// <summary>The candidate nearest to a name, if it is near enough to be a slip or is the only one.</summary>
    public static string? Nearest(string name, IReadOnlyList<string> candidates)
    {
        if (candidates.Count == 1 || name.Length > 200)
            return candidates.Count == 1 ? candidates[0] : null;
        return candidates.Select(candidate => (Name: candidate, Distance: Distance(name.ToUpperInvariant(), candidate.ToUpperInvariant())))
            .Where(match => match.Distance <= Math.Min(2, name.Length / 2))
            .OrderBy(match => match.Distance)
            .Select(match => match.Name)
            .FirstOrDefault();
    }

    /// <summary>Levenshtein's edit distance.</summary>
    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (a[i - 1] == b[j - 1] ? 0 : 1)));
        }

        return row[b.Length];
    }
}
