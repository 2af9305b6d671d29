using System.Text.RegularExpressions;

namespace ModelDsl.Xpp.Reading;

/// <summary>A piece of a file that knows where it lies. A line feed in it marks where a line was continued.</summary>
internal readonly record struct SourceText(string Text, Place Start)
{
    public SourceText this[Group group] => new(group.Value, PlaceOf(group.Index));

    public SourceText From(int index) => new(Text[index..], PlaceOf(index));

    public Place PlaceOf(int index) => Advance(Start, Text.AsSpan(0, index));

    /// <summary>The place that is reached by reading some text.</summary>
    public static Place Advance(Place start, ReadOnlySpan<char> text) => text.LastIndexOf('\n') is >= 0 and int last
        ? new Place(start.Line + text.Count('\n'), text.Length - last)
        : start with { Column = start.Column + text.Length };

    /// <summary>The matches of a pattern with their places, in one pass over the text.</summary>
    public IEnumerable<(Match Match, Place Place)> Find(Regex pattern)
    {
        (int index, Place place) = (0, Start);
        for (Match match = pattern.Match(Text); match.Success; match = match.NextMatch())
        {
            (index, place) = (match.Index, Advance(place, Text.AsSpan(index, match.Index - index)));
            yield return (match, place);
        }
    }
}
