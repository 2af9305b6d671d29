using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>Walks a recorded orbit backwards, dividing each step as finely as the adjoint needs, and replays its events.</summary>
/// <remarks>A saltation matrix is singular after a hard reset, so the adjoint only ever runs this way.</remarks>
internal abstract class BackwardSweep(LinearisedFlow flow)
{
    /// <summary>A part this small is taken whatever its error, which then shows in the estimates.</summary>
    private const double SmallestPart = 1e-13;

    public Orbit Orbit { get; } = flow.Orbit;

    protected LinearisedFlow Flow { get; } = flow;

    [MethodImpl(Hot.Kernel)]
    protected void Sweep(Work work = default)
    {
        double longest = double.PositiveInfinity;
        long attempts = 200L * Orbit.Steps.Length + 100_000;
        for (int step = Orbit.Steps.Length - 1; step >= 0; step--)
        {
            work.Reach(1 - (step + 1.0) / Orbit.Steps.Length);
            if (Orbit.Steps[step].Event is { IsCorner: true } crossing)
                Cross(Flow.TransposedSaltation(crossing));

            double duration = Orbit.Steps[step].Duration;
            for (double late = 1; late > 0;)
            {
                double parts = Math.Ceiling(Math.Min(0.9 * late * duration / longest, late / SmallestPart));
                double early = parts > 1 ? late - late / parts : 0, error = Try(step, late, early);
                double suggested = (late - early) * duration * Math.Clamp(0.85 * Math.Pow(error, -1.0 / Flow.Stages), 0.1, 8);
                if (--attempts < 0 || (double.IsNaN(error) && late - early <= 2 * SmallestPart))
                {
                    throw new DynamicsException(DynamicsStatus.Failed, Orbit.Steps[step].Start,
                        $"The adjoint cannot be followed past t = {Stepping.Failure.Number(Orbit.Steps[step].Start)} on the cycle. " +
                        "Look for a rate whose slope is infinite there, or try a looser tolerance.");
                }

                if (error <= 1 || late - early <= 2 * SmallestPart)
                {
                    Accept(step, late, early);
                    late = early;

                    // A part that was short for another reason says nothing against a longer one.
                    longest = error < 0.01 ? Math.Max(longest, suggested) : suggested;
                }
                else
                {
                    longest = double.IsNaN(error) ? (late - early) * duration / 4 : Math.Min(suggested, 0.8 * (late - early) * duration);
                }
            }
        }
    }

    /// <summary>Carries the solution back across an event: Z⁻ = Sᵀ Z⁺.</summary>
    protected abstract void Cross(double[] transposedSaltation);

    /// <summary>Solves over part of a step, and returns the error in units of what is allowed.</summary>
    protected abstract double Try(int step, double late, double early);

    /// <summary>Keeps the part that was last tried.</summary>
    protected abstract void Accept(int step, double late, double early);
}
