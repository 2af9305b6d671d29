using System.Runtime.CompilerServices;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Steps a phase network in the frame that turns with its first cell, so that the steps follow the differences and not the cycles.</summary>
internal sealed class PhaseSimulation
{
    private const int Terms = DormandPrince.Degree + 1;
    private const int MostMeetings = 100_000;

    private readonly PhaseField inputs;
    private readonly DormandPrince method;
    private readonly double[] phases, detunings, step, floors, sample;
    private readonly double tolerance, mean;
    private readonly int cells;

    /// <summary>The frame's phase, less the mean frequency times the time.</summary>
    private double frame;

    public PhaseSimulation(PhaseNetwork network, double[] start, double tolerance)
    {
        (cells, phases, mean) = (start.Length, start, network.Frequencies.Average());
        inputs = PhaseField.Of(network, phases);
        this.tolerance = Math.Max(Math.Max(tolerance, 1e-14), inputs.LeastTolerance);
        detunings = [.. network.Frequencies.Select(frequency => frequency - mean)];
        (step, sample, floors) = (new double[Terms * cells], new double[cells], [.. Enumerable.Repeat(1.0, cells)]);
        method = new DormandPrince(cells, Rates);
    }

    public PhaseRun Run(double duration, IProgress<double>? progress, CancellationToken cancellation)
    {
        var record = new PhaseRecord(cells, duration);
        List<double> meetings = [];
        long steps = 0;
        for (double time = 0, h = 0; time < duration; steps++)
        {
            method.Begin(phases);

            // An error estimate says nothing of a step in which cells pass each other several times.
            (double slowest, double fastest) = Extremes(method.StartRates);
            if (!double.IsFinite(fastest - slowest))
                throw Stuck(time);
            h = Math.Min(Math.Min(h > 0 ? h : duration / 1000, 0.5 / (fastest - slowest)), Math.Min(inputs.LongestStep, duration - time));
            double error;
            for (; !((error = method.Try(h, floors) / tolerance) <= 1); h *= DormandPrince.Growth(error))
                cancellation.ThrowIfCancellationRequested();
            if (time + h == time)
                throw Stuck(time);

            method.Interpolate(step, cells);
            double fraction = inputs.FirstMeeting(step), end = fraction == 1 && h == duration - time ? duration : time + fraction * h;
            while (record.NextTime <= end)
                record.Add(At((record.NextTime - time) / h), frame + mean * record.NextTime);

            double turned = At(fraction)[0];
            for (int i = 0; i < cells; i++)
                phases[i] = sample[i] - turned;
            (frame, time, h) = (frame + turned, end, h * (fraction < 1 ? 1 : DormandPrince.Growth(error)));
            if (inputs.Arrive(phases) && meetings.Count < MostMeetings)
                meetings.Add(time);
            progress?.Report(time / duration);
            cancellation.ThrowIfCancellationRequested();
        }

        return record.Finish(meetings, steps, inputs.Warning);
    }

    private static DynamicsException Stuck(double time) => new(DynamicsStatus.Failed, time,
        $"The phase model's steps shrink to nothing at t = {Failure.Number(time)}. Weaken the coupling, or shorten the run.");

    private static (double, double) Extremes(ReadOnlySpan<double> values)
    {
        (double least, double greatest) = (values[0], values[0]);
        foreach (double value in values)
            (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        return (least, greatest);
    }

    private void Rates(double elapsed, ReadOnlySpan<double> x, Span<double> result)
    {
        if (!double.IsFinite(Dense.Norm(x)))
        {
            result.Fill(double.NaN);
            return;
        }

        inputs.Inputs(x, result);
        for (int i = 0; i < cells; i++)
            result[i] += detunings[i];
    }

    [MethodImpl(Hot.Kernel)]
    private double[] At(double fraction)
    {
        Array.Clear(sample);
        for (int k = Terms - 1; k >= 0; k--)
        {
            for (int i = 0; i < cells; i++)
                sample[i] = sample[i] * fraction + step[k * cells + i];
        }

        return sample;
    }
}
