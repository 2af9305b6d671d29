using System.Diagnostics;
using System.Numerics;
using System.Reflection;
using ModelDsl.Benchmarks.Harness;

namespace ModelDsl.Benchmarks.Suites;

/// <summary>The sweep command as a user runs it, in a process of its own: resonate-and-fire maps with H, of one region at two sizes.</summary>
internal static class SweepSuite
{
    private static readonly string Root =
        typeof(SweepSuite).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(item => item.Key == "RepositoryRoot").Value!;

    public static void Run()
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("modeldsl-sweep-");
        try
        {
            // The first run compiles the model into the cache; the second is long enough to hold all that starting and the JIT cost.
            Sweep(scratch, 2, 2);
            Cost start = Sweep(scratch, 50, 50);

            var table = new Table("Grid        ", "With a cycle", "Wall, s", "CPU, s", "CPU per further point, ms", "Peak memory, MB", "Error of period");
            void Show(string grid, Cost cost, string perPoint) =>
                table.Row(grid, $"{(double)cost.Cycles / cost.Points:P0}", Table.Figure(cost.Wall), Table.Figure(cost.Cpu), perPoint, Table.Figure(cost.Bytes / 1e6), $"{cost.Error:0e0}");

            Show("50 x 50", start, "");
            foreach ((int across, int up) in ((int, int)[])[(100, 100), (400, 250)])
            {
                Cost cost = Sweep(scratch, across, up);
                Show($"{across} x {up}", cost, Table.Milliseconds((cost.Cpu - start.Cpu) / (cost.Points - start.Points)));
            }

            PeerResult peer = Peer.Python("sweep_scipy.py", "python3-scipy").Run();
            table.Row($"SciPy {peer.Method}", "", "", "", Table.Milliseconds(peer.Seconds), "", $"{peer.Error:0e0}");
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static Cost Sweep(DirectoryInfo scratch, int across, int up)
    {
        string folder = Path.Combine(scratch.FullName, $"{across}x{up}");
        var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
        [
            Path.Combine(AppContext.BaseDirectory, "ModelDsl.Cli.dll"), "sweep", Path.Combine(Root, "samples/Models/ResonateAndFire.cs"),
            "--vary", $"veq=-2:1:{across}", "--vary", $"wR=-1:1:{up}", "--coupling", "Gap", "--out", folder, "--share", "1/1",
        ])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["MODELDSL_CACHE"] = scratch.FullName },
        };

        var clock = Stopwatch.StartNew();
        using Process tool = Process.Start(start)!;
        Task<string> errors = tool.StandardError.ReadToEndAsync();
        (double cpu, long bytes) = Watch(tool);
        double wall = clock.Elapsed.TotalSeconds;
        if (tool.ExitCode != 0)
            throw new BenchmarkException($"The sweep failed.\n{errors.Result}");

        double[] misses = [.. File.ReadLines(Path.Combine(folder, "results.csv")).Select(line => line.Split(',')).Where(cells => cells[2] == "ok")
            .Select(cells => PeriodError(double.Parse(cells[0], null), double.Parse(cells[1], null), double.Parse(cells[3], null)))];
        return new Cost(across * up, misses.Length, wall, cpu, bytes, misses.DefaultIfEmpty().Max());
    }

    /// <summary>The CPU time and the peak of resident memory, as last seen: the system forgets both when the process ends.</summary>
    private static (double Cpu, long Bytes) Watch(Process tool)
    {
        (double cpu, long bytes) = (0, 0);
        while (!tool.WaitForExit(20))
        {
            try
            {
                tool.Refresh();
                (cpu, bytes) = (tool.TotalProcessorTime.TotalSeconds, Math.Max(bytes, tool.PeakWorkingSet64));
            }
            catch (Exception exception) when (exception is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                tool.WaitForExit();
            }
        }

        return (cpu, bytes);
    }

    /// <summary>Newton's correction to a period, from the closed form v − veq + iw = (vR − veq + i wR) exp((i − λ) t).</summary>
    private static double PeriodError(double veq, double wR, double period)
    {
        var cell = new ResonateAndFire();
        var rate = new Complex(-cell.lambda, 1);
        Complex z = new Complex(cell.vR - veq, wR) * Complex.Exp(rate * period);
        return Math.Abs((veq + z.Real) / (rate * z).Real);
    }

    private sealed record Cost(int Points, int Cycles, double Wall, double Cpu, long Bytes, double Error);
}
