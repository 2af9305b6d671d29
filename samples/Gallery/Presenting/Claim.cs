namespace Gallery;

/// <summary>Something that a paper prints, beside what is computed for it.</summary>
internal sealed record Claim(string Subject, string Printed, string Found, bool Holds)
{
    /// <summary>Why the two differ, where they are known to.</summary>
    public string? Cause { get; init; }

    /// <summary>Whether it fails for no known cause, or holds in spite of one.</summary>
    public bool IsSurprise => Holds != (Cause is null);

    /// <summary>A number, which holds if it rounds to the printed digits.</summary>
    public static Claim Number(string subject, decimal printed, double found) =>
        new(subject, $"{printed}", $"{found:G6}", Round((decimal)found, printed.Scale) == printed);

    /// <summary>The value of a printed formula, which holds to six digits.</summary>
    public static Claim Value(string subject, double printed, double found) =>
        new(subject, $"{printed:G6}", $"{found:G6}", Abs(found - printed) <= 1e-6 * Abs(printed));

    /// <summary>A printed formula, by its differences from what is computed at many points.</summary>
    public static Claim Formula(string subject, string equation, IEnumerable<double> differences)
    {
        double largest = differences.Max(difference => double.IsNaN(difference) ? double.PositiveInfinity : Abs(difference));
        return new(subject, $"equation {equation}", $"the same to 1e{Ceiling(Log10(Max(largest, 1e-15)))}", largest < 1e-6);
    }

    public static Claim Words(string subject, string printed, string found) => new(subject, printed, found, printed == found);

    public override string ToString() =>
        Printed == Found ? $"{Subject}: {Found}, as printed." : $"{Subject}: {Found} ({(Holds ? "printed" : "differs from the printed")}: {Printed}).";
}
