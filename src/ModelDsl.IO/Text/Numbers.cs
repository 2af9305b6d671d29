using System.Globalization;

namespace ModelDsl.IO;

/// <summary>Reads numbers as people type them, alike in every culture.</summary>
public static class Numbers
{
    /// <summary>Reads a finite number, also with the minus sign that is copied from a paper.</summary>
    public static bool TryParse(string text, out double value) =>
        double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    /// <summary>A finite number between two bounds, both allowed.</summary>
    /// <exception cref="BadInputException">The text is no such number.</exception>
    public static double Parse(string text, double least = double.MinValue, double greatest = double.MaxValue)
    {
        if (!TryParse(text, out double value))
        {
            string hint = TryParse(text.Replace(',', '.'), out _) ? "; write a point before the decimals, and no comma" : "";
            throw new BadInputException($"'{text}' is not a finite number{hint}.");
        }

        if (value >= least && value <= greatest)
            return value;
        throw new BadInputException(greatest == double.MaxValue
            ? $"{text} is too small; it must be {(least == double.Epsilon ? "above 0" : $"at least {Words.Number(least)}")}."
            : $"{text} is out of range; it must lie between {Words.Number(least)} and {Words.Number(greatest)}.");
    }

    /// <summary>A whole number between two bounds, both allowed.</summary>
    /// <exception cref="BadInputException">The text is no such number.</exception>
    public static int ParseCount(string text, int least, int greatest)
    {
        double value = Parse(text, least, greatest);
        return double.IsInteger(value) ? (int)value : throw new BadInputException($"'{text}' is not a whole number.");
    }
}
