using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Text;

namespace ModelDsl.IO;

/// <summary>The points that one run finished, a line each by rising index. No other run writes to the file, so none needs a lock.</summary>
/// <remarks>A line is the CRC-32C of its rest in eight hex digits, a space, the index, a space, and the row of results.csv.</remarks>
internal sealed class Journal(string path) : IDisposable
{
    private const int CheckLength = 8;
    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(5);

    /// <summary>Unbuffered, so that a line outlives a kill once it is written.</summary>
    private readonly FileStream file = new(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
    private long synced = Stopwatch.GetTimestamp();

    /// <summary>Reads a line's point, unless the line is torn or damaged.</summary>
    public static bool TryDecode(ReadOnlySpan<byte> line, out int index, out ReadOnlySpan<byte> row)
    {
        ReadOnlySpan<byte> rest = line.Length > CheckLength ? line[(CheckLength + 1)..].TrimEnd((byte)'\r') : [];
        int space = rest.IndexOf((byte)' ');
        row = rest[(space + 1)..];
        return int.TryParse(rest[..Math.Max(0, space)], NumberStyles.None, null, out index)
            && uint.TryParse(line[..CheckLength], NumberStyles.AllowHexSpecifier, null, out uint check) && check == Checksum(rest);
    }

    public void Append(int index, string row)
    {
        string rest = $"{index} {row}";
        file.Write(Encoding.UTF8.GetBytes($"{Checksum(Encoding.UTF8.GetBytes(rest)):x8} {rest}\n"));
        if (Stopwatch.GetElapsedTime(synced) > SyncInterval)
            Sync();
    }

    /// <summary>Puts what was written beyond a power cut, and within the sight of other machines.</summary>
    public void Sync()
    {
        file.Flush(flushToDisk: true);
        synced = Stopwatch.GetTimestamp();
    }

    public void Dispose() => file.Dispose();

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte next in bytes)
            crc = BitOperations.Crc32C(crc, next);
        return ~crc;
    }
}
