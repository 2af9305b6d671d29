using System.Text.RegularExpressions;
using ModelDsl.Xpp.Reading;

namespace ModelDsl.Xpp.Writing;

/// <summary>Lines of C#, each with the line of the file that it came from.</summary>
internal sealed partial class SourceWriter(string indent)
{
    private const int Width = 130;

    private bool wantsGap;

    public List<(string Text, int Origin)> Lines { get; } = [];

    public void Line(int origin, string text, string? comment = null)
    {
        if (wantsGap && Lines.Count > 0)
            Lines.Add(("", origin));
        wantsGap = false;
        Lines.Add(((indent + text + (string.IsNullOrEmpty(comment) ? "" : " " + AsComment(comment))).TrimEnd(), origin));
    }

    /// <summary>Leaves an empty line before whatever comes next.</summary>
    public void Gap() => wantsGap = true;

    public void Comment(int origin, string text) => Line(origin, AsComment(text));

    public void Comments(IEnumerable<Comment> comments)
    {
        // A bare # parts paragraphs, and at either end parts nothing.
        Comment[] kept = [.. comments.SkipWhile(comment => comment.Text == "").Reverse().SkipWhile(comment => comment.Text == "").Reverse()];
        wantsGap |= kept.Length > 0;
        foreach (Comment comment in kept)
            Comment(comment.Line, comment.Text);
    }

    /// <summary>Declares fields, as many on a line as fit.</summary>
    public void Fields(int origin, string prefix, IEnumerable<string> fields, string? comment = null)
    {
        string list = "";
        foreach (string field in fields)
        {
            if (list != "" && indent.Length + prefix.Length + list.Length + field.Length > Width)
            {
                Line(origin, $"{prefix} {list};");
                list = "";
            }

            list += list == "" ? field : ", " + field;
        }

        if (list != "")
            Line(origin, $"{prefix} {list};", comment);
        else if (!string.IsNullOrEmpty(comment))
            Comment(origin, comment);
    }

    /// <summary>Nothing in a comment can end it, or reorder the text around it on a screen.</summary>
    private static string AsComment(string text) => "// " + Unprintable().Replace(text, " ");

    [GeneratedRegex(@"[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]")]
    private static partial Regex Unprintable();
}
