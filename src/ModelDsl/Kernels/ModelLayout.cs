using System.ComponentModel;

namespace ModelDsl.Kernels;

/// <summary>Where a model keeps its numbers. For generated code only.</summary>
/// <remarks>
/// A point holds the states, the time if the equations use it, then the value of each guard.
/// The constants hold the parameters, the modes, the side of each switch, then whatever depends on those alone.
/// Guards are numbered thresholds first, then switches.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ModelLayout
{
    private string name = "";
    private string[] states = [], parameters = [];
    private GuardLayout[] guards = [];
    private SeriesLayout series = new(0, 0, 0, 0, 0);
    private bool isForced;

    /// <summary>The class's name.</summary>
    public string Name { get => name; init => name = value; }

    /// <summary>The states' names.</summary>
    public string[] States { get => states; init => states = value; }

    /// <summary>The parameters' names.</summary>
    public string[] Parameters { get => parameters; init => parameters = value; }

    /// <summary>How many read-only fields follow the parameters.</summary>
    public int ReadOnlyFields { get; init; }

    /// <summary>The modes.</summary>
    public ModeLayout[] Modes { get; init; } = [];

    /// <summary>Whether the class declares a time.</summary>
    public bool HasTime { get; init; }

    /// <summary>Whether a rate, threshold or reset reads the time.</summary>
    public bool IsForced { get => isForced; init => isForced = value; }

    /// <summary>The states that may fall far below their usual size and grow back by themselves, and so must keep their digits.</summary>
    public int[] MayRegrow { get; init; } = [];

    /// <summary>Whether a rate or guard may raise a moving quantity to a power high enough to make a narrow pulse.</summary>
    public bool HasHighPowers { get; init; }

    /// <summary>The thresholds, then the switches.</summary>
    public GuardLayout[] Guards { get => guards; init => guards = value; }

    /// <summary>The couplings.</summary>
    public CouplingLayout[] Couplings { get; init; } = [];

    /// <summary>The length of the constants.</summary>
    public int Constants { get; init; }

    /// <summary>The shape of the Taylor kernels.</summary>
    public SeriesLayout Series { get => series; init => series = value; }

    /// <summary>Whether this is a network whose thresholds send pulses. Those of threshold j are its reset number <see cref="ThresholdCount"/> + j.</summary>
    internal bool SendsPulses { get; init; }

    internal int StateCount => States.Length;

    internal int Dimension => States.Length + (HasTime ? 1 : 0);

    internal int PointLength => Dimension + Guards.Length;

    internal int ParameterCount => Parameters.Length + ReadOnlyFields;

    internal int ThresholdCount => Guards.Count(guard => guard.Kind == GuardKind.Threshold);

    /// <summary>A copy with the names that a file in another language gives the variables and the switches.</summary>
    internal ModelLayout Renamed(Func<string, string> variable, Func<string, string> switchName)
    {
        var copy = (ModelLayout)MemberwiseClone();
        copy.states = Array.ConvertAll(states, variable.Invoke);
        copy.parameters = Array.ConvertAll(parameters, variable.Invoke);
        copy.guards = Array.ConvertAll(guards, guard => guard.Kind == GuardKind.Threshold ? guard : guard.Named(switchName(guard.Name)));
        return copy;
    }

    /// <summary>A copy for the model with its time held. Its seed has room for the model's own as well.</summary>
    internal ModelLayout Held()
    {
        var copy = (ModelLayout)MemberwiseClone();
        copy.isForced = false;
        copy.series = new(series.Controlled, series.Width, 2 * series.Seeds, series.LinearCost, series.Convolutions);
        return copy;
    }

    internal void CheckParameters(ReadOnlySpan<double> values) => CheckFinite("Parameter", Parameters, values);

    internal void CheckFinite(string kind, string[] names, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < names.Length; i++)
        {
            if (!double.IsFinite(values[i]))
                throw new ArgumentException($"{kind} '{names[i]}' of {Name} is {Stepping.Failure.Number(values[i])}; it must be a finite number.");
        }
    }

    internal int IndexOf(ThresholdHandle threshold)
    {
        for (int j = 0; j < Guards.Length; j++)
        {
            if (Guards[j].Kind == GuardKind.Threshold && Guards[j].Name == threshold.Name)
                return j;
        }

        throw new ArgumentException($"{Name} has no threshold named '{threshold.Name}'.", nameof(threshold));
    }
}

/// <summary>A mode, with the names and numbers of its values.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ModeLayout(string name, string[] labels, double[] values)
{
    internal string Name { get; } = name;

    internal string[] Labels { get; } = labels;

    internal double[] Values { get; } = values;

    /// <summary>A value as a bool, or as the name of an enum's member.</summary>
    internal object Read(double value) => Labels is ["false", "true"] ? value != 0
        : Array.IndexOf(Values, value) is >= 0 and int known ? Labels[known] : Stepping.Failure.Number(value);
}

/// <summary>What happens when a guard crosses zero.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum GuardKind
{
    /// <summary>A threshold fires.</summary>
    Threshold,

    /// <summary>A comparison changes sides.</summary>
    Comparison,

    /// <summary>A floor steps down; its other guard is the next one.</summary>
    FloorDown,

    /// <summary>A floor steps up.</summary>
    FloorUp,
}

/// <summary>A guard: its place in a point, and for a switch the constant that holds its side.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class GuardLayout(string name, GuardKind kind, int row, int slot = -1, Crossing crossing = Crossing.Either, bool resets = false, bool firesOnReset = false)
{
    internal string Name { get; } = name;

    internal GuardKind Kind { get; } = kind;

    internal int Row { get; } = row;

    internal int Slot { get; } = slot;

    internal bool Resets { get; } = resets;

    internal Crossing Crossing { get; } = crossing;

    internal bool FiresOnReset { get; } = firesOnReset;

    /// <summary>The side, −1 or 1, that it may leave without an event; 0 if there is none.</summary>
    internal double SilentSide { get; } = crossing switch { Crossing.Rising => 1, Crossing.Falling => -1, _ => 0 };

    internal GuardLayout Named(string other) => new(other, Kind, Row, Slot, Crossing, Resets, FiresOnReset);
}

/// <summary>A coupling: the states it drives, the sender's states it reads, its comparisons, its pulses, and its switches with their places among a connection's sides.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class CouplingLayout(
    string name, int[] targets, int[] sources, bool isAffineInSender, bool usesTime, int guards, PulseLayout[] pulses,
    GuardLayout[]? switches = null, bool readsSenderParameters = false)
{
    internal string Name { get; } = name;

    internal int[] Targets { get; } = targets;

    internal int[] Sources { get; } = sources;

    internal bool IsAffineInSender { get; } = isAffineInSender;

    internal bool UsesTime { get; } = usesTime;

    internal int Guards { get; } = guards;

    internal PulseLayout[] Pulses { get; } = pulses;

    internal GuardLayout[] Switches { get; } = switches ?? [];

    internal int SideCount => Switches.Length == 0 ? 0 : Switches[^1].Slot + 1;

    internal bool ReadsSenderParameters { get; } = readsSenderParameters;
}

/// <summary>A pulse: its number among the model's pulses, the threshold that sends it, and its count of comparisons.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PulseLayout(int index, int threshold, int guards)
{
    internal int Index { get; } = index;

    internal int Threshold { get; } = threshold;

    internal int Guards { get; } = guards;
}

/// <summary>The sizes and the cost of the Taylor kernels.</summary>
/// <param name="controlled">How many leading rows of a point are under error control: all but the linear guards.</param>
/// <param name="width">How many series the table holds at each order; it begins with the rows of a point.</param>
/// <param name="seeds">The length of a seed: the controlled rows' rates, the pace, the clearance, then the kernel's own.</param>
/// <param name="linearCost">Operations at each order, outside convolutions.</param>
/// <param name="convolutions">Convolutions at each order; a square counts as half.</param>
/// <param name="lanes">The lanes of each vector form that was generated.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SeriesLayout(int controlled, int width, int seeds, int linearCost, double convolutions, params int[] lanes)
{
    internal int Controlled { get; } = controlled;

    internal int Width { get; } = width;

    internal int Seeds { get; } = seeds;

    internal int LinearCost { get; } = linearCost;

    internal double Convolutions { get; } = convolutions;

    internal int[] Lanes { get; } = lanes;
}
