using System.CommandLine;

namespace ModelDsl.Cli.Input;

/// <summary>The options that give a shape, and the axes of its stability map.</summary>
internal static class ShapeOptions
{
    private const int DefaultValues = 200;

    public static readonly Option<double?>[] Parameters =
    [
        Shared.Number("--skew", "A", "A shape's skewness: the phase of the response's early extreme.", 0, 1),
        Shared.Number("--type", "B", "A shape's response there, over its largest advance. Below 0 it is of type 2.", -1e6, 1e6),
        Shared.Number("--width", "W", "A shape's spike width, over the period.", 0, Analysis.Shape.WidestSpike),
        Shared.Number("--height", "a3", "A shape's threshold above its trough, over the spike's height.", 0, 1),
    ];

    public static readonly Option<ShapeAxis[]> Map =
        Shared.Repeated("--map", "NAME[=A:B[:COUNT]]",
            "An axis of the stability map: skew, type, width or height. Give it twice.", ParseAxis);

    public static Shape Shape(this Invocation call) =>
        Array.ConvertAll(Parameters, option => call.Get(option)) is [{ } skew, { } type, { } width, { } height]
        ? new Shape(skew, type, width, height)
        : throw new BadInputException(
            $"A shape also needs {Words.List(Parameters.Where(option => call.Get(option) is null).Select(option => option.Name))}.");

    /// <summary>The axes that --map names; null if it was not given.</summary>
    public static (ShapeAxis X, ShapeAxis Y)? Axes(this Invocation call) => call.Get(Map) switch
    {
        null or [] => null,
        [var x, var y] when x.Parameter != y.Parameter => (x, y),
        _ => throw new BadInputException("--map: name two different parameters, as in --map skew --map type=-2:2."),
    };

    private static ShapeAxis Whole(ShapeParameter parameter) => parameter switch
    {
        ShapeParameter.Type => new(parameter, -2, 2, DefaultValues),
        ShapeParameter.Width => new(parameter, 0, Analysis.Shape.WidestSpike, DefaultValues),
        _ => new(parameter, 0, 1, DefaultValues),
    };

    private static ShapeAxis ParseAxis(string text)
    {
        string[] parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        if (!parts[0].All(char.IsAsciiLetter) || !Enum.TryParse(parts[0], ignoreCase: true, out ShapeParameter named))
            throw new BadInputException($"'{parts[0]}' is none of skew, type, width and height.");
        if (parts.Length == 1)
            return Whole(named);
        if (parts[1].Split(':') is not [var first, var last, .. { Length: <= 1 } count])
            throw new BadInputException($"'{text}' is not of the form NAME=A:B or NAME=A:B:COUNT.");

        (double from, double to) = (Numbers.Parse(first, -1e6, 1e6), Numbers.Parse(last, -1e6, 1e6));
        return from != to
            ? new ShapeAxis(named, Math.Min(from, to), Math.Max(from, to),
                count is [var values] ? Numbers.ParseCount(values, 2, ShapeAxis.MostValues) : DefaultValues)
            : throw new BadInputException($"the range of '{text}' is empty.");
    }
}
