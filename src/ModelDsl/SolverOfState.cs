using System.ComponentModel;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl;

/// <summary>A solver whose state has the model's own names.</summary>
/// <typeparam name="TState">The model's generated <c>StateVector</c>.</typeparam>
public sealed class Solver<TState> : Solver
    where TState : struct, IStateVector<TState>
{
    private readonly double[] states, modes;

    /// <summary>Use the model's generated <c>CreateSolver</c>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Solver(IModel model, double tolerance, IntegrationMethod method)
        : base(model, Cell.Of(model), tolerance, method)
    {
        states = new double[Values.Length];
        modes = new double[Modes.Length];
    }

    /// <summary>The present states and modes. Setting them is a kick: if it carries the cell over a threshold, that fires at once.</summary>
    public TState State
    {
        get => TState.From(Values, Modes);
        set
        {
            // The instance may be of a derived model, with further states that this type does not name.
            Values.CopyTo(states);
            Modes.CopyTo(modes);
            value.CopyTo(states, modes);
            if (!Array.TrueForAll(states, double.IsFinite))
                throw new ArgumentException("Every state must be a finite number.", nameof(value));
            Cell cell = BeginChange();
            states.CopyTo(cell.States);
            modes.CopyTo(cell.Modes);
            EndChange();
        }
    }
}
