using System.Diagnostics;
using System.Reflection;
using System.Security;
using System.Text;
using ModelDsl.Benchmarks.Harness;

namespace ModelDsl.Benchmarks.Suites;

/// <summary>Builds and runs a cable of Morris-Lecar compartments, as a user's project would, at several lengths.</summary>
internal static class SizeSuite
{
    private const string Driver = """
        var solver = new Cable().CreateSolver();
        double least = double.PositiveInfinity;
        for (int run = 0; run < 20; run++)
        {
            solver.Restart();
            TimeSpan start = System.Environment.CpuUsage.TotalTime;
            solver.AdvanceTo(1000);
            least = double.Min(least, (System.Environment.CpuUsage.TotalTime - start).TotalSeconds / solver.Steps);
        }

        // These run the remaining kernels, so that the JIT reports on them.
        new Cable().CreateSolver(1e-6, ModelDsl.IntegrationMethod.Radau).AdvanceTo(1);
        Cable.CreateEnsemble([new Cable()]).AdvanceTo(1);
        double[] state = solver.Values.ToArray();
        new Cable().Adjoint(state, state, new double[state.Length]);
        Console.Write(least.ToString(System.Globalization.CultureInfo.InvariantCulture));
        """;

    private static readonly Peer Dotnet = new("the .NET SDK", Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet");

    public static void Run()
    {
        string folder = Directory.CreateTempSubdirectory("modeldsl-size").FullName;
        try
        {
            File.WriteAllText(Path.Combine(folder, "Cable.csproj"), Project());
            Dotnet.Output(["restore", folder]);
            double empty = BuildSeconds(folder, "return;");
            var table = new Table("States", "Added to a build, s", "Kernels run", "Not optimised", "ns per step", "ns per step and state");
            foreach (int states in (int[])[10, 100])
            {
                double build = BuildSeconds(folder, Driver + Cable(states / 2));
                string log = Path.Combine(folder, $"jit{states}.txt");
                double step = double.Parse(Dotnet.Output([Path.Combine(folder, "out", "Cable.dll")], ("DOTNET_JitDisasmSummary", "1"), ("DOTNET_JitStdOutFile", log)), null);
                string[] kernels = [.. File.ReadLines(log).Where(line => line.Contains("ModelDsl.Generated.") && !line.Contains("ctor("))];
                table.Row($"{states}", $"{build - empty:F2}", $"{kernels.Length}", $"{kernels.Count(line => line.Contains("MinOpts"))}", Table.Figure(1e9 * step), Table.Figure(1e9 * step / states));
            }
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>The least wall time of three builds, each after an edit.</summary>
    private static double BuildSeconds(string folder, string source) => Enumerable.Range(0, 3).Min(edit =>
    {
        File.WriteAllText(Path.Combine(folder, "Program.cs"), $"// {edit}\nusing ModelDsl;\nusing static System.Math;\n{source}");
        long start = Stopwatch.GetTimestamp();
        Dotnet.Output(["build", folder, "--no-restore", "-c", "Release", "-o", Path.Combine(folder, "out")]);
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    });

    private static string Project()
    {
        Assembly own = typeof(SizeSuite).Assembly;
        string root = own.GetCustomAttributes<AssemblyMetadataAttribute>().Single(item => item.Key == "RepositoryRoot").Value!;
        string configuration = own.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        string generator = Path.Combine(root, "generators/ModelDsl.Generator/bin", configuration, "netstandard2.0/ModelDsl.Generator.dll");
        return $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <UseAppHost>false</UseAppHost>
              </PropertyGroup>
              <ItemGroup>
                <Reference Include="{SecurityElement.Escape(typeof(Solver).Assembly.Location)}" />
                <Analyzer Include="{SecurityElement.Escape(generator)}" />
              </ItemGroup>
            </Project>
            """;
    }

    private static string Cable(int compartments)
    {
        var source = new StringBuilder("""

            [Model]
            public partial class Cable
            {
                [Parameter] public double I = 100, C = 20, gCa = 4.4, gK = 8, gL = 2, ECa = 120, EK = -84, EL = -60, phi = 0.04, g = 0.5;

                double Current(double v, double w) => I - gCa * (1 + Tanh((v + 1.2) / 18)) / 2 * (v - ECa) - gK * w * (v - EK) - gL * (v - EL);
                double Gate(double v, double w) => phi * ((1 + Tanh((v - 2) / 30)) / 2 - w) * Cosh((v - 2) / 60);
                [Threshold] double Spike => v0;

            """);
        for (int i = 0; i < compartments; i++)
        {
            int left = Math.Max(i - 1, 0), right = Math.Min(i + 1, compartments - 1);
            source.Append(null, $"""
                    [State] public double v{i} = {-40 + i % 5}, w{i} = 0.1;
                    [Derivative(nameof(v{i}))] double Dv{i} => (Current(v{i}, w{i}) + g * (v{left} - 2 * v{i} + v{right})) / C;
                    [Derivative(nameof(w{i}))] double Dw{i} => Gate(v{i}, w{i});

                """);
        }

        return source.Append('}').ToString();
    }
}
