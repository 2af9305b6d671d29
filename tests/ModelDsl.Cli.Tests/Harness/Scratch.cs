namespace ModelDsl.Cli.Tests.Harness;

/// <summary>A folder that lasts for one test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("modeldsl-test-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>Writes Cell.cs, with the members of its one model starting on line 4.</summary>
    public string Model(string members) => Write("Cell.cs", $"using ModelDsl;\n[Model] public partial class Cell\n{{\n{members}\n}}\n");

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
