using System.CommandLine;
using ModelDsl.Analysis;

namespace ModelDsl.Cli.Input;

/// <summary>--delay and --filter, which act on the sender's signal.</summary>
internal static class FilterOptions
{
    private static readonly Option<double?> Delay = Shared.Number("--delay", "T", "Delays the coupling by this time.", 0);

    private static readonly Option<string> Kernel =
        Shared.Text("--filter", "exponential:TAU|alpha:TAU|FILE.csv", "Passes the coupling through a synaptic filter. A file has the columns time and value.");

    public static Symbol[] All => [Delay, Kernel];

    /// <summary>The filter that the options describe, with words for it; null if they describe none.</summary>
    public static (SynapticFilter Filter, string Words)? Filter(this Invocation call) => (call.Get(Kernel), call.Get(Delay)) switch
    {
        (null, null) => null,
        (null, double delay) => (SynapticFilter.Delay(delay), $"delayed by {Words.Number(delay)}"),
        (string kernel, null) => (Read(call, kernel), $"through the filter {kernel}"),
        (string kernel, double delay) => (Read(call, kernel).Then(SynapticFilter.Delay(delay)), $"through the filter {kernel} and delayed by {Words.Number(delay)}"),
    };

    private static SynapticFilter Read(Invocation call, string text)
    {
        if (text.ToLowerInvariant().Split(':', 2) is [("exponential" or "alpha") and var kind, var number])
        {
            return !Numbers.TryParse(number, out double tau) || tau <= 0 ? throw new BadInputException($"--filter: the time constant '{number}' is not a number above 0.")
                : kind == "alpha" ? SynapticFilter.Alpha(tau) : SynapticFilter.Exponential(tau);
        }

        InputTable table = File.Exists(text) ? call.ReadTable(text) : throw new BadInputException($"--filter: '{text}' is neither exponential:TAU, alpha:TAU nor a file.");
        int column = table.Column("time", "t") ?? 0;
        int values = table.Width == 2 ? 1 - column : table.Column("value", "f") is int named && named != column ? named
            : throw table.Fault(0, "a filter needs two columns, time and value, or columns with those headings.");
        if (table.Count is < 2 or > SynapticFilter.MostPoints)
            throw table.Fault(0, $"a filter has from 2 to {SynapticFilter.MostPoints} rows, and this one has {table.Count}.");
        table.RequireEvenRows();
        double[] times = table.Numbers(column);
        for (int row = 0; row < times.Length; row++)
        {
            if (row == 0 ? times[0] < 0 : times[row] <= times[row - 1])
                throw table.Fault(row, "the times must rise, from 0 or later.");
        }

        return SynapticFilter.FromPoints(times, table.Numbers(values));
    }
}
