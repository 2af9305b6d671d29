using System.Globalization;

namespace ModelDsl.IO;

/// <summary>One worker's part of a grid: the K-th of N shares has every N-th point, from the K-th.</summary>
public sealed record Share
{
    private const string Numbering = "K runs from 1 to N; 0 stands for N, so counting from 0 to N-1 covers every share too.";

    internal Share(int first, int count) => (First, Count) = (first, count);

    /// <summary>How many shares there are.</summary>
    public int Count { get; }

    internal static Share Whole { get; } = new(0, 1);

    /// <summary>The index of its first point, from 0.</summary>
    internal int First { get; }

    /// <summary>Reads K/N. K runs from 1 to N, and 0 stands for N.</summary>
    /// <exception cref="BadInputException">The text is not of that form.</exception>
    public static Share Parse(string text)
    {
        if (text.Split('/') is not [var own, var all] || !TryParseCount(own, out int k)
            || !TryParseCount(all, out int count) || count == 0)
            throw new BadInputException($"'{text}' is not of the form K/N, such as 2/8. {Numbering}");
        return k <= count
            ? new Share((k == 0 ? count : k) - 1, count)
            : throw new BadInputException($"there is no share {k} of {count}. {Numbering}");
    }

    /// <summary>The share that sbatch --array, srun or mpirun gives this process; the whole if none started it.</summary>
    /// <exception cref="BadInputException">The launcher's variables do not tell the share.</exception>
    public static Share OfLauncher() => new Launcher(Environment.GetEnvironmentVariable).OwnShare();

    /// <summary>K/N.</summary>
    public override string ToString() => $"{First + 1}/{Count}";

    internal static bool TryParseCount(string text, out int count) =>
        int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out count);

    internal bool Holds(int index) => index % Count == First;

    /// <summary>How many points of a grid are its own.</summary>
    internal int SizeIn(int points) => points / Count + (First < points % Count ? 1 : 0);

    /// <summary>A share of this share.</summary>
    internal Share Divide(Share inner) => (long)Count * inner.Count <= int.MaxValue
        ? new Share(First * inner.Count + inner.First, Count * inner.Count)
        : throw new BadInputException($"{Count} times {inner.Count} shares are too many.");
}
