using System.Text;
using System.Text.Unicode;

namespace ModelDsl.IO;

/// <summary>The one reader of users' text:
/// UTF-8, UTF-16 and UTF-32 with a byte-order mark, the first two without, and Latin-1. Lines come back ending in \n.</summary>
internal static class TextFile
{
    public const int DefaultLimit = 256 << 20;

    public static string Read(string path, int limit = DefaultLimit)
    {
        if (path.Length == 0)
            throw new BadInputException("The file's name is empty.");
        if (Directory.Exists(path))
            throw new BadInputException($"{path}: this is a folder; name a file in it.");
        try
        {
            // A pipe has no length, so the limit is kept while reading.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var content = new MemoryStream();
            byte[] block = new byte[1 << 16];
            for (int count; (count = file.Read(block)) > 0; content.Write(block, 0, count))
            {
                if (content.Length + count > limit || (file.CanSeek && file.Length > limit))
                    throw new BadInputException($"{path}: the file is larger than the limit of {limit >> 20} MB.");
            }

            string text = Decode(content.GetBuffer().AsSpan(0, (int)content.Length));
            return text.Contains('\0')
                ? throw new BadInputException($"{path}: this is not a text file. Save it as plain text, such as UTF-8.")
                : text;
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new BadInputException($"{path}: no such file.");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{path}: the file cannot be read: {exception.Message}");
        }
    }

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        string text = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetString(bytes),
            [0xFF, 0xFE, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            [0xEF, 0xBB, 0xBF, .. var rest] => Narrow(rest),
            _ => Unmarked(bytes),
        };

        // Old DOS editors end a file with Ctrl+Z, and a text-mode copy doubles each \r.
        return text.TrimStart('\uFEFF').TrimEnd('\u001A', '\0').Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
    }

    /// <summary>In UTF-16, ASCII leaves every other byte zero.</summary>
    private static string Unmarked(ReadOnlySpan<byte> bytes)
    {
        int pairs = Math.Min(bytes.Length / 2, 2048), even = 0, odd = 0;
        for (int i = 0; i < pairs; i++)
        {
            even += bytes[2 * i] == 0 ? 1 : 0;
            odd += bytes[2 * i + 1] == 0 ? 1 : 0;
        }

        return odd - even > pairs / 4 ? Encoding.Unicode.GetString(bytes)
            : even - odd > pairs / 4 ? Encoding.BigEndianUnicode.GetString(bytes) : Narrow(bytes);
    }

    /// <summary>Windows-1252 is Latin-1 with punctuation in place of control codes.</summary>
    private static string Narrow(ReadOnlySpan<byte> bytes) => Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Legacy(bytes);

    private static string Legacy(ReadOnlySpan<byte> bytes) => CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
}
