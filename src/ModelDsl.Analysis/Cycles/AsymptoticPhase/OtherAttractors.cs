using ModelDsl.Ensembles;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Tells where a cell has gone that does not come back to its cycle, and remembers the other attractors that it meets.</summary>
internal sealed class OtherAttractors(LimitCycle cycle, CycleProjection home)
{
    /// <summary>A cell this near to a stable cycle is taken to be caught by it.</summary>
    private const double Caught = 1e-4;

    private readonly List<CycleProjection> others = [];
    private bool hasMetChaos;

    /// <summary>The fate of a cell that is at rest or on a cycle already met; otherwise null.</summary>
    public PulseFate? Recognise(Cell cell)
    {
        if (new Rest(cell.Kernel, 1e-10).Holds(cell))
            return PulseFate.Silenced;
        lock (others)
            return others.Exists(other => other.Nearest(cell).Distance < Caught) ? PulseFate.OtherAttractor : null;
    }

    /// <summary>Follows a cell to its attractor; null if that is its own cycle.</summary>
    public PulseFate? Search(Cell cell, CancellationToken cancellation)
    {
        if (Recognise(cell) is { } fate)
            return fate;

        // A search that finds no period uses its whole budget, so it is not made again for every phase.
        if (hasMetChaos)
            return home.Nearest(cell).Distance < Caught ? null : PulseFate.OtherAttractor;
        try
        {
            var found = LimitCycle.Find(cell, cycle.Tolerance, cancellation: cancellation);
            if (Math.Abs(found.Period / cycle.Period - 1) < Caught && home.Nearest(found.Orbit.Anchor()).Distance < Caught)
                return null;
            lock (others)
                others.Add(new CycleProjection(found));
            return PulseFate.OtherAttractor;
        }
        catch (DynamicsException verdict)
        {
            hasMetChaos |= verdict.Status == DynamicsStatus.Aperiodic;
            return Of(verdict.Status);
        }
    }

    public static PulseFate Of(DynamicsStatus status) => status switch
    {
        DynamicsStatus.Equilibrium => PulseFate.Silenced,
        DynamicsStatus.Aperiodic => PulseFate.OtherAttractor,
        DynamicsStatus.Diverged => PulseFate.Diverged,
        _ => PulseFate.Failed,
    };
}
