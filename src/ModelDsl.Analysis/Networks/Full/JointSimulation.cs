using System.Runtime.CompilerServices;
using ModelDsl.Numerics;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Runs a continuously coupled network as one system. A step, and so an event, costs in proportion to its cells and connections.</summary>
internal sealed class JointSimulation
{
    private readonly NetworkLayout places;
    private readonly Cell network;
    private readonly Integrator integrator;
    private readonly bool[] rising;
    private readonly double peakHeight;

    public JointSimulation(NetworkKernel kernel, Cell[] cells, double strength, double tolerance)
    {
        (places, peakHeight, network, rising) = (kernel.Places, kernel.PeakHeight, kernel.Join(strength, cells), new bool[cells.Length]);
        integrator = new Integrator(network, new StepControl(kernel.Layout, tolerance, IntegrationMethod.Automatic));
        integrator.Transition.Start(network);
    }

    /// <returns>Each cell's states at the end.</returns>
    public double[][] Run(double end, int threshold, SpikeLog log)
    {
        for (int work = (int)Math.Min(int.MaxValue, 16 * (places.Cells + places.Topology.ConnectionCount)); ; log.Tick(network.Clock.Time, work))
        {
            integrator.Plan();
            double remaining = network.Clock.Until(end);
            if (threshold == BoundCoupling.AtPhaseZero)
                LogPeaks(integrator.Step, end, log);
            if (integrator.Step.Duration > remaining)
                break;
            ReadOnlySpan<int> fired = integrator.Commit();
            foreach (int guard in fired)
            {
                if (guard % places.Thresholds == threshold)
                    log.Spike(guard / places.Thresholds, network.Clock.Time);
            }

            if (places.MarksPeaks && double.IsFinite(peakHeight))
                MutePeaks(fired);
        }

        integrator.StopAt(end);
        return [.. network.States.ToArray().Chunk(places.States)];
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
            if (network.Point[cell * places.States] <= peakHeight)
                network.Constants[places.MuteSlot(cell)] = 0;
        }
    }

    [MethodImpl(Hot.Kernel)]
    private void LogPeaks(in DenseStep step, double end, SpikeLog log)
    {
        Span<double> values = stackalloc double[step.Degree + 1], slope = stackalloc double[step.Degree];
        for (int cell = 0; cell < places.Cells; cell++)
        {
            step.CopyRow(cell * places.States, values);
            log.Cover(cell, network.Clock.Time, values[0]);
            for (int k = 0; k < slope.Length; k++)
                slope[k] = (k + 1) * values[k + 1];

            // A peak may also lie on a corner between two steps.
            bool rises = slope[0] > 0;
            if (rising[cell] && !rises)
                log.Peak(cell, network.Clock.Time, values[0]);
            Dense.Scale(slope, rises ? 1 : -1);
            for (double s = 0, turns = 0; turns < slope.Length && (s = Polynomial.FirstExit(slope, s)) <= 1; turns++, rises = !rises)
            {
                (double time, double value) = (network.Clock.Time + s * step.Duration, Polynomial.At(values, s));
                if (rises && time <= end)
                    log.Peak(cell, time, value);
                log.Cover(cell, time, value);
                Dense.Scale(slope, -1);
            }

            rising[cell] = rises;
        }
    }
}
