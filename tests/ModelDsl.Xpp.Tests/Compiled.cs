using System.Reflection;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace ModelDsl.Xpp.Tests;

/// <summary>A translation as the C# compiler alone sees it, without the generator. It must raise no warning.</summary>
internal sealed class Compiled
{
    private static readonly MetadataReference[] References = [.. Net100.References.All, MetadataReference.CreateFromFile(typeof(ModelAttribute).Assembly.Location)];

    private readonly OdeTranslation translation;
    private readonly object model;

    public Compiled(string text, string name = "cell")
    {
        translation = OdeTranslation.Of(text, name);
        using var assembly = new MemoryStream();
        Assert.Empty(Compilation([translation.Source]).Emit(assembly).Diagnostics.Where(IsRaised));
        model = Assembly.Load(assembly.ToArray()).CreateInstance(translation.ClassName)!;
    }

    public IEnumerable<string> Auxiliaries => translation.Auxiliaries.Select(name => name.InFile);

    /// <summary>A state, a parameter or an aux quantity at the start, by the file's name for it.</summary>
    public double this[string name] => translation.Auxiliaries.FirstOrDefault(known => known.InFile == name) is { } auxiliary
        ? (double)model.GetType().GetProperty(auxiliary.Member)!.GetValue(model)!
        : (double)model.GetType().GetField(translation.Variables.Single(known => known.InFile == name).Member)!.GetValue(model)!;

    public static IEnumerable<Diagnostic> Complaints(IEnumerable<string> sources) => Compilation(sources).GetDiagnostics().Where(IsRaised);

    private static bool IsRaised(Diagnostic diagnostic) => diagnostic.Severity >= DiagnosticSeverity.Warning;

    private static CSharpCompilation Compilation(IEnumerable<string> sources) => CSharpCompilation.Create(
        "Imported",
        sources.Select(source => CSharpSyntaxTree.ParseText(source)),
        References,
        new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, warningLevel: 9999, nullableContextOptions: NullableContextOptions.Enable));
}
