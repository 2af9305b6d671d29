using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ModelDsl.Benchmarks.Harness;
using ModelDsl.Benchmarks.Suites;

Suite[] suites =
[
    new("peers", "Spike times beside Boost.odeint, and a phase reduction beside SciPy", PeerSuite.Run),
    new("stiff", "Stiff runs beside SUNDIALS CVODE", StiffSuite.Run),
    new("scaling", "Ensembles on two threads, and of 10,000 and 100,000 cells", ScalingSuite.Run),
    new("size", "Models of 10 and 100 states", SizeSuite.Run),
    new("shapes", "A stability map and long tables through the tool, beside NumPy", ShapeSuite.Run),
    new("sweep", "Parameter maps of 10,000 and 100,000 points, beside SciPy", SweepSuite.Run),
    new("networks", "Phase models and pulse-coupled networks, at N and 10 N cells", NetworkSuite.Run),
];

if (Array.Find(args, name => !suites.Any(suite => suite.Name == name)) is { } unknown)
{
    bool isHelp = unknown is "-h" or "--help";
    TextWriter writer = isHelp ? Console.Out : Console.Error;
    writer.WriteLine(isHelp ? "Name the suites to run, or none to run them all:" : $"There is no suite named '{unknown}'. The suites are:");
    foreach (Suite suite in suites)
        writer.WriteLine($"  {suite.Name,-10}{suite.Title}");
    return isHelp ? 0 : 2;
}

int bits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.ProcessArchitecture}, {Environment.ProcessorCount} cores, {bits}-bit vectors");

int status = 0;
foreach (Suite suite in suites.Where(suite => args.Length == 0 || args.Contains(suite.Name)))
{
    Console.WriteLine($"\n## {suite.Title}\n");
    try
    {
        suite.Run();
    }
    catch (BenchmarkException exception)
    {
        Console.Error.WriteLine($"Suite '{suite.Name}' stopped: {exception.Message}");
        status = 1;
    }
}

return status;
