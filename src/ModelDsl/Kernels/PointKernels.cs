using System.ComponentModel;
using ModelDsl.Events;
using ModelDsl.Stepping;

namespace ModelDsl.Kernels;

/// <summary>Evaluates a model's kernels at a given state, with the instance's parameters, modes and time. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class PointKernels
{
    /// <summary>The vector field.</summary>
    public static void VectorField(IModel model, ReadOnlySpan<double> state, Span<double> rates)
    {
        using var at = Workspace.Take(model, state);
        model.Kernel.Field(at.Cell.Point, at.Cell.Constants, Sized(rates, state.Length, nameof(rates)));
    }

    /// <summary>The Jacobian.</summary>
    public static void Jacobian(IModel model, ReadOnlySpan<double> state, Span<double> matrix)
    {
        using var at = Workspace.Take(model, state);
        model.Kernel.Jacobian(at.Cell.Point, at.Cell.Constants, Sized(matrix, state.Length * state.Length, nameof(matrix)));
    }

    /// <summary>The adjoint right-hand side.</summary>
    public static void Adjoint(IModel model, ReadOnlySpan<double> state, ReadOnlySpan<double> response, Span<double> rates)
    {
        using var at = Workspace.Take(model, state);
        CheckLength(response.Length, state.Length, nameof(response));

        // The copy lets the caller use one span for both.
        response.CopyTo(at.Response);
        model.Kernel.Adjoint(at.Cell.Point, at.Cell.Constants, at.Response, Sized(rates, state.Length, nameof(rates)));
    }

    /// <summary>The saltation matrix of a threshold.</summary>
    public static void Saltation(IModel model, ThresholdHandle threshold, ReadOnlySpan<double> state, Span<double> matrix)
    {
        using var at = Workspace.Take(model, state);
        at.Event.Cross(at.Cell, [model.Kernel.Layout.IndexOf(threshold)], Sized(matrix, state.Length * state.Length, nameof(matrix)));
    }

    private static Span<double> Sized(Span<double> span, int length, string name)
    {
        CheckLength(span.Length, length, name);
        return span;
    }

    private static void CheckLength(int actual, int expected, string name)
    {
        if (actual != expected)
            throw new ArgumentException($"Expected {expected} values, not {actual}.", name);
    }

    internal sealed class Workspace(ModelKernel kernel) : IDisposable
    {
        private readonly Transition transition = new(kernel);

        public Cell Cell { get; } = new(kernel);

        public double[] Response { get; } = new double[kernel.Layout.StateCount];

        public EventMap Event => field ??= new EventMap(kernel);

        public static Workspace Take(IModel model, ReadOnlySpan<double> state)
        {
            ModelKernel kernel = model.Kernel;
            CheckLength(state.Length, kernel.Layout.StateCount, nameof(state));
            Workspace taken = Interlocked.Exchange(ref kernel.Spare, null) ?? new Workspace(kernel);
            taken.Cell.Read(model);
            state.CopyTo(taken.Cell.Point);
            taken.transition.Start(taken.Cell);
            return taken;
        }

        public void Dispose() => Volatile.Write(ref kernel.Spare, this);
    }
}
