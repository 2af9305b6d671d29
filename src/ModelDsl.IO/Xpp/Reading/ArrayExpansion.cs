using System.Globalization;
using System.Text.RegularExpressions;

namespace ModelDsl.Xpp.Reading;

/// <summary>Writes out <c>x[1..9]'=x[j-1]</c> and <c>%[1..9] ... %</c>. As in XPPAUT, an index is replaced as text.</summary>
internal sealed partial class ArrayExpansion(LineReader reader, List<OdeWarning> warnings)
{
    private long statements, characters;

    public IEnumerable<Line> Lines()
    {
        while (reader.Read() is { } line)
        {
            foreach (Line expanded in Expand(line))
                yield return expanded;
        }
    }

    private IEnumerable<Line> Expand(Line line)
    {
        Place place = line.Code.Start;
        if (line.HasPercent && Range().Match(line.Comment!) is { Success: true } block && (block.Index == 0 || NeedsRange(reader.Next)))
            return Repeat(ReadBlock(place), block, place, LineOrigin.Repeated);
        if (!line.HasCode)
            return [line];
        if (Keywords.HasNoEffect(line.Code.Text))
        {
            Count(1, [line], place);
            return [line];
        }

        OutOfScope.RefuseIntegral(line.Code);
        Match range = Range().Match(line.Code.Text);
        bool rises = range.Success && Whole(range.Groups[1].Value, place) <= Whole(range.Groups[2].Value, place);
        bool isInitial = IndexedInitialValue().IsMatch(line.Code.Text);
        if (isInitial && !rises)
            warnings.Add(OdeWarning.Differs(place, "this initial value is used", "skips it without a rising range, such as [1..1]"));
        if (range.Success)
            return Repeat([line], range, place, isInitial ? LineOrigin.InitialRange : LineOrigin.Repeated);
        Count(1, [line], place);
        return [line with { Code = Substitute(line.Code, null, null) }];
    }

    /// <summary>XPPAUT opens a block at any % line with a range. Here that stays a comment unless the next line has an index.</summary>
    private static bool NeedsRange(string line) => line.Contains("[j", StringComparison.Ordinal) && !Range().IsMatch(line);

    private List<Line> ReadBlock(Place start)
    {
        var block = new List<Line>();
        while (reader.Read() is { } line)
        {
            if (line.HasPercent)
                return block;
            OutOfScope.RefuseIntegral(line.Code);
            block.Add(line);
        }

        throw new OdeException(start, "this block of arrays is never closed; end it with a line that holds only %");
    }

    private IEnumerable<Line> Repeat(List<Line> lines, Match range, Place place, LineOrigin origin)
    {
        long first = Whole(range.Groups[1].Value, place), last = Whole(range.Groups[2].Value, place);
        long count = Math.Abs(last - first) + 1;
        List<Line> code = lines.FindAll(line => line.HasCode);
        Count(count, code, place);
        for (long k = 0; k < (code.Count > 0 ? count : 1); k++)
        {
            // Comments are kept once.
            long j = first + k * Math.Sign(last - first);
            foreach (Line line in k == 0 ? lines : code)
                yield return new Line(Substitute(line.Code, j, range.Value), k == 0 ? line.Comment : null) { Origin = origin };
        }
    }

    private void Count(long repeats, List<Line> lines, Place place)
    {
        statements += repeats * lines.Count;
        characters += repeats * lines.Sum(line => line.Code.Text.Length);
        if (statements > Limits.Statements || characters > Limits.Characters)
            throw new OdeException(place, $"with its arrays written out, the file passes the limit of {Limits.Statements} statements or {Limits.Characters} characters");
    }

    private SourceText Substitute(SourceText code, long? j, string? range)
    {
        string Replace(Match brackets) => Index(brackets.Value, j, range, code.Start).ToString(CultureInfo.InvariantCulture);

        return Keywords.HasNoEffect(code.Text) ? code : code with { Text = Brackets().Replace(code.Text, Replace) };
    }

    private long Index(string brackets, long? j, string? range, Place place)
    {
        Match index = IndexForm().Match(brackets);
        if (index.Groups["fixed"].Success)
            return Whole(index.Groups["fixed"].Value, place);
        if (!index.Success && brackets != range)
            throw new OdeException(place, $"{OdeException.Quote(brackets)} is no index; write one range such as [1..9], then [j], [j+1], [j-1] or [j*2]");
        if (j is not { } at)
            throw new OdeException(place, $"{OdeException.Quote(brackets)} needs a range on its line, such as x[1..9]");
        if (index.Success && brackets[1] != 'j')
            warnings.Add(OdeWarning.Differs(place, $"{OdeException.Quote(brackets)} follows the range", "reads it as 0; write [j]"));

        long by = index.Groups["by"].Success ? Whole(index.Groups["by"].Value, place) : 0;
        return index.Groups["sign"].Value switch { "*" => at * by, "-" => at - by, _ => at + by };
    }

    private static int Whole(string digits, Place place) => int.TryParse(digits, CultureInfo.InvariantCulture, out int value)
        ? value
        : throw new OdeException(place, $"the array index {OdeException.Quote(digits)} is past the limit of {Limits.Statements} statements");

    [GeneratedRegex(@"\[\s*(-?[0-9]+)\s*\.\.\s*(-?[0-9]+)\s*\]")]
    private static partial Regex Range();

    /// <summary>All brackets but the bounds that may follow a value.</summary>
    [GeneratedRegex($@"(?!{Lexicon.Bounds})\[[^\[\]]*\]?")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"^\[\s*(?:(?<fixed>-?[0-9]+)|[jJ](?:\s*(?<sign>[-+*])\s*(?<by>[0-9]+))?)\s*\]$")]
    private static partial Regex IndexForm();

    [GeneratedRegex(@"^[^=]*\]\(0\)")]
    private static partial Regex IndexedInitialValue();
}
