using System.Runtime.CompilerServices;
using ModelDsl.Numerics;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Runs a continuously coupled network as one system. A step, and so an event, costs in proportion to its cells and connections.</summary>
/// <remarks>The spikes are the firings of a threshold, or peaks if that is <see cref="BoundCoupling.AtPhaseZero"/>.</remarks>
internal sealed class JointSimulation(NetworkKernel kernel, Cell network, double tolerance, int threshold, SpikeLog log)
    : IRunObserver
{
    private readonly NetworkLayout places = kernel.Places;
    private readonly Integrator integrator = new(network, new(kernel.Layout, tolerance, IntegrationMethod.Automatic));
    private readonly bool[] rising = new bool[kernel.Places.Cells];

    private int StepWork => (int)Math.Min(int.MaxValue, 16 * (places.Cells + places.Topology.ConnectionCount));

    /// <returns>Each cell's states at the end.</returns>
    public double[][] Run(double end)
    {
        integrator.Transition.Start(network);
        integrator.Run(end, this);
        integrator.StopAt(end);
        return [.. network.States.ToArray().Chunk(places.States)];
    }

    void IRunObserver.OnStep(in DenseStep step, double length)
    {
        if (threshold == BoundCoupling.AtPhaseZero)
            LogPeaks(step, length);
    }

    bool IRunObserver.OnArrival()
    {
        ReadOnlySpan<int> fired = integrator.TakeEvent();
        foreach (int guard in fired)
        {
            if (guard % places.Thresholds == threshold)
                log.Spike(guard / places.Thresholds, network.Clock.Time);
        }

        if (places.MarksPeaks && double.IsFinite(kernel.PeakHeight))
            MutePeaks(fired);
        log.Tick(network.Clock.Time, StepWork);
        return true;
    }

    /// <summary>A kick may make a cell that has just peaked peak again, so it sends nothing more until it has come down.</summary>
    private void MutePeaks(ReadOnlySpan<int> fired)
    {
        foreach (int guard in fired)
        {
            if (guard % places.Thresholds == places.OwnThresholds)
                network.Constants[places.MuteSlot(guard / places.Thresholds)] = 1;
        }

        for (int cell = 0; cell < places.Cells; cell++)
        {
            if (network.Point[cell * places.States] <= kernel.PeakHeight)
                network.Constants[places.MuteSlot(cell)] = 0;
        }
    }

    [MethodImpl(Hot.Kernel)]
    private void LogPeaks(in DenseStep step, double length)
    {
        Span<double> values = stackalloc double[step.Degree + 1], slope = stackalloc double[step.Degree];
        for (int cell = 0; cell < places.Cells; cell++)
        {
            step.CopyRow(cell * places.States, values);
            log.Cover(cell, network.Clock.Time, values[0]);

            // A peak may also lie on a corner between two steps.
            var turns = new PolynomialTurns(values, slope);
            if (rising[cell] && !turns.Rises)
                log.Peak(cell, network.Clock.Time, values[0]);
            while (turns.MoveNext())
            {
                double time = network.Clock.Time + turns.At * step.Duration;
                double value = Polynomial.At(values, turns.At);
                if (!turns.Rises && turns.At * step.Length <= length)
                    log.Peak(cell, time, value);
                log.Cover(cell, time, value);
            }

            rising[cell] = turns.Rises;
        }
    }
}
