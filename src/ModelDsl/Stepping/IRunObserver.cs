namespace ModelDsl.Stepping;

/// <summary>What a run does beside moving: see <see cref="Integrator.Run"/>.</summary>
internal interface IRunObserver
{
    /// <summary>Reads a planned step, while the cell is still at its start.</summary>
    /// <param name="step">The step's polynomial.</param>
    /// <param name="length">How much of it lies before the run's end, in the step's own unit of time.</param>
    void OnStep(in DenseStep step, double length);

    /// <summary>Acts at the end of a whole step. To go on past an event, it must call <see cref="Integrator.TakeEvent"/>.</summary>
    /// <returns>Whether to go on.</returns>
    bool OnArrival();
}
