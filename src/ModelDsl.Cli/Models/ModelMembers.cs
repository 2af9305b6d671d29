using System.Reflection;
using ModelDsl.Kernels;

namespace ModelDsl.Cli.Models;

/// <summary>A model's class as reflection sees it: its constructor, and the field behind each of its variables, by the file's own names.</summary>
internal sealed class ModelMembers
{
    private const BindingFlags Declared = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private readonly ModelSource source;
    private readonly ModelClass declaration;
    private readonly Type type;
    private readonly ConstructorInfo constructor;
    private readonly OrderedDictionary<string, FieldInfo> fields;

    public ModelMembers(ModelSource source, ModelClass declaration, Type type)
    {
        (this.source, this.declaration, this.type) = (source, declaration, type);
        constructor = type.GetConstructors(Declared).Where(candidate => candidate.GetParameters().All(parameter => parameter.IsOptional))
            .OrderBy(candidate => candidate.GetParameters().Length).FirstOrDefault()
            ?? throw Fault($"'{type.Name}' has no constructor that can be called without arguments; add one, or give each argument a default value");

        // Each load has its own copy of the assembly, so its layout can take the file's names, and every library message then uses them.
        fields = new OrderedDictionary<string, FieldInfo>(source.NameComparer);
        Layout = Construct().Kernel.Layout;
        foreach (string[] names in new[] { Layout.Parameters, Layout.States })
        {
            for (int i = 0; i < names.Length; i++)
            {
                FieldInfo field = Field(names[i]);
                names[i] = source.NameOf(names[i]);
                fields[names[i]] = field;
            }
        }

        foreach (GuardLayout guard in Layout.Guards.Where(guard => guard.Kind != GuardKind.Threshold))
            guard.Name = source.SwitchName(guard.Name);
        foreach (ModeLayout mode in Layout.Modes)
            fields[mode.Name] = Field(mode.Name);
        if (Layout.HasTime && Lineage().SelectMany(level => level.GetMembers(Declared)).FirstOrDefault(member => member.IsDefined(typeof(TimeAttribute))) is { } time)
            fields[source.NameOf(time.Name)] = Time = Field(time.Name);
    }

    public ModelLayout Layout { get; }

    public FieldInfo? Time { get; }

    public IEnumerable<string> Names => fields.Keys;

    public FieldInfo this[string name] => fields[name];

    public IModel Construct()
    {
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

    /// <summary>Reads a property, by its C# name. It is NaN where <see cref="Math.Sign(double)"/> throws for one.</summary>
    public double Evaluate(IModel instance, string property)
    {
        try
        {
            return (double)type.GetProperty(property, Declared)!.GetValue(instance)!;
        }
        catch (TargetInvocationException thrown) when (thrown.InnerException is ArithmeticException)
        {
            return double.NaN;
        }
    }

    public BadInputException Fault(string cause) => new(source.Path, [source.Locate(SourceDiagnostic.CannotCreate(declaration, cause))]);

    private IEnumerable<Type> Lineage()
    {
        for (Type? level = type; level is not null; level = level.BaseType)
            yield return level;
    }

    /// <summary>The field itself, or the one behind an auto-property, which need have no setter.</summary>
    private FieldInfo Field(string name) => Lineage()
        .Select(level => level.GetField(name.TrimStart('@'), Declared) ?? level.GetField($"<{name.TrimStart('@')}>k__BackingField", Declared))
        .First(field => field is not null)!;
}
