using System.Text.RegularExpressions;

namespace ModelDsl.Xpp.Reading;

/// <summary>What XPPAUT has and ModelDsl does not. Each is refused by its name.</summary>
internal static partial class OutOfScope
{
    /// <summary>The construct that a function stands for, if it has a value that ModelDsl cannot give.</summary>
    public static string? Function(string name) => name.ToLowerInvariant() switch
    {
        ("delay" or "del_shft") and var delay => $"'{delay}' (a delay equation)",
        ("ran" or "normal" or "poisson") and var random => $"'{random}' (a random number)",
        "hom_bcs" => "'hom_bcs' (a boundary condition)",
        _ => null,
    };

    /// <summary>These read names that they do not spell out, so nothing in the file is known to be free of them.</summary>
    public static void RefuseIndexing(string name, Place place)
    {
        string? meaning = name.ToLowerInvariant() switch
        {
            "sum" => "a sum over an index",
            "shift" or "ishift" or "set" => "indirect addressing",
            _ => null,
        };
        if (meaning is not null)
            throw OdeException.Unsupported(place, $"'{name.ToLowerInvariant()}' ({meaning})");
    }

    /// <summary>XPPAUT knows a directive by its first letter or two.</summary>
    public static void RefuseDirective(string word, Place place)
    {
        string? construct = word switch
        {
            ['m', 'a', ..] => "'markov' (a Markov process)",
            ['s', 'p', _, _, _, 'a', ..] or "spec" => "'special' (a convolution or network sum)",
            ['s', 'o', ..] => "'solve' (an algebraic constraint)",
            ['e', 'x', ..] => "'export' (a compiled library)",
            ['g', 'r', ..] => "'group'",
            ['v', ..] => "'volterra' (a Volterra integral equation)",
            ['o', 'p', ..] => "'options' (a file of options)",
            _ => null,
        };
        if (construct is not null)
            throw OdeException.Unsupported(place, construct);
    }

    public static void RefuseIntegral(SourceText code)
    {
        if (Integral().Match(code.Text) is { Success: true } integral)
            throw OdeException.Unsupported(code.PlaceOf(integral.Index), "'int' (a Volterra integral)");
    }

    [GeneratedRegex(@"\bint\s*[{\[]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Integral();
}
