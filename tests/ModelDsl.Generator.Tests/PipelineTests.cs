using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using ModelDsl.Generator.Tests.Harness;

namespace ModelDsl.Generator.Tests;

public class PipelineTests
{
    private const string Source = "[Model] partial class Cell { [State] public double v = 1; [Derivative(nameof(v))] double Dv => -0.1 * v * v + 1.0 / 3 - 1e-30 * Math.Exp(-1234.5 * v); }";

    [Theory, InlineData("de-DE"), InlineData("sv-SE")]
    public void The_output_is_the_same_in_every_culture(string name)
    {
        string expected = new Generated(Source).Text;
        Assert.Contains("0.3333333333333333", expected);

        // Built by hand, so that the test does not depend on the machine's locale data.
        CultureInfo before = CultureInfo.CurrentCulture, culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NegativeSign) = (",", name == "sv-SE" ? "−" : "-");
        CultureInfo.CurrentCulture = culture;
        try
        {
            Assert.Equal(expected, new Generated(Source).Text);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("double x{1} = x{0} * Math.Sin(x{0}); ", "double Rate() {{ double x0 = v; {0} return x{1}; }}")]
    [InlineData("double x{1} => x{0} * Math.Sin(x{0}); ", "double Rate() => x{1}; double x0 => v; {0}")]
    [InlineData("double x{1} = x{0} > 0 ? x{0} * x{0} : -x{0}; ", "double Rate() {{ double x0 = v; {0} return x{1}; }}")]
    public void Values_that_each_use_the_one_before_twice_give_linear_output(string link, string frame)
    {
        int Length(int count)
        {
            string links = string.Concat(Enumerable.Range(0, count).Select(i => string.Format(CultureInfo.InvariantCulture, link, i, i + 1)));
            var generated = new Generated($"[Model] partial class Cell {{ [State] public double v = 1; [Derivative(nameof(v))] {string.Format(CultureInfo.InvariantCulture, frame, links, count)} }}");
            Assert.Empty(generated.Ours);
            return generated.Text.Length;
        }

        Assert.InRange(Length(80), 0, 2.5 * Length(40));
    }

    [Fact]
    public void An_edit_elsewhere_reruns_nothing_after_reading()
    {
        var generated = new Generated(Source);
        var steps = Rerun(generated, generated.Input.AddSyntaxTrees(CSharpSyntaxTree.ParseText("class Other { }", generated.Options)));
        Assert.All(steps["Read"], reason => Assert.Contains(reason, new[] { IncrementalStepRunReason.Cached, IncrementalStepRunReason.Unchanged }));
        Assert.All(new[] { "Describe", "Emit", "Diagnose", "SourceOutput" }, step => Assert.Equal([IncrementalStepRunReason.Cached], steps[step].Distinct()));
    }

    [Theory, InlineData("[Model]", "// moved\n[Model]", IncrementalStepRunReason.Cached), InlineData("0.1", "0.2", IncrementalStepRunReason.Modified)]
    public void Only_an_edit_of_the_equations_derives_them_again(string old, string replacement, IncrementalStepRunReason expected)
    {
        var generated = new Generated(Source);
        SyntaxTree edited = CSharpSyntaxTree.ParseText(Source.Replace(old, replacement), generated.Options, "File0.cs");
        Assert.Equal([expected], Rerun(generated, generated.Input.ReplaceSyntaxTree(generated.Input.SyntaxTrees.First(), edited))["Emit"]);
    }

    [Fact]
    public void An_edit_of_a_helper_in_another_file_reaches_the_kernel()
    {
        const string helper = "static class Gates { public static double Open(double v) => 0.125 * v; }";
        var generated = new Generated([helper, Source.Replace("Math.Exp", "Gates.Open")]);
        SyntaxTree edited = CSharpSyntaxTree.ParseText(helper.Replace("0.125", "0.375"), generated.Options, "File0.cs");
        GeneratorDriver driver = generated.Driver.RunGenerators(generated.Input.ReplaceSyntaxTree(generated.Input.SyntaxTrees.First(), edited));
        Assert.Contains("0.375", driver.GetRunResult().GeneratedTrees.Single().ToString());
    }

    [Fact]
    public void Cancellation_is_honoured()
    {
        var generated = new Generated("");
        Compilation compilation = generated.Input.AddSyntaxTrees(CSharpSyntaxTree.ParseText(Source, generated.Options));
        Assert.ThrowsAny<OperationCanceledException>(() => generated.Driver.RunGenerators(compilation, new CancellationToken(canceled: true)));
    }

    private static ILookup<string, IncrementalStepRunReason> Rerun(Generated generated, Compilation edited) =>
        generated.Driver.RunGenerators(edited).GetRunResult().Results[0].TrackedSteps
            .SelectMany(named => named.Value.SelectMany(step => step.Outputs), (named, output) => (named.Key, output.Reason))
            .ToLookup(pair => pair.Key, pair => pair.Reason);
}
