using System.CommandLine;

namespace ModelDsl.Cli.Input;

/// <summary>The options that commands share, and the makers of their own. An option that was not given has the value null.</summary>
internal static class Shared
{
    public const int DefaultSamples = 100, MostSamples = 1_000_000;

    public static readonly Argument<string> ModelFile = new("MODEL")
    {
        Description = "A C# file with a [Model] class, or an XPPAUT .ode file. For reduce and follow, a network file too.",
    };

    public static readonly Option<string> ModelClass = Text("--model", "CLASS", "The model to use, if the file has several.");

    public static readonly Option<Setting[]> Set = Repeated("--set", "NAME=VALUE",
        "Sets a parameter, an initial state or a mode. Repeatable.", ParseSetting);

    public static readonly Option<double?> Tolerance =
        Number("--tolerance", "X", "The relative error allowed in one step.", Solver.TightestTolerance, Solver.LoosestTolerance);

    public static readonly Option<double?> HoldTime =
        Number("--hold-time", "T", "Runs the model to time T and holds the time there, in place of taking a protocol's last regime.");

    public static readonly Option<int?> Samples = Count("--samples", "N",
        "How many evenly spaced values to give of each curve.", 1, MostSamples);

    public static readonly Option<string> Report = Text("--report", "FILE.html", "Writes a page of figures.");

    public static readonly Option<string> Csv = Text("--csv", "FOLDER", "Writes the numbers behind each figure.");

    public static readonly Option<string> Svg = Text("--svg", "FOLDER", "Writes each figure as a file of its own.");

    public static readonly Option<bool> Json = Flag("--json", "Prints one JSON object and nothing else.");

    /// <summary>What <see cref="Invocation.LoadModel(bool)"/> reads.</summary>
    public static Symbol[] Model => [ModelFile, ModelClass, Set];

    /// <summary>For a command whose result has a page.</summary>
    public static Symbol[] Reports => [Report, Csv, Svg];

    public static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string> Text(string name, string placeholder, string description) =>
        Parsed(name, placeholder, description,
            text => text is "" or ['-', '-', ..] ? throw new BadInputException($"{placeholder} is missing.") : text);

    /// <summary>A finite number between two bounds, both allowed.</summary>
    public static Option<double?> Number(string name, string placeholder, string description,
        double least = double.MinValue, double greatest = double.MaxValue) =>
        Parsed<double?>(name, placeholder, description, text => Numbers.Parse(text, least, greatest));

    public static Option<int?> Count(string name, string placeholder, string description, int least, int greatest) =>
        Parsed<int?>(name, placeholder, description, text => Numbers.ParseCount(text, least, greatest));

    /// <summary>One number, or a range A:B.</summary>
    public static Option<Interval?> Range(string name, string description) =>
        Parsed<Interval?>(name, "S|A:B", description, text => Interval.Parse(text));

    /// <summary>One of an enum's names, spelt as in the JSON; the first if not given.</summary>
    public static Option<T> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        string[] words = Array.ConvertAll(Enum.GetValues<T>(), value => Words.Hyphenated(value));
        return Parsed(name, string.Join('|', words), description,
            text => Array.IndexOf(words, text.ToLowerInvariant()) is >= 0 and int index
            ? Enum.GetValues<T>()[index]
            : throw new BadInputException($"'{text}' is none of {Words.List(words)}."));
    }

    /// <summary>An option with its own syntax. The parser throws <see cref="BadInputException"/> with the cause;
    /// the option's name is put before it.</summary>
    public static Option<T> Parsed<T>(string name, string placeholder, string description, Func<string, T> parse) =>
        Make(name, placeholder, description, ArgumentArity.ExactlyOne, texts => parse(texts.Single()));

    public static Option<T[]> Repeated<T>(string name, string placeholder, string description, Func<string, T> parse) =>
        Make(name, placeholder, description, ArgumentArity.OneOrMore, texts => texts.Select(parse).ToArray());

    private static Setting ParseSetting(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, { Length: > 0 } value]
            ? new Setting(name, value) { Place = $"--set {name}={value}" }
            : throw new BadInputException($"'{text}' is not of the form NAME=VALUE.");

    private static Option<T> Make<T>(
        string name, string placeholder, string description, ArgumentArity arity, Func<IEnumerable<string>, T> parse) => new(name)
        {
            HelpName = placeholder,
            Description = description,
            Arity = arity,
            CustomParser = result =>
            {
                try
                {
                    return parse(result.Tokens.Select(token => token.Value));
                }
                catch (BadInputException bad)
                {
                    result.AddError($"{name}: {bad.Message}");
                    return default;
                }
            },
        };
}
