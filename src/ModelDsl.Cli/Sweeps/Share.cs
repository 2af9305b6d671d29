using System.Globalization;

namespace ModelDsl.Cli.Sweeps;

/// <summary>One worker's part of a grid: every <paramref name="Count"/>-th point, from <paramref name="First"/>.</summary>
/// <param name="First">The index of its first point, from 0.</param>
/// <param name="Count">How many shares there are.</param>
internal readonly record struct Share(int First, int Count)
{
    public const string Numbering = "K runs from 1 to N; 0 stands for N, so counting from 0 to N-1 covers every share too.";

    public static Share Whole => new(0, 1);

    public static Share Parse(string text)
    {
        if (text.Split('/') is not [var own, var all] || !TryParseCount(own, out int k) || !TryParseCount(all, out int count) || count == 0)
            throw new BadInputException($"'{text}' is not of the form K/N, such as 2/8. {Numbering}");
        return k <= count ? new Share((k == 0 ? count : k) - 1, count) : throw new BadInputException($"there is no share {k} of {count}. {Numbering}");
    }

    public static bool TryParseCount(string text, out int count) => int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out count);

    public bool Holds(int index) => index % Count == First;

    /// <summary>How many points of a grid are its own.</summary>
    public int SizeIn(int points) => points / Count + (First < points % Count ? 1 : 0);

    /// <summary>A share of this share.</summary>
    public Share Divide(Share inner) => (long)Count * inner.Count <= int.MaxValue
        ? new Share(First * inner.Count + inner.First, Count * inner.Count)
        : throw new BadInputException($"{Count} times {inner.Count} shares are too many.");

    public override string ToString() => $"{First + 1}/{Count}";
}
