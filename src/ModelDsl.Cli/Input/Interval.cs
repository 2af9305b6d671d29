namespace ModelDsl.Cli.Input;

/// <summary>A range A:B, which may run downwards, or one number.</summary>
internal readonly record struct Interval(double From, double To)
{
    public bool IsPoint => From == To;

    public bool Holds(double value) => value >= Math.Min(From, To) && value <= Math.Max(From, To);

    public static Interval Parse(string text) => text.Split(':') switch
    {
        [var only] => new(Numbers.Parse(only), Numbers.Parse(only)),
        [var from, var to] => new(Numbers.Parse(from), Numbers.Parse(to)),
        _ => throw new BadInputException($"'{text}' is neither a number nor a range A:B."),
    };
}
