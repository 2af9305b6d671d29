namespace ModelDsl.Stepping;

/// <summary>A method of integration. Each leaves a polynomial in the <see cref="StepPlan"/> that it was made with.</summary>
internal interface IStepper
{
    /// <summary>Plans a step from the cell's point to its first event, and notes in the cell's memory if it is stiff.</summary>
    /// <param name="cell">The cell, which is not moved.</param>
    /// <param name="continues">Whether the plan still holds this method's last step, which ended at the cell's point.</param>
    /// <returns>False if the implicit method is to try instead.</returns>
    /// <exception cref="DynamicsException">No step can be taken.</exception>
    bool Plan(Cell cell, bool continues);
}
