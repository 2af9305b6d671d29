using System.CommandLine;

namespace ModelDsl.Cli.Commands;

internal sealed class ImportCommand() : ToolCommand("import", "Prints an XPPAUT .ode file as C#.", [OdeFile])
{
    private static readonly Argument<string> OdeFile = new("FILE.ode") { Description = "The file to translate." };

    public override Answer Run(Invocation call)
    {
        string path = call.Get(OdeFile);
        if (Path.GetExtension(path).Equals(".cs", StringComparison.OrdinalIgnoreCase))
            throw new BadInputException($"{path}: this is C# already; 'import' translates an XPPAUT .ode file.");

        var source = OdeSource.Translate(path, call.ReadText(path, ModelSource.SizeLimit));
        call.Warn(source.Warnings.Select(warning => $"{warning.Place(path)}: {warning.Id}: {warning.Message}"));
        var answer = new Answer { ["source"] = source.Code };
        answer.Summary.Line(source.Code.TrimEnd());
        return answer;
    }
}
