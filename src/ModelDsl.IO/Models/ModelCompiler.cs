using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using ModelDsl.Generator;

namespace ModelDsl.IO;

/// <summary>Compiles a model file in memory, as a new console project would. Nothing else loads Roslyn, so a cached model never does.</summary>
internal static class ModelCompiler
{
    public const int DeepestNesting = 500;

    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Net.Http;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly string[] Symbols = ["NET", "NET8_0_OR_GREATER", "NET9_0_OR_GREATER", "NET10_0_OR_GREATER"];

    /// <summary>A file may hold a program that uses the libraries beside its models.</summary>
    private static readonly string[] Libraries =
        ["ModelDsl", "ModelDsl.Analysis", "ModelDsl.Reports", "ModelDsl.IO", "MathNet.Numerics"];

    private static readonly Lazy<MetadataReference[]> References = new(() =>
    [
        .. Net100.References.All,
        .. Libraries.Select(name => MetadataReference.CreateFromFile(Assembly.Load(name).Location)),
    ]);

    private static bool isWarm;

    public static CompiledFile Compile(string code, bool forEnsembles, CancellationToken cancellation)
    {
        if (FindExcessiveNesting(code) is { } tooDeep)
            return new CompiledFile([], [], [tooDeep]);

        CSharpParseOptions syntax = new CSharpParseOptions(LanguageVersion.Latest, DocumentationMode.None)
            .WithPreprocessorSymbols(forEnsembles ? Symbols : Symbols.Append("MODELDSL_SCALAR_ONLY"))
            .WithFeatures([new("FileBasedProgram", "true")]);
        SyntaxTree tree = CSharpSyntaxTree.ParseText(code, syntax, "Model.cs", cancellationToken: cancellation);

        // Whatever else would be said of half-parsed code only hides the cause.
        if (tree.GetDiagnostics(cancellation).Any(IsError))
            return new CompiledFile([], [], Describe(tree.GetDiagnostics(cancellation), tree));

        // Top-level statements compile only in a program. It is never run.
        bool isProgram = tree.GetCompilationUnitRoot(cancellation).Members.Any(SyntaxKind.GlobalStatement);
        var options = new CSharpCompilationOptions(isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: OptimizationLevel.Release, allowUnsafe: true, nullableContextOptions: NullableContextOptions.Annotations);
        var written = CSharpCompilation.Create("ModelFile",
            [tree, CSharpSyntaxTree.ParseText(ImplicitUsings, syntax, cancellationToken: cancellation)], References.Value, options);
        WarmUp(written);
        CSharpGeneratorDriver.Create([new ModelGenerator().AsSourceGenerator()], parseOptions: syntax)
            .RunGeneratorsAndUpdateCompilation(written, out Compilation whole, out ImmutableArray<Diagnostic> generated, cancellation);

        using var assembly = new MemoryStream();
        EmitResult emitted = whole.Emit(assembly, cancellationToken: cancellation);
        bool isSound = emitted.Success && !generated.Any(IsError);
        return new CompiledFile(isSound ? assembly.ToArray() : [],
            isSound ? [.. Classes(whole.Assembly.GlobalNamespace, "").OrderBy(model => model.Line)] : [],
            Describe([.. generated, .. emitted.Diagnostics], tree));
    }

    /// <summary>A first compilation is mostly the JIT's work on Roslyn. A spare core does the back end's share while the generator runs.</summary>
    private static void WarmUp(Compilation written)
    {
        if (Environment.ProcessorCount > 1 && !Interlocked.Exchange(ref isWarm, true))
            _ = Task.Run(() => written.Emit(new MemoryStream()));
    }

    private static bool IsError(Diagnostic diagnostic) => diagnostic.Severity == DiagnosticSeverity.Error;

    private static SourceDiagnostic? FindExcessiveNesting(string code)
    {
        int depth = 0;
        foreach (SyntaxToken token in SyntaxFactory.ParseTokens(code))
        {
            depth += token.Kind() switch
            {
                SyntaxKind.OpenParenToken or SyntaxKind.OpenBraceToken or SyntaxKind.OpenBracketToken => 1,
                SyntaxKind.CloseParenToken or SyntaxKind.CloseBraceToken or SyntaxKind.CloseBracketToken => -1,
                _ => 0,
            };
            if (depth > DeepestNesting)
            {
                ReadOnlySpan<char> before = code.AsSpan(0, token.SpanStart);
                return SourceDiagnostic.TooDeep(before.Count('\n') + 1, before.Length - before.LastIndexOf('\n'), DeepestNesting);
            }
        }

        return null;
    }

    private static IEnumerable<ModelClass> Classes(INamespaceOrTypeSymbol container, string prefix)
    {
        foreach (INamespaceOrTypeSymbol member in container.GetMembers().OfType<INamespaceOrTypeSymbol>())
        {
            if (member.GetAttributes().Any(attribute =>
                attribute.AttributeClass is { Name: nameof(ModelAttribute), ContainingNamespace.Name: nameof(ModelDsl) }))
            {
                (int line, int column) = Start(member.Locations[0]);
                yield return new ModelClass(prefix + member.MetadataName, line, column);
            }

            foreach (ModelClass inner in Classes(member, prefix + member.MetadataName + (member.IsNamespace ? "." : "+")))
                yield return inner;
        }
    }

    /// <summary>The user's file alone is spoken of: an error in generated code follows from one there, if there is one.</summary>
    private static SourceDiagnostic[] Describe(IEnumerable<Diagnostic> diagnostics, SyntaxTree tree)
    {
        ILookup<bool, Diagnostic> isInFile = diagnostics.Where(diagnostic =>
            diagnostic.Severity >= DiagnosticSeverity.Warning && !diagnostic.IsSuppressed)
            .ToLookup(diagnostic => diagnostic.Location.GetLineSpan().Path == tree.FilePath);
        IEnumerable<Diagnostic> elsewhere = isInFile[true].Any(IsError) ? [] : isInFile[false].Where(IsError).Take(1);
        return
        [
            .. isInFile[true].Select(diagnostic => Describe(diagnostic, Start(diagnostic.Location), ""))
                .Concat(elsewhere.Select(diagnostic => Describe(diagnostic, (1, 1), "In the code generated for this file: ")))
                .Distinct().OrderBy(diagnostic => diagnostic.Line).ThenBy(diagnostic => diagnostic.Column),
        ];
    }

    private static SourceDiagnostic Describe(Diagnostic diagnostic, (int Line, int Column) place, string preface)
    {
        string message = preface + diagnostic.GetMessage(CultureInfo.InvariantCulture);
        if (diagnostic.Id == "CS0246" && message.Contains($"'{nameof(ModelAttribute)}'", StringComparison.Ordinal))
            message += " Begin the file with 'using ModelDsl;'.";
        return new SourceDiagnostic(diagnostic.Id,
            IsError(diagnostic) ? Severity.Error : Severity.Warning, place.Line, place.Column, message);
    }

    private static (int Line, int Column) Start(Location location) =>
        (location.GetLineSpan().StartLinePosition.Line + 1, location.GetLineSpan().StartLinePosition.Character + 1);
}
