namespace ModelDsl.IO;

/// <summary>Two columns of a user's table: phase or time, and a curve's values.</summary>
internal sealed class CurveTable
{
    /// <summary>Squares and products of values must still be numbers.</summary>
    private const double Largest = 1e100;

    private static readonly string[] PhaseNames = ["phase", "phi", "theta", "φ", "θ"], TimeNames = ["time", "t"];

    /// <param name="table">The table.</param>
    /// <param name="column">The column of values.</param>
    /// <param name="fewestRows">How many different phases or times it must have.</param>
    public CurveTable(InputTable table, int column, int fewestRows = MeasuredCurve.FewestPhases)
    {
        (Table, Column, Axis) = (table, column, AxisOf(table));
        table.RequireEvenRows();
        (X, Y) = (new double[table.Count], new double[table.Count]);
        for (int row = 0; row < table.Count; row++)
        {
            (X[row], Y[row]) = (table.Number(row, Axis), table.Number(row, column));
            if (Math.Max(Math.Abs(X[row]), Math.Abs(Y[row])) > Largest)
                throw table.Fault(row, $"a number here is larger than the limit of {Words.Number(Largest)}.");
        }

        Grid = [.. X.Distinct()];
        Array.Sort(Grid);
        if (Grid.Length < fewestRows)
            throw table.Fault(table.Count - 1, $"the table is too short: {table.Describe(Axis)} has "
                + $"{Words.Count(Grid.Length, "different value")}, and a curve needs at least {fewestRows}.");
    }

    public InputTable Table { get; }

    public int Axis { get; }

    public int Column { get; }

    /// <summary>The phases or times, in the file's order.</summary>
    public double[] X { get; }

    public double[] Y { get; }

    /// <summary>The different phases or times, rising.</summary>
    public double[] Grid { get; }

    public double Span => Grid[^1] - Grid[0];

    public bool SaysPhase => IsNamed(Table, Axis, PhaseNames);

    /// <summary>The file and the columns that were read.</summary>
    public override string ToString() =>
        $"{Table.Path}: {Table.Describe(Column)} against {Table.Describe(Axis)}, {Words.Count(X.Length, "row")}";

    /// <summary>The column that a setting names, by heading or by number from 1; null if it names none.</summary>
    public static int? Chosen(InputTable table, string place, string? name)
    {
        if (name is null)
            return null;
        int? numbered = int.TryParse(name, out int number) && number >= 1 && number <= table.Width ? number - 1 : null;
        return table.Column(name) ?? numbered ?? throw new BadInputException(
            $"{place}: {table.Path} has no column '{name}'. "
                + $"It has {Words.Some(Enumerable.Range(0, table.Width).Select(table.Describe))}.");
    }

    /// <summary>The column with the earliest of some headings, in which a single letter keeps its case;
    /// or else the first that is not phase or time.</summary>
    public static int Usual(InputTable table, params string[] names)
    {
        int axis = AxisOf(table);
        int[] others = [.. Enumerable.Range(0, table.Width)
            .Where(column => column != axis && (table.Heading(column).Length > 0 || column > axis))
            .OrderBy(column => IsNamed(table, column, ["phase", "time"]))];
        if (others.Length == 0)
            throw table.Fault(0, "the table has one column, and needs two: the phase or time, and the value.");
        return names.SelectMany(name =>
            others.Where(column =>
                CellText.Name(table.Heading(column))
                .Equals(name, name.Length == 1 ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase)))
            .FirstOrDefault(others[0]);
    }

    /// <summary>The first column, unless its heading is not of phase or time and another's is.</summary>
    /// <remarks>A first column with no heading beside two that have one numbers the rows, as data frames do.</remarks>
    private static int AxisOf(InputTable table)
    {
        string first = table.Heading(0);
        if (IsNamed(table, 0, [.. PhaseNames, .. TimeNames]))
            return 0;
        bool isAxis = first.Contains("phase", StringComparison.OrdinalIgnoreCase)
            || first.Contains("time", StringComparison.OrdinalIgnoreCase)
            || first.StartsWith("t_", StringComparison.OrdinalIgnoreCase);
        bool numbersRows = first.Length == 0 && table.Heading(1).Length > 0 && table.Heading(2).Length > 0;
        return table.Column("phase") ?? (isAxis ? 0 : table.Column(TimeNames) ?? (numbersRows ? 1 : 0));
    }

    private static bool IsNamed(InputTable table, int column, string[] names) =>
        names.Contains(CellText.Name(table.Heading(column)), StringComparer.OrdinalIgnoreCase);
}
