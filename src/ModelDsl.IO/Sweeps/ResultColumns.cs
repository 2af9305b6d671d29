using System.Globalization;
using System.Numerics;
using ModelDsl.Reports.Writing;

namespace ModelDsl.IO;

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
            Words.Hyphenated(point.Status), point.Period, point.ResetsPerCycle, point.IsStable,
            multiplier?.Magnitude, multiplier?.Real, multiplier?.Imaginary,
            .. sweep.Coupling is null ? [] : (object?[])[point.OddSlope, point.OddJump, point.Beta, locked],

            // Rest needs no explaining, and fills much of a map.
            point.Status == DynamicsStatus.Equilibrium ? null : Quote(point.Message),
        ];
        return string.Join(',', cells.Select(cell => Table.Format(cell, "R")));
    }

    /// <summary>Reads a row back. Only its last cell, the message, can hold a comma.</summary>
    public SweepPoint Point(int index, string row)
    {
        string[] cells = row.Split(',', sweep.Axes.Count + names.Length);
        string Text(string name) => Array.IndexOf(names, name) is >= 0 and int column ? cells[sweep.Axes.Count + column] : "";
        double? Number(string name) => Text(name) is { Length: > 0 } text ? Parse(text) : null;

        var status = Enum.Parse<DynamicsStatus>(Text("status"), ignoreCase: true);
        return new SweepPoint(index, Array.ConvertAll(cells[..sweep.Axes.Count], Parse))
        {
            Status = status,
            Period = Number("period"),
            ResetsPerCycle = (int?)Number("resetsPerCycle"),
            IsStable = Text("stable") is { Length: > 0 } stable ? stable == "true" : null,
            LeadingMultiplier = Number("multiplierRe") is { } real ? new Complex(real, Number("multiplierIm") ?? 0) : null,
            OddSlope = Number("oddSlope"),
            OddJump = Number("oddJump"),
            Beta = Number("beta"),
            StablePhases = sweep.Coupling is null || status != DynamicsStatus.Ok ? null
                : Array.ConvertAll(Text("locked").Split(' ', StringSplitOptions.RemoveEmptyEntries), Parse),
            Message = Text("message") is ['"', .. var quoted, '"'] ? quoted.Replace("\"\"", "\"") : "",
        };
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Quote(string message) =>
        message.Length == 0
            ? ""
            : $"\"{Plain.Spreadsheet(Plain.Line(message[..Math.Min(message.Length, LongestMessage)])).Replace("\"", "\"\"")}\"";
}
