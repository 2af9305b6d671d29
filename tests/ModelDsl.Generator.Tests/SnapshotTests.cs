using System.Runtime.CompilerServices;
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

    [Fact]
    public Task Faulty_model() => Snapshot("[Model] public partial class Cell { [State] public double v = 0; }");

    private static Task Snapshot(string source) => Verify(new Generated(source).Driver).UseDirectory("Snapshots");
}
