using System.Reflection;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Cli.Models;

/// <summary>A model class with the user's settings: a maker of instances.</summary>
internal sealed class LoadedModel(ModelSource source, ModelMembers members, params (FieldInfo Field, object Value)[] settings)
    : NamedModel(source)
{
    public ModelMembers Members => members;

    public override ModelLayout Layout => members.Layout;

    public override string Name => Source.NameOf(Layout.Name);

    public string[] Thresholds =>
        field ??= [.. Layout.Guards.Where(guard => guard.Kind == GuardKind.Threshold).Select(guard => Source.NameOf(guard.Name))];

    public string[] Couplings => [.. Layout.Couplings.Select(coupling => coupling.Name)];

    /// <summary>A new instance. As in an object initialiser, the constructor runs first and the settings follow in order.</summary>
    public override IModel Create()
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

    public LoadedModel With(IEnumerable<Setting> more) => new(Source, members, [.. settings, .. more.Select(Resolve)]);

    public override LoadedModel With(string name, double value) =>
        new(Source, members, [.. settings, (members[Find(name, [.. Parameters, .. States], "parameter or state", Source.Path)], value)]);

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
