namespace ModelDsl.Analysis;

/// <summary>Equal cells of the unit interval.</summary>
internal static class Grid
{
    /// <summary>The edges of the cells, from 0 to 1.</summary>
    public static double[] Edges(int cells) => Vectors.Make(cells + 1, k => (double)k / cells);

    /// <summary>Where each cell begins: equally spaced phases, without 1.</summary>
    public static double[] Phases(int cells) => Vectors.Make(cells, k => (double)k / cells);
}
