namespace ModelDsl.Cli.Sweeps;

/// <summary>Reads any number of journals as one, a window of indices at a time, so that neither memory nor open files grow with the sweep.</summary>
internal static class JournalMerge
{
    /// <summary>No line is as long as the buffer, as <see cref="ResultColumns"/> cuts messages short.</summary>
    private const int Window = 4096, BufferSize = 1 << 16;

    /// <summary>The row of each point in order; null for a point that is not saved.</summary>
    public static IEnumerable<string?> Rows(string[] journals, int count, CancellationToken cancellation)
    {
        var cursors = new (long Offset, int NextIndex)[journals.Length];
        string?[] rows = new string?[Window];
        byte[] buffer = new byte[BufferSize];
        for (int first = 0; first < count; first += Window)
        {
            Array.Clear(rows);
            for (int j = 0; j < journals.Length; j++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (cursors[j].NextIndex < first + Window)
                    cursors[j] = Fill(rows, first, journals[j], cursors[j].Offset, buffer);
            }

            for (int i = 0; i < Math.Min(Window, count - first); i++)
                yield return rows[i];
        }
    }

    /// <summary>Reads a journal's whole lines from an offset, and gives the place and the index of the first one past the window.</summary>
    private static (long Offset, int NextIndex) Fill(string?[] rows, int first, string journal, long offset, byte[] buffer)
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
                if (Journal.Decode(text[..end]) is not var (index, row) || index < first)
                    continue;
                if (index - first >= rows.Length)
                    return (offset, index);
                rows[index - first] ??= row;
            }
        }
    }
}
