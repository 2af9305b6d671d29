using System.Globalization;
using System.Numerics;
using ModelDsl.Analysis;
using ModelDsl.Reports;
using ModelDsl.Reports.Writing;

namespace ModelDsl.Cli.Sweeps;

/// <summary>The columns of results.csv. Journals store whole rows, so a change here is a new version of the folder's format.</summary>
internal sealed class ResultColumns(Sweep sweep)
{
    private const int LongestMessage = 2000;

    private readonly string[] names =
    [
        "status", "period", "resetsPerCycle", "stable", "multiplier", "multiplierRe", "multiplierIm",
        .. sweep.Coupling is null ? [] : (string[])["oddSlope", "oddJump", "beta", "locked"],
        "message",
    ];

    /// <summary>A varied name keeps its column's heading, and a result of the same name gives way.</summary>
    public string Header
    {
        get
        {
            string[] varied = [.. sweep.Axes.Select(axis => axis.Name.TrimStart('@'))];
            return string.Join(',', varied.Concat(names.Select(name => varied.Contains(name) ? $"result.{name}" : name)));
        }
    }

    public string Row(SweepPoint point)
    {
        Complex? multiplier = point.LeadingMultiplier;
        string? locked = point.StablePhases is { } phases ? string.Join(' ', phases.Select(phase => Table.Format(phase, "R"))) : null;
        object?[] cells =
        [
            .. point.Values,
            Words.Hyphenated(point.Status.ToString()), point.Period, point.ResetsPerCycle, point.IsStable, multiplier?.Magnitude, multiplier?.Real, multiplier?.Imaginary,
            .. sweep.Coupling is null ? [] : (object?[])[point.OddSlope, point.OddJump, point.Beta, locked],

            // Rest needs no explaining, and fills much of a map.
            point.Status == DynamicsStatus.Equilibrium ? null : Quote(point.Message),
        ];
        return string.Join(',', cells.Select(cell => Table.Format(cell, "R")));
    }

    /// <summary>A result's cell in a row. Only the last cell, the message, can hold a comma.</summary>
    public string Text(string row, string name)
    {
        Span<Range> cells = stackalloc Range[sweep.Axes.Count + names.Length];
        row.AsSpan().Split(cells, ',');
        return row[cells[sweep.Axes.Count + Array.IndexOf(names, name)]];
    }

    /// <summary>A result's number in a row; NaN if it has none.</summary>
    public double Number(string row, string name) => Text(row, name) is { Length: > 0 } text ? double.Parse(text, CultureInfo.InvariantCulture) : double.NaN;

    public DynamicsStatus Status(string row) => Enum.Parse<DynamicsStatus>(Text(row, "status"), ignoreCase: true);

    private static string Quote(string message) =>
        message.Length == 0 ? "" : $"\"{Plain.Spreadsheet(Plain.Line(message[..Math.Min(message.Length, LongestMessage)])).Replace("\"", "\"\"")}\"";
}
