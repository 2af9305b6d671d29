namespace ModelDsl.Analysis;

/// <summary>Walks along a curve of solutions by pseudo-arclength: a step along the tangent, then Newton's method across it.</summary>
/// <param name="start">A solution.</param>
/// <param name="direction">Which way to go, in the unknowns' scales.</param>
internal sealed class Arclength<T>(T start, double[] direction)
    where T : class, IEvaluation<T>
{
    /// <summary>The angle through which the tangent should turn in a step. Twice as much is refused.</summary>
    private const double Turn = 0.15;

    public ArcPoint<T> Here { get; private set; } = new(start, 0, direction);

    /// <summary>The length that the next step will try.</summary>
    public double Step { get; set; } = 0.01;

    /// <summary>Takes a step, as short as it has to be; null if no step succeeds.</summary>
    /// <param name="longest">The longest step allowed.</param>
    /// <param name="resolves">Whether a step is short enough for the caller's test functions. It is overruled for very short ones.</param>
    public Arc<T>? Advance(double longest, Func<Arc<T>, bool>? resolves = null)
    {
        for (Step = Math.Min(Step, longest); Step > 100 * Here.Solution.Tolerance; Step /= 3)
        {
            if (Try(Step) is not { } arc)
                continue;

            // A jump to another curve that runs alongside shows in the chord, though not in the tangent.
            double[] chord = [.. arc.End.Solution.Unknowns.Select((value, i) => (value - Here.Solution.Unknowns[i]) / Here.Solution.Scales[i])];
            double turn = Math.Max(Angle(Here.Tangent, arc.End.Tangent), 2 * Angle(Here.Tangent, chord));
            if (!(turn <= 2 * Turn) || (Step > 1e-4 * longest && resolves?.Invoke(arc) == false))
                continue;
            Step *= Math.Min(2, Turn / turn);
            Here = new ArcPoint<T>(arc.End.Solution, 0, arc.End.Tangent);
            return arc;
        }

        return null;
    }

    /// <summary>The arc of a given length from here, backwards if negative, without moving; null if the corrector fails.</summary>
    public Arc<T>? Try(double length) =>
        Corrector.Move(Here.Solution, Here.Tangent, length) is { } guess && Corrector.Solve(guess, Here.Tangent, Math.Abs(length), Here.Solution) is { } solution
            ? new Arc<T>(Here, new ArcPoint<T>(solution, length, Here.Tangent))
            : null;

    /// <summary>Goes on from the same solution written in other unknowns or scales.</summary>
    public void Recast(T solution, double[] forwards) => Here = new ArcPoint<T>(solution, 0, forwards);

    private static double Angle(double[] unit, double[] other) => Math.Acos(Math.Clamp(Dense.Dot(unit, other) / Vectors.Length(other), -1, 1));
}
