using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class ModelFileTests : IDisposable
{
    private const string Decay = "[State] public double x = 1; [Derivative(nameof(x))] double Dx => -x;";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("[State] public double x;\n  [Derivative(nameof(x))] double Dx => -y;", "CS0103", 5, 41)]
    [InlineData("[State] public double x\n", "CS1002", 4, 24)]
    [InlineData("[State] public double x;", "MDL005", 4, 23)]
    [InlineData(Decay + " public Cell(int size) { }", "CLI002", 2, 30)]
    [InlineData(Decay + " public Cell() => throw new InvalidOperationException();", "CLI002", 2, 30)]
    [InlineData(Decay + " [Parameter] public double a = double.NaN;", "CLI002", 2, 30)]
    public void One_mistake_is_one_error_at_its_place(string members, string id, int line, int column)
    {
        string path = scratch.Model(members);
        Outcome outcome = Modeldsl.Run("check", path, "--json").Expect(2);
        JsonElement error = Assert.Single(outcome.Json.Items("diagnostics"), diagnostic => diagnostic.Text("severity") == "error");
        Assert.Equal((id, line, column), (error.Text("id"), (int)error.Number("line"), (int)error.Number("column")));
        Assert.StartsWith($"{path}({line},{column}): error {id}: ", outcome.Error);
    }

    [Fact]
    public void A_file_without_a_model_says_how_to_start() =>
        Assert.Contains("modeldsl new", Modeldsl.Refusal("simulate", scratch.Write("Plain.cs", "class Plain;"), "--time", "1"));

    [Fact]
    public void A_warning_stops_nothing_and_outlives_the_cache()
    {
        string path = scratch.Model("[State] public double x = 1; [Derivative(nameof(x))] double Dx => 1 / 2 * x;");
        JsonElement warning = Assert.Single(Modeldsl.Answer("check", path).Items("diagnostics"));
        Assert.Equal(("MDL016", "warning"), (warning.Text("id"), warning.Text("severity")));
        Outcome run = Modeldsl.Run("simulate", path, "--time", "1", "--json").Expect(0);
        Assert.Contains("MDL016", run.Error);
        Assert.Contains("MDL016", run.Json.Text("warnings", 0));
    }

    [Theory]
    [InlineData("#!/usr/bin/env dotnet\n#:package ModelDsl@0.1.0\nusing ModelDsl;\nthrow new Exception($\"{new Cell().CreateSolver().Time}\");")]
    [InlineData("using ModelDsl;\nstatic class Program { static int Main() => throw new Exception(); }")]
    public void A_program_beside_the_model_is_not_run(string program)
    {
        string path = scratch.Write("App.cs", $"{program}\n[Model] partial class Cell {{ {Decay} }}");
        Assert.Equal(Math.Exp(-2), Modeldsl.Answer("simulate", path, "--time", "2").Number("state", "x"), 1e-10);
    }

    [Fact]
    public void One_of_several_models_is_chosen_by_the_end_of_its_name()
    {
        string path = scratch.Write("Several.cs", $$"""
            using ModelDsl;
            namespace A { [Model] partial class Cell { {{Decay}} } }
            namespace B { partial struct Outer { [Model] partial class Cell { {{Decay.Replace("= 1", "= 2")}} } } }
            """);
        Assert.Equal(2, Modeldsl.Answer("check", path).Items("models").Length);
        Assert.Contains("A.Cell and B.Outer.Cell", Modeldsl.Refusal("simulate", path, "--time", "0"));
        Assert.Contains("A.Cell and B.Outer.Cell", Modeldsl.Refusal("simulate", path, "--time", "0", "--model", "Cell"));
        Assert.Contains("no model is named 'ell'", Modeldsl.Refusal("simulate", path, "--time", "0", "--model", "ell"));
        Assert.Equal(1, Modeldsl.Answer("simulate", path, "--time", "0", "--model", "A.Cell").Number("state", "x"));
        Assert.Equal(2, Modeldsl.Answer("simulate", path, "--time", "0", "--model", "Outer.Cell").Number("state", "x"));
    }

    [Fact]
    public void Settings_follow_the_constructor_and_reach_every_kind_of_member()
    {
        string path = scratch.Model("""
            public enum Gear { Low, High }
            [Parameter] double a = 1;
            [Parameter] public double A { get; init; } = 1;
            [State] double @in;
            [Mode] Gear gear = Gear.Low;
            [Time] double t = 0;
            Cell(double start = 3) => @in = a * start;
            [Derivative(nameof(@in))] double Rate => gear == Gear.High ? a + A * t : 0;
            """);
        JsonElement run = Modeldsl.Answer("simulate", path, "--time", "2", "--set", "a=9", "--set", "a=5", "--set", "A=-2", "--set", "gear=high", "--set", "t=1");
        Assert.Equal(3 + 5 - 3, run.Number("state", "in"), 1e-12);
        Assert.Equal("High", run.Text("modes", "gear"));
        Assert.Equal(7, Modeldsl.Answer("simulate", path, "--time", "2", "--set", "in=7").Number("state", "in"));
        Assert.Contains("a, A, in, gear and t", Modeldsl.Refusal("simulate", path, "--time", "1", "--set", "b=1"));
        Assert.Contains("--set a=Infinity: 'Infinity' is not a finite number", Modeldsl.Refusal("simulate", path, "--time", "1", "--set", "a=Infinity"));
        Assert.Contains("Low and High", Modeldsl.Refusal("simulate", path, "--time", "1", "--set", "gear=2"));
    }

    [Fact]
    public void A_new_model_has_no_diagnostic_and_a_taken_name_is_refused()
    {
        string path = scratch.Write("MyCell.cs", Modeldsl.Run("new", "MyCell").Expect(0).Output);
        Assert.Empty(Modeldsl.Answer("check", path).Items("diagnostics"));
        Assert.Contains("cannot name this model", Modeldsl.Refusal("new", "Spike"));
    }
}
