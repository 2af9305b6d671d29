namespace ModelDsl.Reports.Writing;

/// <summary>Writes a file beside its place and then moves it there, so that no reader ever finds half of one.</summary>
internal static class WholeFile
{
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    public static void Write(string path, Action<Stream> write)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? throw new IOException($"'{path}' is not a file's name.");
        Directory.CreateDirectory(folder);
        string draft = Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
                write(stream);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }
    }
}
