using System.Globalization;
using ModelDsl.Kernels;

namespace ModelDsl.Analysis;

/// <summary>Where a network that is stepped as one system keeps the numbers of its cells and connections.</summary>
/// <remarks>
/// States, parameters, modes and thresholds are listed cell by cell, and named as in <c>v[0]</c>; the strength is parameter 0.
/// The cells' switches follow the thresholds, and the connections' switches those. The constants end with a whole block for
/// each cell, laid out as its own kernel wants it, and then the sides of each connection's switches.
/// </remarks>
internal sealed class NetworkLayout
{
    public const int StrengthSlot = 0;

    private readonly ModelLayout model;
    private readonly CouplingLayout coupling;
    private readonly int firstMute, firstBlock, firstSide;

    public NetworkLayout(ModelLayout model, CouplingLayout coupling, Topology topology)
    {
        (this.model, this.coupling, Topology, Cells, States) = (model, coupling, topology, topology.Cells, model.StateCount);
        (OwnThresholds, Switches, Sides) = (model.ThresholdCount, model.Guards.Length - model.ThresholdCount, coupling.SideCount);
        MarksPeaks = coupling.Pulses.Any(pulse => pulse.Threshold == BoundCoupling.AtPhaseZero);
        Thresholds = OwnThresholds + (MarksPeaks ? 1 : 0);
        firstMute = 1 + Cells * (model.ParameterCount + model.Modes.Length);
        firstBlock = firstMute + (MarksPeaks ? Cells : 0);
        firstSide = firstBlock + Cells * model.Constants;
    }

    public Topology Topology { get; }

    public int Cells { get; }

    /// <summary>One cell's states.</summary>
    public int States { get; }

    /// <summary>The thresholds that the model declares.</summary>
    public int OwnThresholds { get; }

    /// <summary>Whether each cell has one more threshold, at the peaks of its first state, since a kick has no other to be sent at.</summary>
    public bool MarksPeaks { get; }

    /// <summary>One cell's thresholds.</summary>
    public int Thresholds { get; }

    /// <summary>One cell's switches.</summary>
    public int Switches { get; }

    /// <summary>One connection's sides.</summary>
    public int Sides { get; }

    public int FirstConnectionGuard => Cells * (Thresholds + Switches);

    /// <summary>The slot of a cell's parameter or read-only field among the network's constants.</summary>
    public int ParameterSlot(int cell, int parameter) => parameter < model.Parameters.Length
        ? 1 + cell * model.Parameters.Length + parameter
        : 1 + Cells * model.Parameters.Length + cell * model.ReadOnlyFields + (parameter - model.Parameters.Length);

    public int ModeSlot(int cell) => 1 + Cells * model.ParameterCount + cell * model.Modes.Length;

    /// <summary>If <see cref="MarksPeaks"/>: the slot that is 1 while a cell's peaks send nothing, and otherwise 0.</summary>
    public int MuteSlot(int cell) => firstMute + cell;

    public int BlockSlot(int cell) => firstBlock + cell * model.Constants;

    public int SideSlot(int connection) => firstSide + connection * Sides;

    /// <summary>The network's number for one of a cell's guards.</summary>
    public int Guard(int cell, int guard) => guard < OwnThresholds ? cell * Thresholds + guard : Cells * Thresholds + cell * Switches + (guard - OwnThresholds);

    /// <summary>The number, among a cell's thresholds, of the one that sends a pulse.</summary>
    public int Sender(PulseLayout pulse) => pulse.Threshold == BoundCoupling.AtPhaseZero ? OwnThresholds : pulse.Threshold;

    public ModelLayout Describe()
    {
        List<(string Name, GuardLayout Like, int Slot, bool IsLinear, bool Sends)> guards = [.. Guards()];
        int dimension = Cells * States + (model.HasTime ? 1 : 0);
        int controlled = dimension + guards.Count(guard => !guard.IsLinear);
        (int nextControlled, int nextLinear) = (dimension, controlled);
        return new ModelLayout
        {
            Name = $"the network of {Cells} {model.Name} cell{(Cells == 1 ? "" : "s")}",
            States = ForEachCell(model.States),
            Parameters = ["strength", .. ForEachCell(model.Parameters)],
            ReadOnlyFields = Cells * model.ReadOnlyFields,
            Modes = [.. Enumerable.Range(0, Cells).SelectMany(cell => model.Modes.Select(mode => new ModeLayout(Name(mode.Name, cell), mode.Labels, mode.Values)))],
            HasTime = model.HasTime,
            IsForced = model.IsForced || coupling.UsesTime,
            MayRegrow = [.. Enumerable.Range(0, Cells).SelectMany(cell => model.MayRegrow.Select(state => cell * States + state))],
            SendsPulses = coupling.Pulses.Length > 0,
            Guards =
            [
                .. guards.Select(guard => new GuardLayout(
                    guard.Name, guard.Like.Kind, guard.IsLinear ? nextLinear++ : nextControlled++, guard.Slot, guard.Like.Crossing, guard.Like.Resets || guard.Sends)),
            ],
            Constants = firstSide + (Sides == 0 ? 0 : checked((int)Topology.ConnectionCount * Sides)),
            Series = new SeriesLayout(controlled, dimension + guards.Count, controlled + 2, (int)Math.Min(1e8, 4.0 * Cells * model.Series.LinearCost), 0),
        };
    }

    private static string Name(string name, int cell) => string.Create(CultureInfo.InvariantCulture, $"{name}[{cell}]");

    private string[] ForEachCell(string[] names) => [.. Enumerable.Range(0, Cells).SelectMany(cell => names.Select(name => Name(name, cell)))];

    private IEnumerable<(string, GuardLayout, int, bool, bool)> Guards()
    {
        var peak = new GuardLayout($"peak of {model.States[0]}", GuardKind.Threshold, 0, crossing: Crossing.Falling);
        bool IsLinear(GuardLayout guard) => guard.Row >= model.Series.Controlled;
        for (int cell = 0; cell < Cells; cell++)
        {
            for (int j = 0; j < Thresholds; j++)
            {
                GuardLayout guard = j < OwnThresholds ? model.Guards[j] : peak;
                yield return (Name(guard.Name, cell), guard, -1, IsLinear(guard), coupling.Pulses.Any(pulse => Sender(pulse) == j));
            }
        }

        for (int cell = 0; cell < Cells; cell++)
        {
            foreach (GuardLayout guard in model.Guards.Skip(OwnThresholds))
                yield return (Name(guard.Name, cell), guard, BlockSlot(cell) + guard.Slot, IsLinear(guard), false);
        }

        int number = 0;
        foreach (Connection connection in Sides > 0 ? Topology.Connections : [])
        {
            foreach (GuardLayout guard in coupling.Switches)
                yield return (Name(Name(guard.Name, connection.From), connection.To), guard, SideSlot(number) + guard.Slot, false, false);
            number++;
        }
    }
}
