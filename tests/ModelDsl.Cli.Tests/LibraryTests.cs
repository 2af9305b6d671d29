using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json;
using ModelDsl.Analysis;
using ModelDsl.Cli.Output;
using ModelDsl.IO;
using ModelDsl.Reports;

namespace ModelDsl.Cli.Tests;

/// <summary>What the tool does, done from C#. The cell is v′ = I − v with a reset from 1 to 0, of period ln(I / (I − 1)).</summary>
public sealed class LibraryTests : IDisposable
{
    private const string Leaky = "par Drive=2\nV'=drive-v\naux slack=drive-v\nglobal 1 v-1 {v=0}\n@ total=2\ndone\n";

    private readonly Scratch scratch = new();

    /// <summary>The harness chooses the cache.</summary>
    public LibraryTests() => RuntimeHelpers.RunClassConstructor(typeof(Modeldsl).TypeHandle);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_model_from_text_is_set_by_the_names_of_its_file()
    {
        NamedModel model = Cell(), stronger = model.With("DRIVE", 3);
        Assert.Equal(["V"], model.States);
        Assert.Equal((2, 3), (model["drive"], stronger["Drive"]));
        Assert.Equal(Math.Log(1.5), LimitCycle.Find(stronger).Period, 1e-11);
        Assert.Contains("It has Drive and V", Assert.Throws<BadInputException>(() => model.With("I", 1)).Message);
    }

    [Fact]
    public void A_text_past_the_limit_is_refused() =>
        Assert.Contains("limit", Assert.Throws<BadInputException>(() => ModelFile.FromText("Big.cs", new string(' ', 5 << 20))).Message);

    /// <remarks>The sum of sin kx up to N is sin(Nx/2) sin((N + 1)x/2) / sin(x/2).</remarks>
    [Fact]
    public async Task A_sum_of_900_sines_compiles_from_a_small_stack_and_runs_as_its_closed_form()
    {
        static NamedModel Compile(string rate) => ModelFile.FromText("deep.ode", $"x'={rate}\ninit x=0.001\ndone\n").Choose();
        string sum = string.Join("+", Enumerable.Range(1, 900).Select(k => $"sin({k}*x)"));
        var deep = new Task<NamedModel>(() => Compile(sum));
        new Thread(deep.RunSynchronously, 256 << 10).Start();

        double expected = Simulation.Of(Compile("sin(450*x)*sin(450.5*x)/sin(x/2)"), 1e-5).Values[0];
        Assert.InRange(expected, 0.004, 0.007);
        Assert.Equal(expected, Simulation.Of(await deep, 1e-5).Values[0], 1e-11);
    }

    [Fact]
    public void A_compiled_class_is_set_by_name_and_is_not_changed()
    {
        var cell = new Izhikevich();
        NamedModel changed = NamedModel.Of(cell).With(new Setting("I", "12"));
        Assert.Equal(LimitCycle.Find(new Izhikevich { I = 12 }).Period, LimitCycle.Find(changed).Period);
        Assert.Equal(new Izhikevich().I, cell.I);
    }

    [Fact]
    public void A_simulation_has_its_events_its_samples_and_both_sides_of_each_reset()
    {
        var run = Simulation.Of(Cell().With("drive", 3), 1, new SimulationOptions { Samples = 4 });
        Assert.Equal(["V", "slack"], run.Names);
        Assert.Equal([Math.Log(1.5), 2 * Math.Log(1.5)], run.TimesOf(run.Thresholds[0]), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(3 * Math.Exp(-0.25), run.Samples.Column(1)[1], 1e-9);
        double[] atReset = [.. run.Trace.Times().Zip(run.Trace.Column(0)).Where(row => row.First == run.Events.First().Time).Select(row => row.Second)];
        Assert.Equal([1, 0], atReset, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void A_long_simulation_reports_its_progress_and_can_be_cancelled()
    {
        using var stop = new CancellationTokenSource();
        var progress = new Told(share => stop.CancelAfter(share is > 0 and < 1 ? 0 : Timeout.Infinite));
        Assert.Throws<OperationCanceledException>(() => Simulation.Of(Cell(), 1e6, new SimulationOptions { IsTraced = false }, progress, stop.Token));
    }

    [Fact]
    public void A_description_has_the_json_the_summary_and_the_page_of_the_tool_in_any_culture()
    {
        string path = Modeldsl.Sample("Izhikevich");
        Outcome tool = Modeldsl.Run("reduce", path, "--coupling", "Gap", "--csv", scratch["tool"]);
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        Description description = Interaction.Of(PhaseResponse.Of(LimitCycle.Find(new Izhikevich())), "Gap").Describe();
        description.ToReport()!.SaveCsv(scratch["library"]);

        Assert.StartsWith(description.ToString(), tool.Output);
        Assert.Equal(44.81241367, JsonElement.Parse(description.ToJson()).Number("period"), 1e-8);
        Assert.Equal(Modeldsl.Run("reduce", path, "--coupling", "Gap", "--json").Output.Trim(), description.ToJson());
        Assert.All(Directory.GetFiles(scratch["library"]),
            file => Assert.Equal(File.ReadAllText(file.Replace("library", "tool")), File.ReadAllText(file)));
    }

    [Fact]
    public void A_sweep_folder_gives_back_the_points_that_the_tool_and_the_library_saved()
    {
        string model = scratch.Write("cell.ode", Leaky);
        Modeldsl.Answer("sweep", model, "--vary", "drive=0.5:3:6", "--kick", "v", "--out", scratch["out"], "--share", "1/2");
        var folder = new SweepFolder(scratch["out"], ModelFile.Load(model).Choose(), [new("drive", 0.5, 3, 6)], new CouplingSetting("kick", "v"));
        Assert.Equal([0, 2, 4], folder.Points().Select(point => point.Index));
        Assert.Equal(3, folder.Run()["computed"]);

        SweepPoint[] points = [.. folder.Points()];
        Assert.Equal(DynamicsStatus.Equilibrium, points[0].Status);
        Assert.All(points[2..], point => Assert.Equal(Math.Log(point.Values[0] / (point.Values[0] - 1)), point.Period!.Value, 1e-10));
        Assert.Equivalent(folder.Sweep.At(4), points[4]);
        Assert.Contains("period", folder.Sweep.Describe(points).ToReport()!.Figures.Select(figure => figure.Name));
    }

    [Fact]
    public void A_network_file_is_read_run_and_taken_as_a_model()
    {
        scratch.Write("cell.ode", Leaky);
        string path = scratch.Write("pair.json", """{ "model": "cell.ode", "diffusive": "v", "strength": 0, "cells": [{}, { "drive": 3 }] }""");
        var file = NetworkFile.Read(path);
        Assert.Equal([path, scratch["cell.ode"]], file.Files);
        Assert.Equal(3, file.AsModel()["drive[1]"]);
        Assert.Equal(Math.Log(1.5), file.Run(NetworkPart.Full, time: 10).Full!.Spikes[1][0], 1e-10);
        var joint = Simulation.Of(file.AsModel(), 0.8);
        Assert.Equal(["Flag1[1]", "Flag1[0]"], joint.Events.Select(fired => fired.Threshold));
        Assert.Equal([Math.Log(1.5), Math.Log(2)], joint.Events.Select(fired => fired.Time), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Contains("'time' is missing", Assert.Throws<BadInputException>(() => file.Run()).Message);
    }

    /// <remarks>The response g = ε sin 2πφ has the multiplier (1 + 2πε)² at synchrony.</remarks>
    [Fact]
    public void A_pair_from_a_formula_is_described()
    {
        Description description = PulsePair.Of((phase, strength) => strength * double.SinPi(2 * phase), 0.01).Describe();
        Assert.Equal(Math.Pow(1 + 0.02 * Math.PI, 2), JsonElement.Parse(description.ToJson()).Number("synchrony", "exact", "multiplier"), 1e-6);
        Assert.Contains("strobe-map", description.ToReport()!.Figures.Select(figure => figure.Name));
    }

    [Fact]
    public void Only_the_refusal_of_a_users_value_counts_as_bad_input()
    {
        Assert.True(Ending.IsRefusal(Assert.Throws<ArgumentException>(() => LimitCycle.Find(Cell())["w"])));
        Action[] bugs =
        [
            () => _ = new List<int>()[0],
            () => Math.Clamp(0, 2, 1),
            () => new double[2].AsSpan().CopyTo(new double[1]),
            () => _ = new[] { 1, 1 }.ToDictionary(key => key),
            () => _ = PeriodicCurve.Constant(1)[double.NaN],
            () => new Table("t", "T", "a").Row(1, 2),
            () => MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(2, 3).Determinant(),
        ];
        Assert.All(bugs, bug => Assert.False(Ending.IsRefusal(Assert.ThrowsAny<ArgumentException>(bug))));
    }

    private static NamedModel Cell() => ModelFile.FromText("leaky.ode", Leaky).Choose();

    private sealed class Told(Action<double> tell) : IProgress<double>
    {
        public void Report(double value) => tell(value);
    }
}
