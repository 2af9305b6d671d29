namespace ModelDsl.Analysis;

/// <summary>Newton's method within a plane across a curve. Lengths and directions are in the unknowns' scales.</summary>
/// <remarks>Broyden's update serves for as long as the steps shrink fast, since a Jacobian costs many residuals.</remarks>
internal static class Corrector
{
    private const int MostIterations = 40, MostJacobians = 8;

    /// <summary>Steps that stop shrinking within this many tolerances have reached the residual's own noise.</summary>
    private const double Noise = 1e3;

    /// <summary>The most steps of a search from afar.</summary>
    private const int MostStrides = 60;

    /// <summary>A step this short is lost in the rounding of the unknowns.</summary>
    private const double LeastStep = 1e-15;

    /// <summary>A root of as many equations as unknowns, to rounding, from a guess that may be far; null if none is reached.</summary>
    /// <remarks>Every step takes a new Jacobian: Broyden's update misleads it far from a root, and across a corner.</remarks>
    /// <param name="guess">Where to start.</param>
    /// <param name="stride">The most that one step may change an unknown.</param>
    /// <param name="rounding">A residual that counts as 0. Where roots are not isolated, Newton's step never gets short.</param>
    /// <param name="noise">A residual that counts as 0 if the search finds no better.</param>
    /// <param name="patience">How many steps in a row may fail to improve on the least residual so far.</param>
    public static T? Search<T>(T guess, double stride, double rounding, double noise = 0, int patience = MostStrides)
        where T : class, IEvaluation<T>
    {
        T? at = guess;
        (T best, double least, int setbacks) = (guess, double.PositiveInfinity, 0);
        for (int count = 0; count < MostStrides && setbacks <= patience && at is not null; count++)
        {
            double miss = Dense.Norm(at.Residual);
            if (miss <= rounding)
                return at;
            double[] step = new Broyden(Bordered(at, []), at.Unknowns.Length).Step(at.Residual);
            double size = Dense.Norm(step);
            (best, least, setbacks) = miss < least ? (at, miss, 0) : (best, least, setbacks + 1);
            if (miss <= Math.Sqrt(at.Tolerance) && size < LeastStep)
                return Move(at, step, 1);
            at = double.IsFinite(size) ? Move(at, step, Math.Min(1, stride / size)) : null;
        }

        return least <= noise ? best : null;
    }

    /// <summary>The solution in the plane through a guess; null if there is none within reach.</summary>
    /// <param name="guess">Where to start.</param>
    /// <param name="normal">The plane's normal; one after another, if there are several unknowns more than equations.</param>
    /// <param name="reach">How far from the guess the solution may lie.</param>
    /// <param name="nearby">A point whose Jacobian is known, and may do to begin with.</param>
    public static T? Solve<T>(T guess, double[] normal, double reach, T? nearby = null)
        where T : class, IEvaluation<T>
    {
        int count = guess.Unknowns.Length, jacobians = 0;
        var inverse = new Broyden(Bordered(nearby ?? guess, normal), count);
        double[] moved = new double[count];
        bool isFresh = nearby is null;
        T at = guess;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double[] step = inverse.Step(at.Residual);
            double size = Vectors.Length(step);
            bool isNear = Dense.Norm(at.Residual) <= Math.Sqrt(at.Tolerance);
            if (size <= at.Tolerance && isNear)
                return at;

            // Only a step from a true Jacobian is worth shortening.
            (T Point, double Damping, double[] Left)? taken = null;
            for (double damping = 1; taken is null && damping >= (isFresh ? 0.1 : 1); damping /= 2)
            {
                if (!(Vectors.Length(Vectors.Add(moved, damping, step)) <= reach) || Move(at, step, damping) is not { } next)
                    continue;
                double[] left = inverse.Step(next.Residual);
                if (Vectors.Length(left) <= size * (1 - damping * (isFresh ? 0.25 : 0.5)))
                    taken = (next, damping, left);
                else if (isNear && size <= Noise * at.Tolerance && (isFresh || iteration > 1))
                    return at;
            }

            if (taken is var (point, part, rest))
            {
                Dense.Scale(step, part);
                (at, moved, isFresh) = (point, Vectors.Add(moved, 1, step), false);
                if (part == 1)
                {
                    inverse.Update(step, rest);
                    continue;
                }
            }

            if (isFresh || ++jacobians > MostJacobians)
                return null;
            (inverse, isFresh) = (new Broyden(Bordered(at, normal), count), true);
        }

        return null;
    }

    /// <summary>The curve's unit tangent, on the side of a given direction; null where it has none.</summary>
    public static double[]? Tangent<T>(T at, double[] direction)
        where T : class, IEvaluation<T>
    {
        int count = direction.Length;
        double[] tangent = Dense.Solve(Bordered(at, direction), count, Vectors.Unit(count, count - 1));
        Dense.Scale(tangent, 1 / Vectors.Length(tangent));
        return Vectors.Length(tangent) > 0.5 ? tangent : null;
    }

    /// <summary>The equations some way along a direction.</summary>
    public static T? Move<T>(T from, double[] direction, double length)
        where T : class, IEvaluation<T> =>
        from.At([.. from.Unknowns.Select((value, i) => value + length * direction[i] * from.Scales[i])]) is { } to && double.IsFinite(Dense.Norm(to.Residual))
            ? to
            : null;

    private static double[] Bordered<T>(T at, double[] normal)
        where T : class, IEvaluation<T>
    {
        (double[] matrix, double[] scales) = ([.. at.Jacobian, .. normal], at.Scales);
        for (int row = 0; row < matrix.Length - normal.Length; row += scales.Length)
        {
            for (int j = 0; j < scales.Length; j++)
                matrix[row + j] *= scales[j];
        }

        return matrix;
    }
}
