using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;
using ModelDsl.CodeFixes;
using ModelDsl.Generator.Tests.Harness;

namespace ModelDsl.Generator.Tests;

public class CodeFixTests
{
    private const string Source = """
        public partial record struct Outer
        {
            [Model]
            public sealed partial class Cell
            {
                [State] public double v = 0, @in = 0;
                [Derivative(nameof(v))] double Dv => 1.0 / 2 - v; // the leak
                [Derivative(nameof(@in))] double Din => 0;
                [Threshold] double Spike() { int n = 3; return v - (double)n / 8; }
                [Reset(nameof(Spike))] void Fire() { v = 0; }
            }
        }
        """;

    [Theory]
    [InlineData(typeof(MakePartial), "partial class", "class")]
    [InlineData(typeof(MakePartial), "partial record", "record")]
    [InlineData(typeof(AddDerivative), "        [Derivative(nameof(@in))] double Din => 0;\n", "")]
    [InlineData(typeof(CorrectName), "nameof(Spike)", "\"Spkie\"")]
    [InlineData(typeof(CorrectName), "nameof(@in)", "\"In\"")]
    [InlineData(typeof(MakeDivisionFloating), "1.0 / 2", "1 / 2")]
    [InlineData(typeof(MakeDivisionFloating), "(double)n", "n")]
    public async Task A_fix_restores_a_model_that_compiles(Type fix, string right, string wrong)
    {
        string faulty = Source.Replace(right, wrong);
        Diagnostic diagnostic = Assert.Single(new Generated(faulty).All);
        var provider = (CodeFixProvider)Activator.CreateInstance(fix);
        Assert.Contains(diagnostic.Id, provider.FixableDiagnosticIds);

        using var workspace = new AdhocWorkspace();
        Document document = workspace.AddProject("Models", LanguageNames.CSharp).AddDocument("File0.cs", SourceText.From(faulty));
        var actions = new List<CodeAction>();
        await provider.RegisterCodeFixesAsync(new CodeFixContext(document, diagnostic, (action, _) => actions.Add(action), default));
        var change = (ApplyChangesOperation)Assert.Single(await Assert.Single(actions).GetOperationsAsync(default));
        string mended = (await change.ChangedSolution.GetDocument(document.Id).GetTextAsync()).ToString();

        Assert.Equal(Source, mended);
        Assert.NotNull(new Generated(mended).Create("Outer+Cell").CreateSolver());
    }
}
