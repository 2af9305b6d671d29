using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using ModelDsl.Generator;

namespace ModelDsl.Cli.Tests;

/// <summary>Runs each page's examples, in order, in a folder that holds the samples. They change the process's folder and console, so they run alone.</summary>
[Collection(nameof(ManualTests)), CollectionDefinition(nameof(ManualTests), DisableParallelization = true)]
public sealed partial class ManualTests : IDisposable
{
    private const string ToolPrefix = "modeldsl ";

    private static readonly string[] Pages = ["README.md", .. Directory.GetFiles(Path.Combine(Modeldsl.Repository, "docs"), "*.md").Select(path => "docs/" + Path.GetFileName(path))];

    private readonly Scratch scratch = new();
    private readonly string home = Environment.CurrentDirectory;
    private readonly TextWriter console = Console.Out;

    public ManualTests()
    {
        foreach (string folder in Directory.GetDirectories(Path.Combine(Modeldsl.Repository, "samples")))
        {
            string copy = Directory.CreateDirectory(scratch[Path.Combine("samples", Path.GetFileName(folder))]).FullName;
            Array.ForEach(Directory.GetFiles(folder), file => File.Copy(file, Path.Combine(copy, Path.GetFileName(file))));
        }

        Environment.CurrentDirectory = scratch.Folder;
        Console.SetOut(TextWriter.Null);
    }

    public static TheoryData<string> PagesWithCommands => [.. Pages.Where(page => Commands(page).Any())];

    /// <summary>The failing models of the diagnostics' page are the generator's to test.</summary>
    public static TheoryData<string> PagesWithCode => [.. Pages.Where(page => page != "docs/diagnostics.md" && Blocks(page, "csharp").Any())];

    public void Dispose()
    {
        Console.SetOut(console);
        Environment.CurrentDirectory = home;
        scratch.Dispose();
    }

    [Theory, MemberData(nameof(PagesWithCommands))]
    public void Every_command_answers_with_the_output_that_is_shown(string page)
    {
        List<string> printed = [];
        foreach (string[] parts in Commands(page).Select(command => command.Split(" > ")))
        {
            Outcome outcome = Modeldsl.Run(parts[0].Split(' ', StringSplitOptions.RemoveEmptyEntries)).Expect(0);
            printed.AddRange(outcome.Output.Split('\n').Select(Spaced));
            if (parts is [_, var file])
                scratch.Write(file.Trim(), outcome.Output);
        }

        IEnumerable<string> shown = Blocks(page, "text").SelectMany(block => block.Split('\n')).Select(Spaced);
        Assert.All(shown.Where(line => line != "..."), line => Assert.Contains(line, printed));

        static string Spaced(string line) => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Trim();
    }

    [Theory, MemberData(nameof(PagesWithCode))]
    public void The_code_compiles_and_runs(string page)
    {
        CompilationUnitSyntax[] blocks = [.. Blocks(page, "csharp").Select(block => SyntaxFactory.ParseCompilationUnit(WithChecks(block)))];
        string[] usings = ["using System;", "using System.Collections.Generic;", "using System.Linq;", "using System.Threading;", .. blocks.SelectMany(block => block.Usings).Select(line => line.ToString())];
        IEnumerable<MemberDeclarationSyntax> members = blocks.SelectMany(block => block.Members).OrderBy(member => member is not GlobalStatementSyntax);
        var compilation = CSharpCompilation.Create(
            "Example",
            [CSharpSyntaxTree.ParseText($"{string.Join("\n", usings.Distinct())}\nConsole.WriteLine();\n{string.Join("\n", members)}")],
            [
                .. Basic.Reference.Assemblies.Net100.References.All,
                .. new[] { typeof(IModel), typeof(Analysis.LimitCycle), typeof(Reports.Report), typeof(IO.ModelFile), typeof(Izhikevich) }.Select(type => MetadataReference.CreateFromFile(type.Assembly.Location)),
            ]);
        CSharpGeneratorDriver.Create(new ModelGenerator()).RunGeneratorsAndUpdateCompilation(compilation, out Compilation generated, out var problems);

        using var image = new MemoryStream();
        Assert.Empty(problems.Concat(generated.Emit(image).Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)).ToList());
        Assembly.Load(image.ToArray()).EntryPoint.Invoke(null, [Array.Empty<string>()]);
    }

    [Fact]
    public void Every_page_is_listed_and_every_link_leads_somewhere()
    {
        Assert.All(Pages.Skip(1), page => Assert.Contains($"({page})", Text("README.md")));
        foreach ((string page, Match link) in Pages.SelectMany(page => Link().Matches(CodeSpan().Replace(Text(page), "")), (page, link) => (page, link)))
        {
            string target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value);
            Assert.True(Path.Exists(Path.Combine(Modeldsl.Repository, target)), $"{page}: {link}");
            if (link.Groups[2].Success)
                Assert.True(Heading().Matches(Text(target)).Any(heading => Anchor(heading.Groups[1].Value) == link.Groups[2].Value), $"{page}: {link}");
        }

        static string Anchor(string heading) => string.Concat(heading.ToLowerInvariant().Replace(' ', '-').Where(letter => char.IsLetterOrDigit(letter) || letter == '-'));
    }

    [GeneratedRegex(@"\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex("`[^`\n]+`")]
    private static partial Regex CodeSpan();

    [GeneratedRegex("^#+ (.*)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"// ([\w.\[\]]+) is (-?\d+\.(\d+))$", RegexOptions.Multiline)]
    private static partial Regex StatedValue();

    /// <summary>Turns a comment such as "fold.Value is 6.26" into a check to its last digit.</summary>
    private static string WithChecks(string code) => StatedValue().Replace(code, stated =>
        $"if (!(Math.Abs({stated.Groups[1]} - {stated.Groups[2]}) <= 0.5e-{stated.Groups[3].Length})) throw new Exception($\"{stated.Groups[1]} is {{{stated.Groups[1]}}}\");");

    private static string Text(string page) => File.ReadAllText(Path.Combine(Modeldsl.Repository, page)).ReplaceLineEndings("\n");

    private static IEnumerable<string> Blocks(string page, params string[] languages) =>
        Block().Matches(Text(page)).Where(block => languages.Contains(block.Groups[1].Value)).Select(block => block.Groups[2].Value);

    private static IEnumerable<string> Commands(string page) => Blocks(page, "sh", "").SelectMany(block => block.Replace("\\\n", "").Split('\n'))
        .Where(line => line.StartsWith(ToolPrefix, StringComparison.Ordinal)).Select(line => line[ToolPrefix.Length..].Split(" #")[0]);
}
