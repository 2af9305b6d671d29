using System.Runtime.CompilerServices;
using ModelDsl.Events;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Runs a network that is coupled by pulses alone. Each cell takes its own steps, so a spike costs in proportion to its targets.</summary>
internal sealed class PulseSimulation(
    Cell[] starts, BoundCoupling coupling, Topology topology, double strength, double tolerance)
{
    private readonly PlannedCell[] cells = Array.ConvertAll(starts, start => new PlannedCell(start.Copy()));
    private readonly ModelKernel kernel = starts[0].Kernel;
    private readonly Integrator integrator =
        new(starts[0].Copy(), new StepControl(starts[0].Layout, tolerance, IntegrationMethod.Automatic));
    private readonly DueCells due = new(starts.Length);

    /// <summary>The firings whose pulses have yet to be sent.</summary>
    private readonly List<(int Cell, int Threshold)> fired = [];

    /// <summary>The cells that pulses have reached in this round, and at this instant.</summary>
    private readonly List<int> inRound = [], inInstant = [];
    private long round, instant;

    /// <returns>Each cell's states at the end.</returns>
    [MethodImpl(Hot.Kernel)]
    public double[][] Run(double end, int threshold, SpikeLog log)
    {
        for (int i = 0; i < cells.Length; i++)
        {
            integrator.Transition.Start(cells[i].Cell);
            Plan(i);
        }

        for (double now; (now = due.First.Time) <= end;)
        {
            // Times that agree to rounding are one instant.
            for (double last = now + 4e-16 * Math.Abs(now); due.First.Time <= last; log.Tick(now, 1))
                Plan(due.First.Cell, isDue: true);
            for (instant++; fired.Count > 0;)
                Send(now, threshold, log);
            foreach (int cell in inInstant)
                Plan(cell);
            inInstant.Clear();
        }

        Array.ForEach(cells, cell => cell.StopAt(end));
        return Array.ConvertAll(cells, cell => cell.Cell.States.ToArray());
    }

    private static DynamicsException InCell(int cell, DynamicsException failure) => new(failure.Status, failure.Time, $"In cell {cell}: {failure.Message}");

    /// <summary>Plans a cell's next step. One that is due first takes its whole step, and its event if it has one.</summary>
    [MethodImpl(Hot.Kernel)]
    private void Plan(int index, bool isDue = false)
    {
        PlannedCell planned = cells[index];
        try
        {
            if (isDue)
            {
                planned.Arrive();
                foreach (int threshold in planned.Crossed.IsEmpty ? [] : integrator.Cross(planned.Cell, planned.Crossed))
                    fired.Add((index, threshold));
            }

            due.Set(index, planned.Plan(integrator));
        }
        catch (DynamicsException failure)
        {
            throw InCell(index, failure);
        }
    }

    /// <summary>Delivers one round of pulses, and fires the cells that they carry over threshold.</summary>
    [MethodImpl(Hot.Kernel)]
    private void Send(double now, int spike, SpikeLog log)
    {
        round++;
        fired.Sort();
        foreach ((int sender, int threshold) in fired)
        {
            if (threshold == spike)
                log.Spike(sender, now);
            for (int k = 0; k < topology.Fan(sender); k++)
            {
                (_, int to, double weight) = topology.Outgoing(sender, k);
                foreach (PulseLayout pulse in coupling.Layout.Pulses)
                {
                    if (pulse.Threshold != threshold || weight == 0)
                        continue;
                    Cell cell = Reach(to, now);
                    coupling.Pulse(pulse, cell.Point, cell.Constants, strength * weight, integrator.Transition.Result);
                    integrator.Transition.TakeResult(cell);
                }
            }

            log.Tick(now, topology.Fan(sender));
        }

        fired.Clear();
        foreach (int index in inRound)
        {
            PlannedCell planned = cells[index];
            integrator.Transition.Recall(planned.GuardsBefore);
            integrator.Transition.Jumped(planned.Cell);
            foreach (int threshold in integrator.Transition.Fired)
                fired.Add((index, threshold));
            if (integrator.Transition.Fired is [int first, ..] && ++planned.Firings > Transition.MostFirings)
                throw InCell(index, Transition.EndlessCascade(planned.Cell, kernel.Layout.Guards[first].Name));
        }

        inRound.Clear();
    }

    /// <summary>Brings a cell to the present, the first time that a round reaches it.</summary>
    [MethodImpl(Hot.Inline)]
    private Cell Reach(int index, double now)
    {
        PlannedCell planned = cells[index];
        if (planned.Reached.Round == round)
            return planned.Cell;
        if (planned.Reached.Instant != instant)
        {
            planned.StopAt(now);
            planned.Firings = 0;
            inInstant.Add(index);
        }

        planned.Reached = (round, instant);
        kernel.Guards(planned.Cell.Point, planned.Cell.Constants, planned.GuardsBefore);
        inRound.Add(index);
        return planned.Cell;
    }
}
