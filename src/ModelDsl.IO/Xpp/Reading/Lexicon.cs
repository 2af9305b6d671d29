using System.Globalization;

namespace ModelDsl.Xpp.Reading;

/// <summary>What names and numbers look like. The patterns never give back what they have matched, so reading takes linear time.</summary>
internal static class Lexicon
{
    public const string Name = @"(?>[\p{L}_][\p{L}0-9_.]*)";

    public const string Number = @"(?>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)";

    /// <summary>As in <c>a=0.5[0,1]</c>, which some toolboxes write for their sliders.</summary>
    public const string Bounds = $@"\[\s*[-+]?{Number}\s*,\s*[-+]?{Number}\s*\]";

    /// <summary>XPPAUT is blind to letter case.</summary>
    public static StringComparer Names => StringComparer.OrdinalIgnoreCase;

    public static double ParseNumber(string text, Place place) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw new OdeException(place, $"{OdeException.Quote(text)} is not a finite number");

    public static string Checked(string name, Place place) => name.Length <= Limits.NameLength
        ? name
        : throw new OdeException(place, $"the name {OdeException.Quote(name)} passes the limit of {Limits.NameLength} characters");
}
