using System.Reflection;

namespace ModelDsl.Cli.Models;

/// <summary>A model file that has compiled, and the models in it.</summary>
internal sealed class ModelFile
{
    private readonly Assembly assembly;
    private readonly ModelClass[] classes;

    private ModelFile(ModelSource source, CompiledFile compiled, SourceDiagnostic[] warnings) =>
        (Source, assembly, classes, Diagnostics) = (source, Assembly.Load(compiled.Assembly), compiled.Classes, warnings);

    public ModelSource Source { get; }

    /// <summary>Its warnings.</summary>
    public IReadOnlyList<SourceDiagnostic> Diagnostics { get; }

    public IEnumerable<LoadedModel> Models => classes.Select(Load);

    /// <exception cref="BadInputException">The file has errors, or no model.</exception>
    public static ModelFile Load(ModelSource source, bool forEnsembles, CancellationToken cancellation)
    {
        CompiledFile compiled = ModelCache.OfUser().GetOrCompile(source.Code, forEnsembles, () => ModelCompiler.Compile(source.Code, forEnsembles, cancellation));
        SourceDiagnostic[] diagnostics = [.. source.Warnings, .. compiled.Diagnostics.Select(source.Locate)];
        if (compiled.Assembly.Length == 0)
            throw new BadInputException(source.Path, diagnostics);
        if (compiled.Classes.Length == 0)
            throw new BadInputException(source.Path, [SourceDiagnostic.NoModel("No class is marked [Model]"), .. diagnostics]);
        return new ModelFile(source, compiled, diagnostics);
    }

    /// <summary>The only model, or the one whose full name is or ends with the one given.</summary>
    /// <param name="name">The class, or null if none was named.</param>
    /// <param name="howToChoose">Where the user names it.</param>
    public LoadedModel Choose(string? name, string howToChoose = "--model")
    {
        ModelClass[] matches = name is null ? classes : Array.FindAll(classes, model => FullName(model) == name);
        if (matches.Length == 0)
            matches = Array.FindAll(classes, model => FullName(model).EndsWith("." + name, StringComparison.Ordinal));
        return matches switch
        {
            [var only] => Load(only),
            [] => throw new BadInputException($"{Source.Path}: no model is named '{name}'. The file has {Words.List(classes.Select(FullName))}."),
            _ => throw new BadInputException($"{Source.Path}: there are several models, {Words.List(matches.Select(FullName))}; choose one with {howToChoose}."),
        };
    }

    private static string FullName(ModelClass model) => model.MetadataName.Replace('+', '.');

    private LoadedModel Load(ModelClass model) => new(Source, new ModelMembers(Source, model, assembly.GetType(model.MetadataName, throwOnError: true)!));
}
