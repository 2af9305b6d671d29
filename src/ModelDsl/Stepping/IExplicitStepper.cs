namespace ModelDsl.Stepping;

/// <summary>Takes the Taylor method's place for a kernel that has no series, such as a network's.</summary>
internal interface IExplicitStepper
{
    /// <summary>Leaves the polynomial of a step from the cell's point in <paramref name="step"/>, and notes in the cell's memory if it has turned stiff.</summary>
    /// <exception cref="DynamicsException">No step can be taken.</exception>
    void Take(Cell cell, double longest, ref DenseStep step);
}
