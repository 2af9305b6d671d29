using System.CommandLine;

namespace ModelDsl.Cli.Commands;

internal sealed class ImportCommand() : ToolCommand("import", "Prints an XPPAUT .ode file as C#.", [OdeFile])
{
    private static readonly Argument<string> OdeFile = new("FILE.ode") { Description = "The file to translate." };

    public override Description Run(Invocation call)
    {
        string path = call.Get(OdeFile);
        if (Path.GetExtension(path).Equals(".cs", StringComparison.OrdinalIgnoreCase))
            throw new BadInputException($"{path}: this is C# already; 'import' translates an XPPAUT .ode file.");

        (string source, IReadOnlyList<string> warnings) = ModelFile.Import(path);
        call.Warn(warnings);
        return new Description { ["source"] = source }.Line(source.TrimEnd());
    }
}
