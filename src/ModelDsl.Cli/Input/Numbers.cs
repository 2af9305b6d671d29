using System.Globalization;

namespace ModelDsl.Cli.Input;

/// <summary>Reads numbers as users type them, alike in every culture.</summary>
internal static class Numbers
{
    /// <summary>Also takes the minus sign that is copied from a paper.</summary>
    public static bool TryParse(string text, out double value) =>
        double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    public static double Parse(string text, double least = double.MinValue, double greatest = double.MaxValue)
    {
        if (!TryParse(text, out double value))
            throw new BadInputException($"'{text}' is not a finite number{(TryParse(text.Replace(',', '.'), out _) ? "; write a point before the decimals, and no comma" : "")}.");
        if (value >= least && value <= greatest)
            return value;
        throw new BadInputException(greatest == double.MaxValue
            ? $"{text} is too small; it must be {(least == double.Epsilon ? "above 0" : $"at least {Words.Number(least)}")}."
            : $"{text} is out of range; it must lie between {Words.Number(least)} and {Words.Number(greatest)}.");
    }

    public static int ParseCount(string text, int least, int greatest) =>
        Parse(text, least, greatest) is var value && double.IsInteger(value) ? (int)value : throw new BadInputException($"'{text}' is not a whole number.");

    /// <summary>Numbers between commas.</summary>
    public static double[] ParseList(string text) => Array.ConvertAll(text.Split(','), part => Parse(part));
}
