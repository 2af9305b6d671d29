using System.Text.Json;
using ModelDsl.Analysis;
using ModelDsl.Benchmarks.Harness;

namespace ModelDsl.Benchmarks.Suites;

/// <summary>Times whole runs of the tool, from its start to its last line, beside a NumPy script that gives the eigenvalues alone.</summary>
internal static class ShapeSuite
{
    private const int Rows = 100_000;

    // The paper's fit to Hodgkin-Huxley, and its eigenvalue of synchrony by exact rational integration.
    private const double Synchrony = -325047.0 / 8125000;
    private static readonly Shape Cell = new(0.567, -0.5, 0.075, 0.2234);

    public static void Run()
    {
        var tool = new Peer("the .NET SDK", "dotnet", Path.Combine(AppContext.BaseDirectory, "ModelDsl.Cli.dll"), "shapes", "--json");
        Peer numpy = Peer.Python("shapes_numpy.py", "python3-numpy");
        var table = new Table("workload                              ", "modeldsl, ms", "error  ", "NumPy, ms", "error  ");
        void Row(string workload, string[] arguments, Func<JsonElement, double> error, string[]? forPeer)
        {
            (string ours, string theirs) = ("", "");
            double seconds = Measure.Wall(() => ours = tool.Output(arguments)).Seconds;
            string[] peer = forPeer is null ? ["", ""] : [Table.Milliseconds(Measure.Wall(() => theirs = numpy.Output(forPeer)).Seconds), $"{error(JsonElement.Parse(theirs)):0e0}"];
            table.Row([workload, Table.Milliseconds(seconds), $"{error(JsonElement.Parse(ours)):0e0}", .. peer]);
        }

        Row("200 × 200 stability map", ["--skew", "0.567", "--type", "-0.5", "--width", "0.075", "--height", "0.2234", "--map", "skew=0:0.9", "--map", "type=-2:2"], MapError, ["map"]);

        DirectoryInfo folder = Directory.CreateTempSubdirectory("modeldsl-benchmark-");
        try
        {
            string voltage = Write(folder, "V.csv", Cell.Voltage(), 0), clean = Write(folder, "Z.csv", Cell.Response(), 0), noisy = Write(folder, "trials.csv", Cell.Response(), 0.5);
            static double Error(JsonElement answer) => Math.Abs(answer.GetProperty("synchrony").GetDouble() - Synchrony);

            Row("two unsorted tables of 100,000 rows", ["--prc", clean, "--voltage", voltage], Error, [clean, voltage]);
            Row("the same with noise, smoothed", ["--prc", noisy, "--voltage", voltage, "--smooth"], Error, null);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>The worst distance from the paper's closed form, which holds where the skew is at least four widths.</summary>
    private static double MapError(JsonElement answer)
    {
        double[][] values = answer.GetProperty("map").GetProperty("synchrony").Deserialize<double[][]>()!;
        IEnumerable<double> errors =
            from i in Enumerable.Range(0, 200)
            let skew = 0.9 * i / 199
            where skew >= 4 * Cell.Width
            from j in Enumerable.Range(0, 200)
            select Math.Abs(values[i][j] + Cell.Height / (2 - 5 * Cell.Width) * (-2 + 4.0 * j / 199 + 2 * (1 - Cell.Width / 2 - skew)));
        return errors.Max();
    }

    private static string Write(DirectoryInfo folder, string name, PeriodicCurve curve, double noise)
    {
        var random = new Random(name.Length);
        string path = Path.Combine(folder.FullName, name);
        File.WriteAllLines(path, Enumerable.Range(0, Rows).Select(_ => random.NextDouble()).Select(phase => $"{phase},{curve[phase] + noise * (random.NextDouble() - 0.5)}").Prepend("phase,value"));
        return path;
    }
}
