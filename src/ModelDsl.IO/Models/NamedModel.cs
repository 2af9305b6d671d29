using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.IO;

/// <summary>A model whose values are read and set by name. It never changes, so threads may share it.</summary>
/// <remarks>It serves wherever the analysis takes a model. One from a file has the file's own names, in every result too.</remarks>
public sealed class NamedModel : IHeldModel, IHasAuxiliaries
{
    private readonly Cell start;

    internal NamedModel(Cell start, string? path, StringComparer comparer, ModelMembers? members) =>
        (this.start, Path, Comparer, Members) = (start, path, comparer, members);

    /// <summary>The model's name.</summary>
    public string Name => Layout.Name;

    /// <summary>Its file, if it has one.</summary>
    public string? Path { get; }

    /// <summary>The names of its states.</summary>
    public IReadOnlyList<string> States => Layout.States.AsReadOnly();

    /// <summary>The names of its parameters.</summary>
    public IReadOnlyList<string> Parameters => Layout.Parameters.AsReadOnly();

    /// <summary>The names of its own couplings.</summary>
    public IReadOnlyList<string> Couplings => [.. Layout.Couplings.Select(coupling => coupling.Name)];

    /// <summary>The time at which it starts.</summary>
    public double StartTime => start.Clock.Time;

    /// <summary>How long XPPAUT would run it; null unless it is from such a file.</summary>
    public double? Duration => Members?.Source.DefaultDuration;

    ModelKernel IModel.Kernel => start.Kernel;

    RegimeChoice IHeldModel.Choice => start.Choice;

    internal ModelLayout Layout => start.Layout;

    internal StringComparer Comparer { get; }

    internal ModelMembers? Members { get; }

    internal string Title => Words.Subject(Path is null ? Name : $"{Name} in {Path}");

    /// <summary>All that a <see cref="Setting"/> may name.</summary>
    internal IEnumerable<string> Names =>
        Layout.Parameters.Concat(Layout.States).Concat(Layout.Modes.Select(mode => mode.Name))
            .Concat(Members?.TimeName is { } time ? [time] : []);

    /// <summary>A parameter or an initial state.</summary>
    /// <exception cref="BadInputException">The model has no such name.</exception>
    public double this[string name] => Slot(start, FindVariable(name));

    /// <summary>Takes the present values of any model.</summary>
    public static NamedModel Of(IModel model) =>
        model as NamedModel
            ?? new(Cell.Of(model ?? throw new ArgumentNullException(nameof(model))), null, StringComparer.Ordinal, null);

    /// <summary>The same model with another value of a parameter or an initial state.</summary>
    /// <exception cref="BadInputException">The model has no such name.</exception>
    public NamedModel With(string name, double value) => Changed(cell => Slot(cell, FindVariable(name)) = value);

    /// <summary>The same model with settings applied in order, as by an object initialiser.</summary>
    /// <exception cref="BadInputException">The model lacks a name, or a value does not suit it.</exception>
    public NamedModel With(params IEnumerable<Setting> settings) => Changed(cell =>
    {
        foreach (Setting setting in settings)
            Apply(setting, cell);
    });

    /// <summary>As <see cref="HeldTime.HeldAt"/>, keeping the names.</summary>
    public NamedModel HeldAt(double time) => Changed(cell => cell.Choice = ((IHeldModel)HeldTime.HeldAt(this, time)).Choice);

    /// <summary>The model's own spelling of a state's name. A refusal lists the states, after the place if one is given.</summary>
    /// <exception cref="BadInputException">The model has no such state.</exception>
    public string FindState(string name, string? place = null) => Find(name, Layout.States, "state", place);

    /// <summary>As <see cref="FindState"/>, for a parameter.</summary>
    public string FindParameter(string name, string? place = null) => Find(name, Layout.Parameters, "parameter", place);

    /// <summary>As <see cref="FindState"/>, for a parameter or a state.</summary>
    public string FindVariable(string name, string? place = null) =>
        Find(name, Layout.Parameters.Concat(Layout.States), "parameter or state", place);

    void IModel.ReadParameters(Span<double> constants) => Checked().Parameters.CopyTo(constants);

    void IModel.ReadStart(Span<double> point, Span<double> modes)
    {
        start.Point.AsSpan(0, Layout.Dimension).CopyTo(point);
        start.Modes.CopyTo(modes);
    }

    IAuxiliaries? IHasAuxiliaries.ReadAuxiliaries() =>
        Members is { Source.Quantities.Count: > 0 } ? new Quantities(Members, start) : null;

    internal string Find(string name, IEnumerable<string> known, string kind, string? place) =>
        known.FirstOrDefault(candidate => Comparer.Equals(candidate.TrimStart('@'), name.TrimStart('@')))
        ?? throw new BadInputException(
            $"{(place is null ? "" : place + ": ")}{Title} has no {kind} named '{name}'. It has {Words.List(known)}.");

    private static ref double Slot(Cell cell, string variable) =>
        ref Array.IndexOf(cell.Layout.Parameters, variable) is >= 0 and int parameter
        ? ref cell.Parameters[parameter]
        : ref cell.States[Array.IndexOf(cell.Layout.States, variable)];

    private static double ParseMode(ModeLayout mode, string text)
    {
        foreach (StringComparer comparer in new[] { StringComparer.Ordinal, StringComparer.OrdinalIgnoreCase })
        {
            if (Array.FindIndex(mode.Labels, label => comparer.Equals(label, text)) is >= 0 and int named)
                return mode.Values[named];
        }

        return Numbers.TryParse(text, out double number) && mode.Values.Contains(number)
            ? number
            : throw new BadInputException($"'{text}' is none of this mode's values, {Words.List(mode.Labels)}.");
    }

    /// <summary>A setting may still mend what a constructor left, so the values are checked only when they are used.</summary>
    private Cell Checked()
    {
        try
        {
            start.Validate();
            return start;
        }
        catch (ArgumentException notFinite) when (Members is not null)
        {
            throw Members.Fault(notFinite.Message);
        }
    }

    private NamedModel Changed(Action<Cell> change)
    {
        Cell cell = start.Copy();
        change(cell);
        return new NamedModel(cell, Path, Comparer, Members);
    }

    private void Apply(Setting setting, Cell cell)
    {
        string name = Find(setting.Name, Names, "parameter or state", setting.Place);
        try
        {
            if (Array.FindIndex(Layout.Modes, mode => mode.Name == name) is >= 0 and int index)
                cell.Modes[index] = ParseMode(Layout.Modes[index], setting.Value);
            else if (name == Members?.TimeName)
                cell.SetTime(Numbers.Parse(setting.Value));
            else
                Slot(cell, name) = Numbers.Parse(setting.Value);
        }
        catch (BadInputException bad)
        {
            throw new BadInputException($"{setting.Place}: {bad.Message}");
        }
    }
}
