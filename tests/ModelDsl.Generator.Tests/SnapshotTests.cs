using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ModelDsl.Generator.Tests.Harness;

namespace ModelDsl.Generator.Tests;

/// <summary>Whole outputs, so that a change in what users read is seen. The other tests run the code.</summary>
public class SnapshotTests
{
    [ModuleInitializer]
    internal static void Initialize() => VerifySourceGenerators.Initialize();

    [Fact]
    public Task Integrate_and_fire() => Snapshot("""
        [Model] public partial class Cell
        {
            [Parameter] public double I = 2;
            [State] public double v = 0;
            [Derivative(nameof(v))] double Dv => I - v;
            [Threshold] double Spike => v - 1;
            [Reset(nameof(Spike))] void Fire() { v = 0; }
            [Coupling(nameof(v))] double Gap(Cell other) => other.v - v;
            [Pulse(nameof(Spike), Name = "Gap")] void Kick(double strength) { v += strength; }
        }
        """);

    [Fact]
    public Task Switch_and_mode() => Snapshot("""
        namespace Lab;
        [Model] public partial class Cell
        {
            [State] public double x = 0;
            [Mode] public bool held = false;
            [Derivative(nameof(x))] double Dx => held ? 0 : x > 0.5 ? 2 : 1;
        }
        """);

    /// <summary>An exponential that two rates share, a product of series, and the kernels for vectors.</summary>
    [Fact]
    public Task Nonlinear_with_lanes() => Snapshot("""
        [Model] public partial class Cell
        {
            [Parameter] public double k = 2;
            [State] public double x = 1, y = 0;
            double Flux => k * x * Math.Exp(y);
            [Derivative(nameof(x))] double Dx => 1 - Flux;
            [Derivative(nameof(y))] double Dy => Flux - y;
        }
        """, hasLanes: true).AddScrubber(text =>
    {
        // The orders from the fourth on, and the wider vectors, repeat what is shown.
        string shown = Regex.Replace(text.ToString(), @"ref Coefficients<\w+> order4 = .*?(?=\n {12}\})", "// ...", RegexOptions.Singleline);
        text.Clear().Append(Regex.Replace(shown, @"(?<=namespace Width(256|512))\n.*?\n {4}\}", " { /* ... */ }", RegexOptions.Singleline));
    });

    [Fact]
    public Task Faulty_model() => Snapshot("[Model] public partial class Cell { [State] public double v = 0; }");

    private static SettingsTask Snapshot(string source, bool hasLanes = false) =>
        Verify(new Generated([source], hasLanes).Driver).UseDirectory("Snapshots");
}
