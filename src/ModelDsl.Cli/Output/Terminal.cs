namespace ModelDsl.Cli.Output;

/// <summary>Standard output, which takes the answer alone, and standard error, which takes all else.</summary>
/// <param name="Output">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="IsInteractive">Whether standard error is a screen, on which a line can be redrawn.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsInteractive = false)
{
    public void Print(Ending ending)
    {
        Output.Write(ending.Output);
        Output.Flush();
        foreach (string warning in ending.Warnings)
            Error.WriteLine($"warning: {Words.Printable(warning)}");
        if (ending.Complaint is not null)
            Error.WriteLine(Words.Printable(ending.Complaint));
    }
}
