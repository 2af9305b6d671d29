using ModelDsl.Kernels;

namespace ModelDsl.Analysis;

/// <summary>Chooses the regime of a model whose equations read the time.</summary>
public static class HeldTime
{
    /// <summary>The model for an analysis that runs it to a time, and then finds the cycle of its equations as they stand there.</summary>
    /// <remarks>Without this, the cycle is that of a protocol's last regime, and a model that is forced for ever has none.</remarks>
    /// <param name="model">The model. It is read when the result is used, and is not changed.</param>
    /// <param name="time">The time to hold.</param>
    public static IModel HeldAt(this IModel model, double time)
    {
        ArgumentNullException.ThrowIfNull(model);
        Arguments.Finite(time, nameof(time));
        return new Held(model, new RegimeChoice(time, null));
    }

    private sealed class Held(IModel model, RegimeChoice choice) : IHeldModel
    {
        public RegimeChoice Choice => choice;

        public ModelKernel Kernel => model.Kernel;

        public void ReadParameters(Span<double> constants) => model.ReadParameters(constants);

        public void ReadStart(Span<double> point, Span<double> modes) => model.ReadStart(point, modes);
    }
}
