using System.Buffers;
using System.Text;

namespace ModelDsl.IO;

/// <summary>Reads any number of journals as one, a window of indices at a time, so that neither memory nor open files grow with the sweep.</summary>
internal sealed class JournalMerge
{
    /// <summary>No line is as long as the buffer, as <see cref="ResultColumns"/> cuts messages short.</summary>
    private const int Window = 4096, BufferSize = 1 << 16;

    private readonly byte[] buffer = new byte[BufferSize];

    /// <summary>The window's rows stay bytes until they are asked for: as strings they would outlive collections, and swell the heap.</summary>
    private readonly ArrayBufferWriter<byte> rows = new();
    private readonly Range?[] places = new Range?[Window];

    /// <summary>The row of each point in order; null for a point that is not saved.</summary>
    public static IEnumerable<string?> Rows(string[] journals, int count, CancellationToken cancellation)
    {
        var merge = new JournalMerge();
        var cursors = new (long Offset, int NextIndex)[journals.Length];
        for (int first = 0; first < count; first += Window)
        {
            merge.rows.ResetWrittenCount();
            Array.Clear(merge.places);
            for (int j = 0; j < journals.Length; j++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (cursors[j].NextIndex < first + Window)
                    cursors[j] = merge.Fill(first, journals[j], cursors[j].Offset);
            }

            for (int i = 0; i < Math.Min(Window, count - first); i++)
                yield return merge.places[i] is { } place ? Encoding.UTF8.GetString(merge.rows.WrittenSpan[place]) : null;
        }
    }

    /// <summary>Reads a journal's whole lines from an offset, and gives the place and the index of the first one past the window.</summary>
    private (long Offset, int NextIndex) Fill(int first, string journal, long offset)
    {
        using var file = File.OpenHandle(journal, share: FileShare.ReadWrite);
        while (true)
        {
            ReadOnlySpan<byte> text = buffer.AsSpan(0, RandomAccess.Read(file, buffer, offset));

            // With no end of a line in sight, this is a torn last line, or a long stretch of rubbish to step over.
            if (!text.Contains((byte)'\n'))
            {
                if (text.Length < buffer.Length)
                    return (offset, int.MaxValue);
                offset += text.Length;
            }

            for (int end; (end = text.IndexOf((byte)'\n')) >= 0; text = text[(end + 1)..], offset += end + 1)
            {
                if (!Journal.TryDecode(text[..end], out int index, out ReadOnlySpan<byte> row) || index < first)
                    continue;
                if (index - first >= Window)
                    return (offset, index);
                places[index - first] ??= Keep(row);
            }
        }
    }

    private Range Keep(ReadOnlySpan<byte> row)
    {
        rows.Write(row);
        return (rows.WrittenCount - row.Length)..rows.WrittenCount;
    }
}
