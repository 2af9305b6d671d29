using ModelDsl.Xpp.Reading;

namespace ModelDsl.Xpp.Binding;

/// <summary>The @ options that say what is computed. The rest choose XPPAUT's method, windows and colours.</summary>
internal sealed class RunOptions
{
    public RunOptions(IEnumerable<Option> options, List<OdeWarning> warnings)
    {
        Option? method = null, step = null;
        foreach (Option option in options)
        {
            // XPPAUT looks only at how an option's name begins, and the last setting holds.
            bool Is(string name) => option.Name.StartsWith(name, StringComparison.OrdinalIgnoreCase);
            double Number() => ValueParser.InList(option.Name, option.Value, option.Place, warnings);

            if (Is("total") || Is("t0") || Is("tor_per") || Is("fold"))
                warnings.AddRange(Differences(option));
            if (option.Use == OptionUse.OnlyInXppaut)
                continue;

            if (Is("total"))
                Total = Math.Abs(Number());
            else if (Is("t0"))
                Start = Number();
            else if (Is("tor_per"))
                Period = Number() is > 0 and var period ? period : throw new OdeException(option.Place, "'tor_per' must be positive");
            else if (Is("fold"))
                Folded.Add(option);
            else if (Is("meth"))
                method = option;
            else if (Lexicon.Names.Equals(option.Name, "dt"))
                step = option;
        }

        if (method is { Value: ['d' or 'D', ..] })
            throw OdeException.Unsupported(method.Place, "'meth=discrete' (a map, or difference equation)");
        if (step is { Value: ['-', ..] })
            throw OdeException.Unsupported(step.Place, "a negative 'dt' (a run backwards in time)", "change the sign of each rate instead");
    }

    /// <summary>Null if the file gives none.</summary>
    public double? Total { get; }

    public double Start { get; }

    /// <summary>The length of the circle on which the folded states lie.</summary>
    public double Period { get; } = Math.Tau;

    public List<Option> Folded { get; } = [];

    private static IEnumerable<OdeWarning> Differences(Option option)
    {
        string quoted = OdeException.Quote($"{option.Name}={option.Value}");
        if (option.Use == OptionUse.OnlyHere)
            yield return OdeWarning.Differs(option.Place, $"{quoted} is used", "skips it unless it is spaced as in '@ a=1, b=2'");
        else if (option.Use == OptionUse.OnlyInXppaut)
            yield return OdeWarning.Differs(option.Place, $"{quoted} is in a comment", "reads it all the same");
        else if (option.Value.StartsWith('-') && option.Name.StartsWith("total", StringComparison.OrdinalIgnoreCase))
            yield return OdeWarning.Differs(option.Place, $"the sign in {quoted} is dropped", "stops after one step");
    }
}
