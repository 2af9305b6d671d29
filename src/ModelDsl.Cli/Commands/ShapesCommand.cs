using System.CommandLine;
using ModelDsl.Analysis;
using ModelDsl.Cli.Figures;

namespace ModelDsl.Cli.Commands;

internal sealed class ShapesCommand() : ToolCommand("shapes", "Finds how a gap junction locks two cells, from measured curves, a piecewise linear shape or a model.",
    [ModelFile, .. RecordingOptions.All, .. ShapeOptions.Parameters, ShapeOptions.Map, .. ModelOptions, Shared.Samples, .. Shared.Reports])
{
    private static readonly Argument<string> ModelFile = new("MODEL") { Description = "A model to take both curves from, in place of tables or a shape.", DefaultValueFactory = _ => "" };

    private static readonly Option<string> State = Shared.Text("--state", "NAME", "The model's voltage; its first state by default.");

    private static Option[] ModelOptions => [State, Shared.ModelClass, Shared.Set, Shared.HoldTime, Shared.Tolerance];

    public override Answer Run(Invocation call)
    {
        (ShapeAxis X, ShapeAxis Y)? axes = call.Axes();
        int samples = call.Get(Shared.Samples) ?? Shared.DefaultSamples;
        ShapeStudy study = Study(call);
        (GapJunction pair, IReadOnlyList<LockedState> locked) = (study.Pair, study.Locked);
        StabilityMap? map = axes is var (x, y) && study.Shape is { } mapped ? StabilityMap.Of(mapped, x, y) : null;

        var answer = new Answer
        {
            Report = () => ShapeReport.Of(study, map, samples),
            ["synchrony"] = pair.Synchrony,
            ["antiphase"] = pair.Antiphase,
            ["period"] = pair.Period,
            ["h"] = pair.H.Sample(samples),
            ["locked"] = Locked(locked),
        };
        answer.Summary.Line(study.Sentence);
        foreach ((string label, string fact) in study.Sources)
            answer.Summary.Fact(label, fact);
        answer.Summary.Line().Table(study.Headings, study.Eigenvalues()).Line().Locked(locked);

        if (locked.Count == 0)
            call.Warn("The odd part of H vanishes, so the pair is neutral: at first order every phase difference persists.");
        AddNoise(answer, study, call);
        AddShape(answer, study, call);
        if (map is not null)
            answer["map"] = Describe(map);
        return answer;
    }

    private static ShapeStudy Study(Invocation call)
    {
        string? First(IEnumerable<Option> options) => options.FirstOrDefault(call.Has)?.Name;

        string path = call.Get(ModelFile);
        (string? table, string? shape, string? model) = (First(RecordingOptions.All), First(ShapeOptions.Parameters), path.Length > 0 ? $"'{path}'" : First(ModelOptions));
        return (table, shape, model) switch
        {
            (not null, null, null) => FromTables(call),
            (null, not null, null) => new ShapeStudy(call.Shape().Pair(), call.Shape()),
            (null, null, not null) when path.Length > 0 => FromModel(call, call.LoadFile(path).Choose(call.Get(Shared.ModelClass)).With(call.Get(Shared.Set) ?? [])),
            (null, null, _) => throw new BadInputException("Give --prc Z.csv and --voltage V.csv; or --skew, --type, --width and --height; or a MODEL."),
            _ => throw new BadInputException($"{Words.List(new[] { table, shape, model }.OfType<string>())} do not go together: the curves come from tables, from a shape or from a model."),
        };
    }

    private static ShapeStudy FromTables(Invocation call)
    {
        (CurveTable responses, CurveTable voltages) = call.ReadCurves();
        var recording = new Recording(responses, voltages, call.GivenPeriod());
        call.Warn(recording.Warnings);
        MeasuredCurve response = call.Smoothed(recording.Response);

        // On long tables the bootstrap takes a good part of the run, and needs nothing from H or the fit.
        Task<EigenvalueBootstrap?> intervals = Task.Run(() => call.Intervals(response, recording));
        return new ShapeStudy(GapJunction.Of(response.Curve, recording.Voltage.Curve, recording.Period))
        {
            Response = response,
            Intervals = intervals.GetAwaiter().GetResult(),
            Confidence = call.Level(),
            Sources =
            [
                ("response", $"{responses}{(response.Harmonics is { } count ? $", smoothed to {Words.Count(count, "harmonic")}" : "")}"),
                ("voltage", $"{voltages}"),
                ("period", $"{Words.Number(recording.Period)}, {recording.PeriodRule}"),
            ],
        };
    }

    private static ShapeStudy FromModel(Invocation call, LoadedModel model)
    {
        string state = call.Get(State) is { } name ? model.Find(name, model.States, "state", State.Name) : model.States[0];
        LimitCycle cycle = call.FindCycle(model);
        return new ShapeStudy(GapJunction.Of(PhaseResponse.Of(cycle), state)) { Sources = [("curves", $"{state} of {model.Name}"), ("period", Words.Number(cycle.Period))] };
    }

    private static void AddNoise(Answer answer, ShapeStudy study, Invocation call)
    {
        if (study.Response?.Harmonics is { } harmonics)
            answer["harmonics"] = harmonics;
        if (study.Intervals is not { } intervals)
            return;

        static object Describe(EigenvalueInterval interval) => new { low = interval.Low, high = interval.High, settled = interval.IsSettled };
        answer["intervals"] = new { confidence = study.Confidence, synchrony = Describe(intervals.Synchrony), antiphase = Describe(intervals.Antiphase) };
        foreach (SymmetricState state in Enum.GetValues<SymmetricState>().Where(state => study.Interval(state) is { IsSettled: false }))
        {
            call.Warn($"The sign of the eigenvalue of {ShapeStudy.Name(state)} is not settled: its {study.IntervalName}, {ShapeStudy.Describe(study.Interval(state)!.Value)}, holds 0."
                + (study.Response?.Harmonics is null ? " If the response is noisy, --smooth may narrow it." : ""));
        }
    }

    private static void AddShape(Answer answer, ShapeStudy study, Invocation call)
    {
        if (study.Shape is not { } shape)
        {
            answer["fit"] = null;
            call.Warn("No piecewise linear shape resembles these curves, so there is no fit and no stability map.");
            return;
        }

        if (study.Fit is { } fit)
        {
            answer["fit"] = new
            {
                skew = shape.Skew,
                type = shape.Type,
                width = shape.Width,
                height = shape.Height,
                origin = fit.Origin,
                misfit = new { prc = fit.ResponseMisfit, voltage = fit.VoltageMisfit },
                synchrony = fit.Pair.Synchrony,
                antiphase = fit.Pair.Antiphase,
                locked = Locked(fit.Pair.LockedStates()),
            };
            answer.Summary.Line().Line(study.FitSentence!);
        }

        ShapeParameter[] parameters = Enum.GetValues<ShapeParameter>();
        answer["boundaries"] = Json.Named(parameters.Select(ShapeOptions.Name), parameters.Select(parameter =>
            shape.Boundaries(parameter).Select(boundary => new { state = boundary.State, value = boundary.Value, stableAbove = boundary.IsStableAbove }).ToArray()));
    }

    private static object[] Locked(IEnumerable<LockedState> locked) => [.. locked.Select(state => new { phase = state.Phase, stable = state.IsStable, slope = state.Slope, width = state.Width })];

    private static object Describe(StabilityMap map)
    {
        static object Axis(ShapeAxis axis) => new { name = axis.Parameter, values = Enumerable.Range(0, axis.Count).Select(i => axis[i]) };
        object Values(SymmetricState state) => Enumerable.Range(0, map.X.Count).Select(i => Enumerable.Range(0, map.Y.Count).Select(j => map.Eigenvalue(state, i, j)));

        return new { x = Axis(map.X), y = Axis(map.Y), synchrony = Values(SymmetricState.Synchrony), antiphase = Values(SymmetricState.Antiphase) };
    }
}
