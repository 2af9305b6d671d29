namespace ModelDsl.Analysis;

/// <summary>How an event moves when the cell is displaced along its slowest mode.</summary>
/// <param name="Phase">Where it lies, in (0, 1].</param>
/// <param name="Delay">τ = −∇g·q / ∇g·F: the time by which it comes later, per unit of ψ.</param>
/// <param name="Blur">The share of the cycle before it that the phase cannot resolve, as at the end of a blow-up.</param>
/// <param name="Event">The event.</param>
internal readonly record struct EventDelay(double Phase, double Delay, double Blur, OrbitEvent Event)
{
    /// <summary>In a smaller share of the cycle, a phase keeps too few digits to follow the curves.</summary>
    public const double Brief = 1e-9;

    /// <summary>A phase this far from an event is safely on one side of it.</summary>
    public const double Rounding = 1e-14;

    public static EventDelay[] Of(Orbit orbit, List<Slice> slices, Solution q)
    {
        var delays = new List<EventDelay>();
        double blur = 0;
        for (int k = 0; k < slices.Count; k++)
        {
            int step = slices[k].Step;
            double width = slices[k].Duration / orbit.Duration;
            blur = width < Brief ? blur + width : 0;
            if (orbit.Steps[step].Event is not { } crossing || (k + 1 < slices.Count && slices[k + 1].Step == step))
                continue;

            double delay = crossing.Delay(Vectors.Times(q.At(k, 1), orbit.Scales));
            double phase = k + 1 < slices.Count ? slices[k + 1].Start.Phase : 1;
            delays.Add(new(phase, delay, blur + Rounding, crossing));
        }

        return [.. delays];
    }
}
