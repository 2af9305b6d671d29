using System.CommandLine;

namespace ModelDsl.Cli.Input;

/// <summary>The options that give measured curves, and say how to treat their noise.</summary>
internal static class RecordingOptions
{
    private static readonly Option<string> Prc = Shared.Text("--prc", "Z.csv", "A table of the phase response against phase or time.");

    private static readonly Option<string> Voltage = Shared.Text("--voltage", "V.csv", "A table of the voltage over one cycle.");

    private static readonly Option<string> PrcColumn = Shared.Text("--prc-column", "NAME",
        "The response's column, by heading or by number from 1.");

    private static readonly Option<string> VoltageColumn = Shared.Text("--voltage-column", "NAME",
        "The voltage's column, by heading or by number from 1.");

    private static readonly Option<double?> Period = Shared.Number("--period", "T",
        "The period, in the tables' unit of time.", double.Epsilon);

    private static readonly Option<bool> Smooth =
        Shared.Flag("--smooth", "Fits a Fourier series to the response, choosing its length by cross-validation.");

    private static readonly Option<int?> Harmonics = Shared.Count("--harmonics", "K",
        "Smooths the response with this many harmonics.", 1, MeasuredCurve.MostHarmonics);

    private static readonly Option<int?> Bootstrap =
        Shared.Count("--bootstrap", "N", "The resamples behind each eigenvalue's interval: 1000 by default, 0 for none.",
            0, EigenvalueBootstrap.MostResamples);

    private static readonly Option<double?> Confidence = Shared.Number("--confidence", "P",
        "The intervals' level; 0.95 by default.", 0.5, 0.9999);

    private static readonly Option<int?> Seed = Shared.Count("--seed", "N", "The bootstrap's seed; 0 by default.", 0, int.MaxValue);

    public static Option[] All => [Prc, Voltage, PrcColumn, VoltageColumn, Period, Smooth, Harmonics, Bootstrap, Confidence, Seed];

    public static Recording ReadRecording(this Invocation call)
    {
        if ((call.Get(Prc), call.Get(Voltage)) is not ({ } response, { } voltage))
            throw new BadInputException("Measured curves need both --prc Z.csv and --voltage V.csv.");
        call.Files.Protect(response, voltage);
        var settings = new RecordingSettings
        {
            ResponseColumn = call.Get(PrcColumn),
            VoltageColumn = call.Get(VoltageColumn),
            Period = call.Get(Period),
            Smooth = call.Get(Smooth),
            Harmonics = call.Get(Harmonics),
            Resamples = call.Get(Bootstrap),
            Seed = call.Get(Seed) ?? 0,
        };
        return Recording.Read(response, voltage,
            settings with { Confidence = call.Get(Confidence) ?? settings.Confidence }, call.Cancellation);
    }
}
