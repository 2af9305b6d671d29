using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace ModelDsl.Generator.Tests.Harness;

/// <summary>Source files after the generator has run on them, in a project like a new console one.</summary>
internal sealed class Generated
{
    private const string Usings = "global using System; global using System.Linq; global using ModelDsl;";

    private static readonly MetadataReference[] References =
    [
        .. Basic.Reference.Assemblies.Net100.References.All,
        MetadataReference.CreateFromFile(typeof(IModel).Assembly.Location),
        MetadataReference.CreateFromFile(typeof(Generated).Assembly.Location),
    ];

    public Generated(string[] sources, bool hasLanes = false)
    {
        Options = new CSharpParseOptions(preprocessorSymbols: hasLanes ? [] : ["MODELDSL_SCALAR_ONLY"]);
        SyntaxTree[] trees = [.. sources.Append(Usings).Select((source, i) => CSharpSyntaxTree.ParseText(source, Options, $"File{i}.cs"))];
        bool isProgram = trees.Any(tree => tree.GetRoot().ChildNodes().Any(node => node.IsKind(SyntaxKind.GlobalStatement)));
        Input = CSharpCompilation.Create("Models", trees, References,
            new CSharpCompilationOptions(isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release));
        Driver = CSharpGeneratorDriver.Create([new ModelGenerator().AsSourceGenerator()], parseOptions: Options, driverOptions: new(default, trackIncrementalGeneratorSteps: true))
            .RunGeneratorsAndUpdateCompilation(Input, out Compilation output, out var diagnostics);
        (Output, Ours) = (output, [.. diagnostics]);
    }

    public Generated(string source)
        : this([source])
    {
    }

    public CSharpParseOptions Options { get; }

    public Compilation Input { get; }

    public Compilation Output { get; }

    public GeneratorDriver Driver { get; }

    public Diagnostic[] Ours { get; }

    /// <summary>The generator's diagnostics, then the compiler's warnings and errors.</summary>
    public Diagnostic[] All => [.. Ours, .. Output.GetDiagnostics().Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)];

    public string Text => string.Concat(Driver.GetRunResult().GeneratedTrees);

    public Assembly Load()
    {
        Assert.Empty(Ours.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).ToList());
        using var image = new MemoryStream();
        Assert.Empty(Output.Emit(image).Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning).ToList());
        return Assembly.Load(image.ToArray());
    }

    public dynamic Create(string type = "Cell") => Load().CreateInstance(type);
}
