using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace ModelDsl.Cli.Tests;

/// <summary>Holds the source to the order of folders in docs/contributing.md.</summary>
public sealed class LayoutTests
{
    [Theory]
    [InlineData("src/ModelDsl.Analysis", "Numerics Curves Orbits Cycles Averaging Continuation Networks Locking Theories")]
    [InlineData("generators/ModelDsl.Generator", "Expressions Description Diagnostics Reading Symbolic Emitting")]
    public void No_folder_uses_a_later_one(string project, string folders)
    {
        string root = Path.Combine(Modeldsl.Repository, project);
        IEnumerable<(string, string)> files = Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => (Name: Path.GetRelativePath(root, path).Replace('\\', '/'), Path: path))
            .Where(file => file.Name.Split('/')[0] is not ("bin" or "obj"))
            .Select(file => (file.Name, File.ReadAllText(file.Path)));
        string[] uses = UsesOfLaterFolders(Path.GetFileName(project), files, folders.Split(' '));
        Assert.True(uses.Length == 0, string.Join("\n", uses));
    }

    [Theory]
    [InlineData("ModelDsl")]
    [InlineData("ModelDsl.Analysis")]
    [InlineData("ModelDsl.Reports")]
    [InlineData("ModelDsl.IO")]
    [InlineData("ModelDsl.Generator")]
    public void No_library_shows_its_internals_to_the_tool_or_the_gallery(string library) => Assert.DoesNotContain(
        Assembly.Load(library).GetCustomAttributes<InternalsVisibleToAttribute>(),
        friend => friend.AssemblyName is "ModelDsl.Cli" or "Gallery");

    [Fact]
    public void A_use_of_a_later_folder_is_seen()
    {
        (string, string)[] files =
        [
            ("Early/A.cs", "partial class A { int One() => B.Two() + Three(); }"),
            ("Late/B.cs", "class B { public static int Two() => 2; A a; } partial class A { int Three() => 3; }"),
        ];
        Assert.Equal(
            ["Early/A.cs uses Late/B.cs: B, Two, Three"],
            UsesOfLaterFolders("Sample", files, ["Early", "Late"]));
    }

    private static string[] UsesOfLaterFolders(string assembly, IEnumerable<(string Name, string Text)> files, string[] order)
    {
        const string ImplicitUsings = "global using System; global using System.Collections.Generic; global using System.IO; " +
            "global using System.Linq; global using System.Threading; global using System.Threading.Tasks;";
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Name))];
        IEnumerable<MetadataReference> references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path) != assembly)
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create(assembly, [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)], references);

        return
        [
            .. from tree in trees
               let model = compilation.GetSemanticModel(tree)
               from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
               let symbol = model.GetSymbolInfo(name).Symbol
               where symbol is not (null or INamespaceSymbol)
               // A partial class stands in the first of its folders, and each member in its own.
               let home = symbol.DeclaringSyntaxReferences.Select(place => place.SyntaxTree.FilePath).MinBy(Rank)
               where home is not null && Rank(home) > Rank(tree.FilePath)
               group symbol.Name by (User: tree.FilePath, Home: home) into used
               select $"{used.Key.User} uses {used.Key.Home}: {string.Join(", ", used.Distinct())}",
        ];

        // A file at the root comes after every folder.
        int Rank(string path) => path.Split('/') switch
        {
            [_] => order.Length,
            [string folder, ..] when order.Contains(folder) => Array.IndexOf(order, folder),
            _ => throw new InvalidOperationException($"{path} is in a folder that has no place in the order."),
        };
    }
}
