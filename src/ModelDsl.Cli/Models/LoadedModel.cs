using System.Reflection;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Cli.Models;

/// <summary>A model class with the user's settings: a maker of instances. It never changes, so threads may share it. Names are the file's own.</summary>
internal sealed class LoadedModel(ModelSource source, ModelMembers members, params (FieldInfo Field, object Value)[] settings)
{
    public ModelSource Source => source;

    public ModelMembers Members => members;

    public ModelLayout Layout => members.Layout;

    public string Name => source.NameOf(Layout.Name);

    public string[] States => Layout.States;

    public string[] Parameters => Layout.Parameters;

    public string[] Thresholds => field ??= [.. Layout.Guards.Where(guard => guard.Kind == GuardKind.Threshold).Select(guard => source.NameOf(guard.Name))];

    public string[] Couplings => [.. Layout.Couplings.Select(coupling => coupling.Name)];

    /// <summary>A new instance. As in an object initialiser, the constructor runs first and the settings follow in order.</summary>
    public IModel Create()
    {
        IModel instance = members.Construct();
        foreach ((FieldInfo field, object value) in settings)
            field.SetValue(instance, value);
        try
        {
            Cell.Of(instance).Validate();
        }
        catch (ArgumentException notFinite)
        {
            throw members.Fault(notFinite.Message);
        }

        return instance;
    }

    public double[] InitialValues() => Cell.Of(Create()).States.ToArray();

    public double[] ParameterValues() => Cell.Of(Create()).Parameters[..Parameters.Length].ToArray();

    public LoadedModel With(IEnumerable<Setting> more) => new(source, members, [.. settings, .. more.Select(Resolve)]);

    /// <summary>The same model with another value of a parameter or an initial state.</summary>
    public LoadedModel With(string name, double value) =>
        new(source, members, [.. settings, (members[Find(name, [.. Parameters, .. States], "parameter or state", source.Path)], value)]);

    /// <summary>The model's spelling of a name that the user gave, or bad input that lists those there are.</summary>
    /// <param name="name">What the user wrote.</param>
    /// <param name="known">The names that would do, such as <see cref="States"/>.</param>
    /// <param name="kind">What they are, such as "state".</param>
    /// <param name="place">Where it was written, such as "--kick".</param>
    public string Find(string name, IEnumerable<string> known, string kind, string place) =>
        known.FirstOrDefault(candidate => source.NameComparer.Equals(candidate.TrimStart('@'), name.TrimStart('@')))
        ?? throw new BadInputException($"{place}: {Name} in {source.Path} has no {kind} named '{name}'. It has {Words.List(known)}.");

    /// <summary>A mode's value as its own bool or enum.</summary>
    public object ModeValue(int mode, double number) =>
        members[Layout.Modes[mode].Name].FieldType is { IsEnum: true } type ? Enum.ToObject(type, (long)number) : number != 0;

    private (FieldInfo, object) Resolve(Setting setting)
    {
        FieldInfo field = members[Find(setting.Name, members.Names, "parameter or state", setting.Place)];
        try
        {
            return (field, field.FieldType == typeof(double) ? Numbers.Parse(setting.Value) : ParseMode(field.FieldType, setting.Value));
        }
        catch (BadInputException bad)
        {
            throw new BadInputException($"{setting.Place}: {bad.Message}");
        }
    }

    private static object ParseMode(Type type, string text)
    {
        object[] values = type.IsEnum ? [.. Enum.GetValues(type).Cast<object>()] : [false, true];
        return values.FirstOrDefault(value => $"{value}" == text)
            ?? values.FirstOrDefault(value => text.Equals($"{value}", StringComparison.OrdinalIgnoreCase) || text == $"{Convert.ToInt64(value, null)}")
            ?? throw new BadInputException($"'{text}' is none of this mode's values, {Words.List(values.Select(value => $"{value}"))}.");
    }
}
