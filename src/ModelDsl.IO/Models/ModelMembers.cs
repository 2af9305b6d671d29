using System.Reflection;
using ModelDsl.Stepping;

namespace ModelDsl.IO;

/// <summary>A model's class as reflection sees it: its constructor, and the members behind its variables.</summary>
internal sealed class ModelMembers(ModelSource source, ModelClass declaration, Type type)
{
    private const BindingFlags Declared =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    public ModelSource Source => source;

    public Type Type => type;

    /// <summary>The member marked as the time, by its C# name.</summary>
    public string? Time { get; } =
        Lineage(type).SelectMany(level => level.GetMembers(Declared))
            .FirstOrDefault(member => member.IsDefined(typeof(TimeAttribute)))?.Name;

    public string? TimeName => Time is null ? null : source.NameOf(Time);

    /// <summary>The model as its constructor leaves it, under the file's names, which every result and message then uses.</summary>
    public NamedModel Load()
    {
        IModel instance = Construct();
        var cell = new Cell(instance.Kernel.With(instance.Kernel.Layout.Renamed(source.NameOf, source.SwitchName)))
        {
            Choice = new RegimeChoice(null, source.GivenDuration > 0 ? source.GivenDuration : null),
        };
        cell.Read(instance);
        return new NamedModel(cell, source.Path, source.NameComparer, this);
    }

    public IModel Construct()
    {
        ConstructorInfo constructor = type.GetConstructors(Declared)
            .Where(candidate => candidate.GetParameters().All(parameter => parameter.IsOptional))
            .MinBy(candidate => candidate.GetParameters().Length)
            ?? throw Fault($"'{type.Name}' has no constructor that can be called without arguments; "
                + "add one, or give each argument a default value");
        try
        {
            return (IModel)constructor.Invoke(Array.ConvertAll(constructor.GetParameters(), _ => Type.Missing));
        }
        catch (Exception exception) when (exception is TargetInvocationException or TypeInitializationException)
        {
            Exception cause = exception.GetBaseException();
            throw Fault($"Creating '{type.Name}' threw {cause.GetType().Name}: {cause.Message}");
        }
    }

    public FieldInfo Field(string name) => type.GetField(name.TrimStart('@'), Declared)!;

    public PropertyInfo Property(string name) => type.GetProperty(name.TrimStart('@'), Declared)!;

    public BadInputException Fault(string cause) =>
        new(source.Path, [source.Locate(SourceDiagnostic.CannotCreate(declaration, cause))]);

    private static IEnumerable<Type> Lineage(Type type)
    {
        for (Type? level = type; level is not null; level = level.BaseType)
            yield return level;
    }
}
