using System.Reflection;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.IO;

/// <summary>Evaluates a file's <see cref="ModelSource.Quantities"/>, by putting a spare instance of its class in the run's state.</summary>
internal sealed class Quantities : IAuxiliaries
{
    /// <summary>A 0/0 is approached from this far on either side, and has a limit if the two values are this close.</summary>
    private const double Offset = 1e-6, Agreement = 1e-3;

    private readonly IModel spare;
    private readonly FieldInfo[] states, modes;
    private readonly FieldInfo? time;
    private readonly PropertyInfo[] properties;

    public Quantities(ModelMembers members, Cell start)
    {
        spare = members.Construct();
        ModelLayout layout = spare.Kernel.Layout;
        foreach ((int i, string parameter) in layout.Parameters.Index())
            members.Field(parameter).SetValue(spare, start.Parameters[i]);
        states = Array.ConvertAll(layout.States, members.Field);
        modes = Array.ConvertAll(layout.Modes, mode => members.Field(mode.Name));
        time = members.Time is null ? null : members.Field(members.Time);
        properties = [.. members.Source.Quantities.Select(members.Property)];
        Names = members.Source.Quantities.Select(members.Source.NameOf);
    }

    public IEnumerable<string> Names { get; }

    public double[] At(ReadOnlySpan<double> states, double time, ReadOnlySpan<double> modes)
    {
        foreach ((int i, FieldInfo mode) in this.modes.Index())
            mode.SetValue(spare, mode.FieldType.IsEnum ? Enum.ToObject(mode.FieldType, (long)modes[i]) : modes[i] != 0);
        this.time?.SetValue(spare, time);
        Place(states, 0);
        double[] values = Array.ConvertAll(properties, Evaluate);
        for (int k = 0; k < values.Length; k++)
            values[k] = double.IsNaN(values[k]) ? Limit(properties[k], states) : values[k];
        return values;
    }

    private void Place(ReadOnlySpan<double> values, double offset)
    {
        for (int i = 0; i < states.Length; i++)
            states[i].SetValue(spare, values[i] == 0 ? 10 * offset : (1 + offset) * values[i]);
    }

    /// <summary>It is NaN where <see cref="Math.Sign(double)"/> throws for one.</summary>
    private double Evaluate(PropertyInfo property)
    {
        try
        {
            return (double)property.GetValue(spare)!;
        }
        catch (TargetInvocationException thrown) when (thrown.InnerException is ArithmeticException)
        {
            return double.NaN;
        }
    }

    /// <summary>A rate function at its 0/0, as the value that its two sides share; NaN if they share none.</summary>
    private double Limit(PropertyInfo property, ReadOnlySpan<double> values)
    {
        Place(values, Offset);
        double above = Evaluate(property);
        Place(values, -Offset);
        double below = Evaluate(property);
        return Math.Abs(above - below) <= Agreement * Math.Abs(above) ? (above + below) / 2 : double.NaN;
    }
}
