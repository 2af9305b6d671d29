using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Refuses a coupling that touches what a cycle's <see cref="Regime"/> has set aside.</summary>
internal static class LevelCheck
{
    private const int Samples = 16;

    /// <summary>A push keeps a sum if it cancels to this part of its terms.</summary>
    private const double Exact = 1e-9;

    /// <exception cref="DynamicsException">The coupling changes a conserved sum, or reads an ignored state.</exception>
    public static void Admit(LimitCycle cycle, BoundCoupling coupling)
    {
        if (Regime.Of(cycle.Orbit.Kernel) is not { } regime)
            return;
        DynamicsException Refusal(string cause) =>
            new(DynamicsStatus.Failed, 0, $"Coupling '{coupling.Layout.Name}' {cause} Simulate the network instead.");

        if (coupling.Layout.Sources.Intersect(regime.Ignored).FirstOrDefault(-1) is >= 0 and int read)
            throw Refusal($"reads '{cycle.Layout.States[read]}', which never repeats, so it has no average over the cycle.");
        List<double[]> pushes = [.. Pushes(cycle, coupling)];
        bool Changes(ConservedSum sum) =>
            pushes.Exists(push => Math.Abs(Dense.Dot(sum.Weights, push)) > Exact * Vectors.DotSize(sum.Weights, push));
        if (regime.Sums.FirstOrDefault(Changes) is { } changed)
            throw Refusal($"changes {Regime.Describe(changed, cycle.Layout)}, which the cell alone keeps, and so moves it to another cycle for good.");
    }

    /// <summary>What the coupling adds to the states or their rates, at some pairs of phases.</summary>
    private static IEnumerable<double[]> Pushes(LimitCycle cycle, BoundCoupling coupling)
    {
        (CouplingLayout layout, int n) = (coupling.Layout, cycle.Layout.StateCount);
        for (int k = 0; k < Samples; k++)
        {
            (Cell receiver, Cell sender) = (cycle.CellAt((k + 0.5) / Samples), cycle.CellAt(0.618 * k));
            double[] terms = new double[layout.Targets.Length + layout.Guards], push = new double[n];
            coupling.Terms(receiver.Point, receiver.Constants, sender.Point, sender.Constants, terms);
            for (int t = 0; t < layout.Targets.Length; t++)
                push[layout.Targets[t]] += terms[t];
            yield return push;
            foreach (PulseLayout pulse in layout.Pulses)
            {
                double[] kick = new double[n + pulse.Guards];
                coupling.Kick(pulse, receiver.Point, receiver.Constants, kick);
                yield return kick[..n];
            }
        }
    }
}
