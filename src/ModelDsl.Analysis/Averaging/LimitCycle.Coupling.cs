namespace ModelDsl.Analysis;

public sealed partial class LimitCycle
{
    /// <summary>Binds a coupling to the cycle's model.</summary>
    /// <exception cref="DynamicsException">
    /// The coupling moves the cell off its level of a conserved sum, or reads an ignored state.
    /// </exception>
    internal BoundCoupling Bind(CouplingRule rule)
    {
        BoundCoupling bound = rule.Bind(Orbit.Kernel, threshold => Events.Any(crossing => crossing.Guard == threshold));
        LevelCheck.Admit(this, bound);
        return bound;
    }
}
