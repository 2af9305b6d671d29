using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using ModelDsl.Reports.Writing;

namespace ModelDsl.IO;

/// <summary>Compiled model files, by their content and the compiler's build. Any trouble with it only costs a compilation.</summary>
/// <remarks>An entry is moved into place whole, and starts with a checksum of its key and content, so runs need no lock.</remarks>
/// <param name="folder">Where the entries lie; null keeps none.</param>
internal sealed class ModelCache(string? folder)
{
    public const int MostEntries = 500;
    private const string Extension = ".model";
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private static readonly string Build = string.Concat(
        typeof(ModelCache).Module.ModuleVersionId.ToString(),
        typeof(IModel).Module.ModuleVersionId.ToString(),
        Assembly.Load("ModelDsl.Generator").ManifestModule.ModuleVersionId.ToString());

    public static ModelCache OfUser()
    {
        string root = Variable("MODELDSL_CACHE") ?? Variable("XDG_CACHE_HOME") ?? (OperatingSystem.IsWindows()
            ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache"));
        return new ModelCache(Path.IsPathRooted(root) ? Path.Combine(root, "modeldsl") : null);

        static string? Variable(string name) =>
            Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? Path.GetFullPath(value) : null;
    }

    public CompiledFile GetOrCompile(string code, bool forEnsembles, Func<CompiledFile> compile)
    {
        if (folder is null || !Try(() => MakePrivate(folder)))
            return compile();

        byte[] key = SHA256.HashData(Encoding.UTF8.GetBytes($"{Build} {forEnsembles} {code}"));
        string path = Path.Combine(folder, Convert.ToHexStringLower(key) + Extension);
        CompiledFile? cached = null;
        if (File.Exists(path) && Try(() => cached = Read(path, key)) && cached is not null)
            return cached;

        CompiledFile compiled = compile();
        if (compiled.Assembly.Length > 0 && Try(() => Write(path, key, compiled)))
            Try(() => DropOldest(folder));
        return compiled;
    }

    private static bool Try(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>Entries are code that will be run. Only its owner can set a folder's mode, so another user's is refused here.</summary>
    private static void MakePrivate(string folder)
    {
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(folder);
            return;
        }

        bool wasOpen =
            (Directory.CreateDirectory(folder, OwnerOnly).UnixFileMode & (UnixFileMode.GroupWrite | UnixFileMode.OtherWrite)) != 0;
        File.SetUnixFileMode(folder, OwnerOnly);
        if (wasOpen)
            Array.ForEach(Directory.GetFiles(folder, "*" + Extension), File.Delete);
    }

    private static CompiledFile? Read(string path, byte[] key)
    {
        byte[] entry = File.ReadAllBytes(path);
        const int Start = HMACSHA256.HashSizeInBytes;
        if (entry.Length < Start || !HMACSHA256.HashData(key, entry.AsSpan(Start)).AsSpan().SequenceEqual(entry.AsSpan(0, Start)))
            return null;
        using var reader = new BinaryReader(new MemoryStream(entry, Start, entry.Length - Start));
        return CompiledFile.Read(reader);
    }

    private static void Write(string path, byte[] key, CompiledFile compiled)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        compiled.Write(writer);
        byte[] bytes = content.ToArray();
        WholeFile.Write(path, stream => stream.Write([.. HMACSHA256.HashData(key, bytes), .. bytes]));
    }

    private static void DropOldest(string folder)
    {
        foreach (FileInfo old in new DirectoryInfo(folder).GetFiles("*" + Extension)
            .OrderByDescending(entry => entry.LastWriteTimeUtc).Skip(MostEntries))
            old.Delete();
    }
}
