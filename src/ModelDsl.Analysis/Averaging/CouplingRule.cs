using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>How one cell acts on another: a coupling that the model declares, or a common one that any model can take.</summary>
public sealed class CouplingRule
{
    private readonly Func<ModelKernel, Func<int, bool>, BoundCoupling> bind;

    private CouplingRule(string name, Func<ModelKernel, Func<int, bool>, BoundCoupling> bind) => (Name, this.bind) = (name, bind);

    /// <summary>The coupling's name, or a short description of it.</summary>
    public string Name { get; }

    /// <summary>The model's <c>[Coupling]</c> and <c>[Pulse]</c> methods of this name.</summary>
    public static CouplingRule Named(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return new(name, (kernel, _) => new DeclaredCoupling(kernel, Names.Coupling(kernel.Layout, name)));
    }

    /// <summary>Adds the sender's value of a state, less the receiver's, to that state's rate.</summary>
    public static CouplingRule Diffusive(string state) =>
        new($"diffusive {state}", (kernel, _) => new DiffusiveCoupling(kernel.Layout.StateCount, Names.State(kernel.Layout, state)));

    /// <summary>Adds the strength to a state when the sender fires.</summary>
    /// <remarks>The sender fires at its first threshold that has a reset; with none, at its first threshold; with none, at phase 0.</remarks>
    public static CouplingRule Kick(string state) =>
        new($"kick {state}", (kernel, fires) => new KickCoupling(kernel.Layout, Names.State(kernel.Layout, state), fires));

    /// <summary>Adds the sender's gate times (reversal − the receiver's voltage) to the voltage's rate.</summary>
    public static CouplingRule Synapse(string gate, string voltage, double reversal) => double.IsFinite(reversal)
        ? Synapse(gate, voltage, Failure.Number(reversal), _ => (reversal, -1))
        : throw new ArgumentOutOfRangeException(nameof(reversal), reversal, "The reversal potential must be a finite number.");

    /// <summary>The same synapse, with the reversal potential in the receiver's parameter of this name.</summary>
    public static CouplingRule Synapse(string gate, string voltage, string reversal) =>
        Synapse(gate, voltage, reversal, layout => (0, Names.Parameter(layout, reversal)));

    /// <summary>The coupling's name.</summary>
    public override string ToString() => Name;

    /// <summary>Resolves the names for a model. A kick may be sent at any threshold that fires; by default all do.</summary>
    /// <exception cref="ArgumentException">The model lacks a name; the message lists those it has.</exception>
    internal BoundCoupling Bind(ModelKernel kernel, Func<int, bool>? fires = null) => bind(kernel, fires ?? (_ => true));

    private static CouplingRule Synapse(string gate, string voltage, string label, Func<ModelLayout, (double Value, int Parameter)> reversal) =>
        new($"synapse {gate},{voltage},{label}", (kernel, _) =>
            new SynapticCoupling(kernel.Layout.StateCount, Names.State(kernel.Layout, gate), Names.State(kernel.Layout, voltage), reversal(kernel.Layout)));
}
