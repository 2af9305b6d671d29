using System.Numerics;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Words for a model that has no cycle.</summary>
internal static class Verdict
{
    public static DynamicsException Forced(Cell cell) => new(DynamicsStatus.Failed, cell.Clock.Time,
        $"{cell.Layout.Name} is forced: its equations never stop changing with the time, so it has no autonomous cycle. " +
        "Simulate it, hold the time (--hold-time, or HeldAt), or make the forcing an oscillator with states of its own.");

    public static DynamicsException Rest(Cell cell)
    {
        bool repels = Repels(cell);

        // What is left of a state that decays to 0 would only clutter the message.
        for (int i = 0; i < cell.Layout.StateCount; i++)
            cell.Point[i] = Math.Abs(cell.Point[i]) < 1e-10 * cell.Peaks[i] ? 0 : cell.Point[i];
        return new(DynamicsStatus.Equilibrium, cell.Clock.Time,
            $"{cell.Layout.Name} comes to rest at {Failure.Describe(cell)}, so it has no cycle from this start. " + (repels
                ? "That equilibrium is unstable: start a little away from it. "
                    + "If the motion comes back, it passes nearer than the solver can follow."
                : "Raise the drive, or try another start: a cycle may coexist with the rest state."));
    }

    public static DynamicsException Drift(Cell cell, int state) =>
        Failure.Of(DynamicsStatus.Diverged, cell, $"State '{cell.Layout.States[state]}' grows without bound, and is still growing",
            "If it is an angle, a clock or a counter, give it a threshold and a reset that wrap it; otherwise check the signs in its derivative.");

    /// <summary>Judges a motion that has used up its budget by the trend of its ranges; null if they have none.</summary>
    public static DynamicsException? Trend(Cell cell, Envelope envelope, bool resets)
    {
        if (envelope.Moving.FirstOrDefault(i => envelope.Grows(i, 1.3) && envelope.Swing(i) > 0.1, -1) is >= 0 and int runaway)
            return Drift(cell, runaway);
        if (!resets && envelope.Shrinks())
        {
            return Failure.Of(DynamicsStatus.Equilibrium, cell, "The oscillation is dying away slowly, and is still shrinking",
                "The model is just short of a Hopf bifurcation, or weakly damped: raise the drive, or try another start.");
        }

        return null;
    }

    public static DynamicsException Aperiodic(Cell cell, long steps) =>
        Failure.Of(DynamicsStatus.Aperiodic, cell, $"The motion stays bounded but has not repeated in {steps} steps, ending",
            "It may be chaotic or quasiperiodic: simulate it to see, and try other parameters. If it only settles slowly, start from that state.");

    /// <summary>The search ended too soon to tell chaos from a long transient or a long period.</summary>
    public static DynamicsException Unsettled(Cell cell, long steps, int slowest, int turns) =>
        Failure.Of(DynamicsStatus.Aperiodic, cell,
            $"The motion has not repeated in {steps} steps, "
            + $"though '{cell.Layout.States[slowest]}' has lately made only {turns} turns, ending",
            "It may be chaotic, or settle later, or have a longer period: simulate it to see, or start again from that state.");

    /// <summary>Chaos cannot be told from a cycle whose laps the solver's errors set apart.</summary>
    public static DynamicsException Irregular(Cell cell, long steps, DynamicsException swamped) =>
        new(DynamicsStatus.Aperiodic, cell.Clock.Time,
            $"{cell.Layout.Name} has not repeated in {steps} steps: it is chaotic, or its cycle is too sensitive to compute. {swamped.Message}");

    public static DynamicsException Swamped(double period, double error) => new(DynamicsStatus.Failed, 0,
        $"The motion comes back near itself after about {Failure.Number(period)}, but that run magnifies the solver's errors "
        + $"to {Failure.Rough(error)}, so no period can be given: it would depend on the tolerance. "
        + "A canard, or a slow passage through a Hopf bifurcation, does this. "
        + "Tighten the tolerance, or make the slow states faster.");

    public static DynamicsException WillNotClose(Cell cell, double period) =>
        Failure.Of(DynamicsStatus.Failed, cell, $"The motion repeats after about {Failure.Number(period)}, but Newton's method cannot close the orbit",
            "The cycle may graze an event, or lie at a bifurcation: move a parameter a little, or try another tolerance.");

    public static DynamicsException NoCycleNear(Cell cell, double period) => new(DynamicsStatus.Failed, cell.Clock.Time,
        $"Newton's method finds no cycle of period near {Failure.Number(period)} through {Failure.Describe(cell)}. " +
        "Give a nearer start and period, or search from the start without a guess.");

    /// <summary>Whether the linearised flow at the cell's point has a growing mode.</summary>
    public static bool Repels(Cell cell)
    {
        Complex[] rates = cell.Kernel.Eigenvalues(cell.Point, cell.Constants);
        return rates.Any(rate => rate.Real > 1e-7 * rates.Max(other => other.Magnitude));
    }
}
