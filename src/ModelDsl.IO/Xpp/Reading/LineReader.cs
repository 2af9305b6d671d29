using System.Text;
using System.Text.RegularExpressions;

namespace ModelDsl.Xpp.Reading;

/// <summary>How a line was written before its indices were replaced. XPPAUT reads an initial value differently in each.</summary>
internal enum LineOrigin
{
    Plain,

    /// <summary><c>x[1..9](0)=</c>.</summary>
    InitialRange,

    /// <summary>Any other line with a range, or one between <c>%[1..9]</c> and <c>%</c>.</summary>
    Repeated,
}

/// <summary>A line's code and its comment; either may be absent.</summary>
internal sealed record Line(SourceText Code, string? Comment)
{
    /// <summary>Whether the line begins with %, as do comments and both ends of a block of arrays.</summary>
    public bool HasPercent { get; init; }

    public LineOrigin Origin { get; init; }

    public bool HasCode => !string.IsNullOrWhiteSpace(Code.Text);
}

/// <summary>Splits a file into lines, joins those that are continued, and parts code from comments.</summary>
internal sealed partial class LineReader
{
    private readonly string[] lines;
    private readonly List<OdeWarning> warnings;
    private int next;

    public LineReader(string text, List<OdeWarning> warnings)
    {
        if (text.Length > Limits.Characters)
            throw new OdeException(new Place(1, 1), $"the file has more than {Limits.Characters} characters, which is the limit");
        lines = LineEnd().Split(Blank().Replace(text, "\t"));
        this.warnings = warnings;
    }

    /// <summary>The next line as the file has it; empty at the end.</summary>
    public string Next => next < lines.Length ? lines[next] : "";

    /// <summary>The lines that have not been read, as comments.</summary>
    public IEnumerable<Comment> Rest() => lines.Select((text, i) => new Comment(i + 1, text.TrimStart('#').Trim())).Skip(next).Where(line => line.Text != "");

    public Line? Read()
    {
        if (next == lines.Length)
            return null;

        var start = new Place(next + 1, 1);
        string first = lines[next].TrimStart();
        if (Include().IsMatch(first))
            throw OdeException.Unsupported(start, "'#include'", "paste the included file in its place");
        return first is ['#' or '%' or '"', ..] ? ReadComment(start, first) : ReadCode(start);
    }

    private Line ReadComment(Place start, string first)
    {
        var comment = new StringBuilder(first.TrimStart(first[0]));

        // A backslash at the end continues a comment too, which is how a long equation is often put out of use.
        while (lines[next++].TrimEnd().EndsWith('\\') && next < lines.Length)
        {
            if (lines[next].TrimStart() is [not ('#' or '%' or '"'), ..])
                warnings.Add(new(new Place(next + 1, 1), "this line is a comment, as in XPPAUT, because the comment above it ends with a backslash"));
            comment.Append(' ').Append(lines[next].Trim());
        }

        WarnOfBackslash(lines[next - 1]);
        return new Line(new SourceText("", start), comment.ToString().Trim()) { HasPercent = first[0] == '%' };
    }

    private Line ReadCode(Place start)
    {
        List<string> code = [], comments = [];
        for (bool continues = true; continues && next < lines.Length;)
        {
            string[] parts = lines[next++].Split('#', 2);
            if (parts is [_, var comment])
                comments.Add(comment.Trim());

            int backslash = parts[0].IndexOf('\\');
            continues = backslash >= 0;
            if (continues && parts[0].AsSpan(backslash).ContainsAnyExcept('\\', ' ', '\t'))
                throw new OdeException(new Place(next, backslash + 1), "a backslash continues the line, so nothing may follow it; to divide, write /");
            code.Add(continues ? parts[0][..backslash] : parts[0]);
        }

        WarnOfBackslash(lines[next - 1]);
        return new Line(new SourceText(string.Join('\n', code), start), comments.Count > 0 ? string.Join(' ', comments) : null);
    }

    /// <summary>XPPAUT joins the next line to one that has a backslash anywhere, as a comment in TeX does.</summary>
    private void WarnOfBackslash(string above)
    {
        if (above.Contains('\\') && next < lines.Length && lines[next].TrimStart() is [not ('#' or '%' or '"'), ..])
            warnings.Add(OdeWarning.Differs(new Place(next + 1, 1), "this line is read", "joins it to the backslash in the comment above"));
    }

    // Two carriage returns before a line feed are what a second conversion to Windows line ends leaves.
    [GeneratedRegex(@"\r{0,2}\n|\r")]
    private static partial Regex LineEnd();

    /// <summary>Unusual spaces, byte-order marks and the end-of-file mark of DOS. Like tabs, they part no words for XPPAUT.</summary>
    [GeneratedRegex(@"[\s\uFEFF\u200B\x1A-[ \r\n]]")]
    private static partial Regex Blank();

    [GeneratedRegex(@"^#include\s+\S+\s*$")]
    private static partial Regex Include();
}
