using System.Text.RegularExpressions;

namespace ModelDsl.Xpp.Reading;

/// <summary>What XPPAUT has and ModelDsl does not. Each is refused by its name.</summary>
internal static partial class OutOfScope
{
    public static void RefuseFunction(string name, Place place)
    {
        string? meaning = name.ToLowerInvariant() switch
        {
            "delay" or "del_shft" => "a delay equation",
            "ran" or "normal" or "poisson" => "a random number",
            "sum" => "a sum over an index",
            "shift" or "ishift" or "set" => "indirect addressing",
            "hom_bcs" => "a boundary condition",
            _ => null,
        };
        if (meaning is not null)
            throw OdeException.Unsupported(place, $"'{name.ToLowerInvariant()}' ({meaning})");
    }

    /// <summary>XPPAUT knows a directive by its first letter or two.</summary>
    public static void RefuseDirective(string word, Place place)
    {
        if (word is ['b', ..])
            throw OdeException.Unsupported(place, "'bdry' (a boundary condition)", "it has no effect on a simulation, so put # before it");

        string? construct = word switch
        {
            ['w', ..] => "'wiener' (noise)",
            ['t', 'a', ..] => "'table' (a lookup table)",
            ['m', 'a', ..] => "'markov' (a Markov process)",
            ['s', 'p', ..] => "'special' (a convolution or network sum)",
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

    [GeneratedRegex(@"\bint *[{\[]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Integral();
}
