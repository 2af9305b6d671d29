namespace ModelDsl.Xpp;

/// <summary>What a file may hold. XPPAUT's own limits are lower: 1,024 characters a line and 10 a name.</summary>
internal static class Limits
{
    /// <summary>Characters in a file, before and after its arrays are expanded.</summary>
    public const int Characters = 2_000_000;

    /// <summary>Statements, and likewise names, after arrays are expanded.</summary>
    public const int Statements = 20_000;

    public const int NameLength = 100;

    /// <summary>Brackets, calls and signs inside one another.</summary>
    public const int Nesting = 100;

    /// <summary>Operators applied one to the result of another, as in a long sum.</summary>
    public const int Depth = 1_000;

    /// <summary>Quantities and functions defined one by another.</summary>
    public const int Chain = 1_000;

    public const int States = 1_000;

    public const int Flags = 2_000;

    public const int Auxiliaries = 2_000;

    /// <summary>Operations in one value of an aux quantity or an initial value, with every definition written out.</summary>
    public const int Operations = 10_000_000;
}
