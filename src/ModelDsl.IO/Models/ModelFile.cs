using System.Reflection;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.IO;

/// <summary>A C# or XPPAUT file that has been compiled, and the models in it.</summary>
/// <remarks>A model's constructor is run, so load only files that you would run. Compiled files are cached as the tool's are.</remarks>
public sealed class ModelFile
{
    private readonly ModelSource source;
    private readonly Assembly assembly;
    private readonly ModelClass[] classes;

    private ModelFile(ModelSource source, CompiledFile compiled, SourceDiagnostic[] warnings) =>
        (this.source, assembly, classes, Diagnostics) = (source, Assembly.Load(compiled.Assembly), compiled.Classes, warnings);

    /// <summary>Its warnings.</summary>
    public IReadOnlyList<SourceDiagnostic> Diagnostics { get; }

    /// <summary>The same in words, each with its place.</summary>
    public IEnumerable<string> Warnings => Diagnostics.Select(warning => warning.InWords(source.Path));

    /// <summary>Its models, in order.</summary>
    public IEnumerable<NamedModel> Models => classes.Select(Load);

    /// <summary>Reads and compiles a file. A name that ends in .ode or .xpp is XPPAUT's, and any other is C#.</summary>
    /// <param name="path">The file.</param>
    /// <param name="forEnsembles">Whether to compile the vector kernels too. That takes longer, and speeds up finite pulses.</param>
    /// <param name="cancellation">Stops the compiler.</param>
    /// <exception cref="BadInputException">The file cannot be read, has errors, or has no model.</exception>
    public static ModelFile Load(string path, bool forEnsembles = false, CancellationToken cancellation = default) =>
        FromText(path, TextFile.Read(path, ModelSource.SizeLimit), forEnsembles, cancellation);

    /// <summary>As <see cref="Load(string, bool, CancellationToken)"/>, for a file's name and its text.</summary>
    public static ModelFile FromText(string name, string text, bool forEnsembles = false, CancellationToken cancellation = default)
    {
        if (text.Length > ModelSource.SizeLimit)
            throw new BadInputException($"{name}: the text is longer than the limit of {ModelSource.SizeLimit} characters.");
        ModelSource source = LargeStack.Run(() => ModelSource.Of(name, text.Replace("\r\n", "\n")));
        CompiledFile compiled = ModelCache.OfUser().GetOrCompile(source.Code, forEnsembles,
            () => LargeStack.Run(() => ModelCompiler.Compile(source.Code, forEnsembles, cancellation)));
        SourceDiagnostic[] diagnostics = [.. source.Warnings, .. compiled.Diagnostics.Select(source.Locate)];
        if (compiled.Assembly.Length == 0)
            throw new BadInputException(name, diagnostics);
        if (compiled.Classes.Length == 0)
            throw new BadInputException(name, [SourceDiagnostic.NoModel("No class is marked [Model]"), .. diagnostics]);
        return new ModelFile(source, compiled, diagnostics);
    }

    /// <summary>An XPPAUT file as C#, with the translation's warnings.</summary>
    /// <exception cref="BadInputException">The file is damaged, too large, or uses what is out of scope.</exception>
    public static (string Source, IReadOnlyList<string> Warnings) Import(string path)
    {
        OdeSource translated = LargeStack.Run(() => OdeSource.Translate(path, TextFile.Read(path, ModelSource.SizeLimit)));
        return (translated.Code, [.. translated.Warnings.Select(warning => warning.InWords(path))]);
    }

    /// <summary>The only model, or the one whose full name is or ends with the one given.</summary>
    /// <exception cref="BadInputException">No model or several fit, or the constructor fails.</exception>
    public NamedModel Choose(string? name = null) => Choose(name, "--model");

    /// <summary>The file's warnings and what some of its models declare, as <c>check</c> gives them.</summary>
    public Description Describe(IEnumerable<NamedModel> models)
    {
        var description = new Description { ["diagnostics"] = Diagnostics };
        foreach (SourceDiagnostic warning in Diagnostics)
            description.Line(warning.Format(source.Path));
        description["models"] = models.Select(model => Describe(model, description)).ToArray();
        return description;
    }

    internal NamedModel Choose(string? name, string howToChoose)
    {
        ModelClass[] matches = name is null ? classes : Array.FindAll(classes, model => FullName(model) == name);
        if (matches.Length == 0)
            matches = Array.FindAll(classes, model => FullName(model).EndsWith("." + name, StringComparison.Ordinal));
        return matches is [var only] ? Load(only) : throw new BadInputException(matches.Length == 0
            ? $"{source.Path}: no model is named '{name}'. The file has {Words.List(classes.Select(FullName))}."
            : $"{source.Path}: there are several models, {Words.List(matches.Select(FullName))}; choose one with {howToChoose}.");
    }

    private static string FullName(ModelClass model) => model.MetadataName.Replace('+', '.');

    private static object Describe(NamedModel model, Description description)
    {
        var cell = Cell.Of(model);
        string[] thresholds = [.. model.Layout.Guards.Where(guard => guard.Kind == GuardKind.Threshold).Select(guard => guard.Name)];
        description.Line($"{model.Name} has no errors.")
            .Fact("states", Words.Some(model.States)).Fact("parameters", Words.Some(model.Parameters))
            .Fact("thresholds", Words.Some(thresholds)).Fact("couplings", Words.Some(model.Couplings));
        return new
        {
            model.Name,
            states = Json.Named(model.States, cell.Point),
            parameters = Json.Named(model.Parameters, cell.Constants),
            modes = model.Layout.Modes.Select(mode => mode.Name),
            thresholds,
            model.Couplings,
        };
    }

    private NamedModel Load(ModelClass model) =>
        new ModelMembers(source, model, assembly.GetType(model.MetadataName, throwOnError: true)!).Load();
}
