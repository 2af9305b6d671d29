using System.CommandLine;
using ModelDsl.Analysis;

namespace ModelDsl.Cli.Input;

/// <summary>The options that give measured curves, and say how to treat their noise.</summary>
internal static class RecordingOptions
{
    private static readonly Option<string> Prc = Shared.Text("--prc", "Z.csv", "A table of the phase response against phase or time.");

    private static readonly Option<string> Voltage = Shared.Text("--voltage", "V.csv", "A table of the voltage over one cycle.");

    private static readonly Option<string> PrcColumn = Shared.Text("--prc-column", "NAME", "The response's column, by heading or by number from 1.");

    private static readonly Option<string> VoltageColumn = Shared.Text("--voltage-column", "NAME", "The voltage's column, by heading or by number from 1.");

    private static readonly Option<double?> Period = Shared.Number("--period", "T", "The period, in the tables' unit of time.", double.Epsilon);

    private static readonly Option<bool> Smooth = new("--smooth") { Description = "Fits a Fourier series to the response, choosing its length by cross-validation.", Arity = ArgumentArity.Zero };

    private static readonly Option<int?> Harmonics = Shared.Count("--harmonics", "K", "Smooths the response with this many harmonics.", 1, MeasuredCurve.MostHarmonics);

    private static readonly Option<int?> Bootstrap =
        Shared.Count("--bootstrap", "N", "The resamples behind each eigenvalue's interval: 1000 by default, 0 for none.", 0, EigenvalueBootstrap.MostResamples);

    private static readonly Option<double?> Confidence = Shared.Number("--confidence", "P", "The intervals' level; 0.95 by default.", 0.5, 0.9999);

    private static readonly Option<int?> Seed = Shared.Count("--seed", "N", "The bootstrap's seed; 0 by default.", 0, int.MaxValue);

    public static Option[] All => [Prc, Voltage, PrcColumn, VoltageColumn, Period, Smooth, Harmonics, Bootstrap, Confidence, Seed];

    public static (CurveTable Response, CurveTable Voltage) ReadCurves(this Invocation call)
    {
        if ((call.Get(Prc), call.Get(Voltage)) is not ({ } prcPath, { } voltagePath))
            throw new BadInputException("Measured curves need both --prc Z.csv and --voltage V.csv.");
        InputTable responses = call.ReadTable(prcPath), voltages = voltagePath == prcPath ? responses : call.ReadTable(voltagePath);
        int? Chosen(InputTable table, Option<string> option) => call.Get(option) is { } name ? CurveTable.Chosen(table, option.Name, name) : null;

        // The files that reduce writes have one column for each state, in the same order.
        bool areTwins = responses != voltages && responses.HasHeadings && responses.Width == voltages.Width
            && Enumerable.Range(0, responses.Width).All(column => responses.Heading(column) == voltages.Heading(column));
        int? response = Chosen(responses, PrcColumn);
        int voltage = Chosen(voltages, VoltageColumn) ?? (areTwins ? response : null) ?? CurveTable.Usual(voltages, "voltage", "Vm", "V", "v");
        string[] names = [$"Z for {voltages.Heading(voltage)}", "prc", "response", "Z"];
        response ??= areTwins && !names.Any(name => name.Length > 1 && responses.Column(name) is not null) ? voltage : CurveTable.Usual(responses, names);
        return (new CurveTable(responses, response.Value), new CurveTable(voltages, voltage));
    }

    public static double? GivenPeriod(this Invocation call) => call.Get(Period);

    public static MeasuredCurve Smoothed(this Invocation call, MeasuredCurve response) =>
        call.Get(Smooth) || call.Get(Harmonics) is not null ? response.Smooth(call.Get(Harmonics)) : response;

    public static double Level(this Invocation call) => call.Get(Confidence) ?? 0.95;

    /// <summary>Null if none is wanted, or none was asked for and the table is too short for one.</summary>
    public static EigenvalueBootstrap? Intervals(this Invocation call, MeasuredCurve response, Recording recording) =>
        (call.Get(Bootstrap) ?? (response.Points.Count >= EigenvalueBootstrap.FewestPoints ? 1000 : 0)) is > 0 and int resamples
            ? EigenvalueBootstrap.Of(response, recording.Voltage, recording.Period, call.Level(), resamples, call.Get(Seed) ?? 0)
            : null;
}
