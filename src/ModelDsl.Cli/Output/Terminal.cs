namespace ModelDsl.Cli.Output;

/// <summary>Standard output, which takes the answer alone, and standard error, which takes all else.</summary>
/// <param name="Output">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="IsInteractive">Whether standard error is a screen, on which a line can be redrawn.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsInteractive = false)
{
    public void Print(Answer answer, IReadOnlyList<string> warnings, bool asJson)
    {
        if (asJson)
        {
            answer["warnings"] = warnings;
            Output.WriteLine(Json.Of(answer.Keys));
        }
        else
        {
            answer.Summary.Write(Output);
        }

        Output.Flush();
        foreach (string warning in warnings)
            Error.WriteLine($"warning: {Words.Printable(warning)}");
        if (answer.Complaint is not null)
            Error.WriteLine(Words.Printable(answer.Complaint));
    }
}
