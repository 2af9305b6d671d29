using System.CommandLine;

namespace ModelDsl.Cli.Input;

/// <summary>--delay and --filter, which act on the sender's signal.</summary>
internal static class FilterOptions
{
    private static readonly Option<double?> Delay = Shared.Number("--delay", "T", "Delays the coupling by this time.", 0);

    private static readonly Option<string> Kernel =
        Shared.Text("--filter", "exponential:TAU|alpha:TAU|FILE.csv",
            "Passes the coupling through a synaptic filter. A file has the columns time and value.");

    public static Symbol[] All => [Delay, Kernel];

    /// <summary>The filter that the options describe, with words for it; null if they describe none.</summary>
    public static (SynapticFilter Filter, string Words)? Filter(this Invocation call) => (call.Get(Kernel), call.Get(Delay)) switch
    {
        (null, null) => null,
        (null, double delay) => (SynapticFilter.Delay(delay), $"delayed by {Words.Number(delay)}"),
        (string kernel, null) => (Read(call, kernel), $"through the filter {kernel}"),
        (string kernel, double delay) => (Read(call, kernel).Then(SynapticFilter.Delay(delay)),
            $"through the filter {kernel} and delayed by {Words.Number(delay)}"),
    };

    private static SynapticFilter Read(Invocation call, string text)
    {
        if (text.ToLowerInvariant().Split(':', 2) is [("exponential" or "alpha") and var kind, var number])
        {
            if (!Numbers.TryParse(number, out double tau) || tau <= 0)
                throw new BadInputException($"--filter: the time constant '{number}' is not a number above 0.");
            return kind == "alpha" ? SynapticFilter.Alpha(tau) : SynapticFilter.Exponential(tau);
        }

        if (!File.Exists(text))
            throw new BadInputException($"--filter: '{text}' is neither exponential:TAU, alpha:TAU nor a file.");
        call.Files.Protect(text);
        return KernelTables.ReadFilter(text);
    }
}
