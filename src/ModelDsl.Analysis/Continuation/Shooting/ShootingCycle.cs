namespace ModelDsl.Analysis;

/// <summary>A <see cref="ShootingProblem"/> integrated from given unknowns.</summary>
/// <remarks>Where the residual vanishes it is a cycle, and a true one unless it has a <see cref="Violation"/>.</remarks>
internal sealed class ShootingCycle(ShootingProblem problem, double[] unknowns, Trajectory[] trajectories)
    : IEvaluation<ShootingCycle>
{
    private readonly int n = problem.Family.Dimension;
    private Lazy<Violation?>? violation;

    public ShootingProblem Problem => problem;

    public ModelFamily Family => problem.Family;

    public Trajectory[] Trajectories => trajectories;

    public double[] Unknowns => unknowns;

    public double[] Scales => problem.Scales;

    public double Tolerance => 10 * Family.Tolerance;

    public double Period { get; } = trajectories.Sum(trajectory => trajectory.Duration);

    public double Parameter => unknowns[^1];

    /// <summary>For each segment its end condition, and then the gap to its node if it has one.</summary>
    public double[] Residual => field ??= FindResidual();

    public double[] Jacobian => field ??= FindJacobian();

    /// <summary>The linearised motion across the flow.</summary>
    public Transverse Transverse => field ??= new Transverse(this);

    /// <summary>The first place where the model itself would leave the event sequence, if there is one.</summary>
    public Violation? Violation => (violation ??= new(() => Violation.Find(this))).Value;

    /// <summary>Each state's range, roughly.</summary>
    public double[] Ranges => field ??= [.. Enumerable.Range(0, n).Select(i => Bounds(i).High - Bounds(i).Low)];

    /// <summary>The length of the path, roughly, in units of the cycle's own size: 2 for each turn round it.</summary>
    public double Winding =>
        problem.StateScales.Select((scale, i) => trajectories.Sum(trajectory => trajectory.Variation(i)) / scale).Sum()
        / Ranges.Select((range, i) => range / problem.StateScales[i]).Sum();

    public ShootingCycle? At(double[] other) => problem.Integrate(other);

    /// <summary>The direction in which only the parameter changes.</summary>
    public double[] AlongParameter(int sign = 1) => Vectors.Unit(unknowns.Length, unknowns.Length - 1, sign);

    /// <summary>The same shot on another family of the same model, with values for any further constants that it frees.</summary>
    public ShootingCycle? On(ModelFamily other, params double[] more) =>
        new ShootingProblem(other, problem.Segments, [.. unknowns, .. more], problem.StateScales).Integrate();

    /// <summary>The cycle near this shot at the same value of the parameter.</summary>
    public ShootingCycle? Close(double reach = 1)
    {
        // Rounding in the Newton steps must not move the constant.
        ShootingCycle? closed = Corrector.Solve(this, AlongParameter(), reach);
        return closed is null || closed.Parameter == Parameter ? closed : At([.. closed.Unknowns[..^1], Parameter]);
    }

    /// <summary>Whether the motion is back at its first node after an equal part of the period.</summary>
    public bool Repeats(int times, double within) => LeastCycle.Miss(unknowns, StateAt(Period / times), problem.StateScales) < within;

    /// <summary>A state's least and greatest values at the ends and middles of steps.</summary>
    public (double Low, double High) Bounds(int state) => (
        trajectories.Min(part => Math.Min(part.End[state], part.Orbit?.Low[state] ?? part.Start.Point[state])),
        trajectories.Max(part => Math.Max(part.End[state], part.Orbit?.High[state] ?? part.Start.Point[state])));

    /// <summary>The segment that holds a time from the first node, and the time within it.</summary>
    public (int Segment, double Time) Locate(double time)
    {
        int segment = 0;
        time -= Period * Math.Floor(time / Period);
        for (; segment + 1 < trajectories.Length && time >= trajectories[segment].Duration; segment++)
            time -= trajectories[segment].Duration;
        return (segment, time);
    }

    public double[] StateAt(double time)
    {
        (int segment, double within) = Locate(time);
        return trajectories[segment].At(within)[..n];
    }

    /// <summary>The speed at a time, in scales per period.</summary>
    public double Speed(double time)
    {
        (int segment, double within) = Locate(time);
        double[] rates = trajectories[segment].Field(trajectories[segment].At(within));
        return Period * Vectors.Length(Vectors.Over(rates, problem.StateScales));
    }

    private double GuardScale(Trajectory trajectory) => trajectory.Map.Size(problem.StateScales);

    private double[] FindResidual()
    {
        var residual = new List<double>();
        for (int k = 0, node = 0; k < trajectories.Length; k++)
        {
            Trajectory trajectory = trajectories[k];
            if (trajectory.Segment.Event is not null)
            {
                residual.Add(trajectory.Segment.IsTimed
                    ? trajectory.Map.Value / GuardScale(trajectory)
                    : (unknowns[problem.Durations + k] - trajectory.Duration) / Scales[problem.Durations]);
                continue;
            }

            node = (node + 1) % problem.Nodes;
            double[] states = unknowns[(node * n)..((node + 1) * n)];
            residual.Add(states.Select((state, i) => problem.Normals[node][i] * (state - problem.Origin(node)[i])).Sum());
            residual.AddRange(states.Select((state, i) => (trajectory.End[i] - state) / problem.StateScales[i]));
        }

        return [.. residual];
    }

    private double[] FindJacobian()
    {
        int count = unknowns.Length, free = Family.Free.Length, width = Family.Layout.Dimension + free;

        // The derivatives by the unknowns of a segment's start and end, with a row for each coordinate of an EventMap.
        double[] from = new double[width * count], to = new double[width * count], jacobian = new double[Residual.Length * count];
        for (int k = 1; k <= free; k++)
            from[(width - k) * count + count - k] = to[(width - k) * count + count - k] = 1;
        try
        {
            for (int k = 0, node = 0, row = 0; k < trajectories.Length; k++)
            {
                if (k == 0 || trajectories[k - 1].Segment.Event is null)
                {
                    Array.Clear(from, 0, n * count);
                    for (int i = 0; i < n; i++)
                        from[i * count + node * n + i] = 1;
                }

                Dense.Multiply(trajectories[k].Derivative(width), from, count, to);
                Span<double> condition = jacobian.AsSpan(row++ * count, count);
                VaryDuration(k, to, condition);
                if (trajectories[k].Segment.Event is not null)
                {
                    Dense.Multiply(trajectories[k].Map.ResetJacobian, to, count, from);
                    continue;
                }

                node = (node + 1) % problem.Nodes;
                problem.Normals[node].CopyTo(condition[(node * n)..]);
                for (int i = 0; i < n; i++, row++)
                {
                    to[i * count + node * n + i] -= 1;
                    for (int j = 0; j < count; j++)
                        jacobian[row * count + j] = to[i * count + j] / problem.StateScales[i];
                }
            }
        }
        catch (DynamicsException)
        {
            // No step is taken from a point without a derivative.
            Array.Fill(jacobian, double.NaN);
        }

        return jacobian;
    }

    /// <summary>Adds F·δτ to the derivative of a segment's end, and writes the derivative of its event's condition.</summary>
    private void VaryDuration(int k, double[] end, Span<double> condition)
    {
        Trajectory trajectory = trajectories[k];
        int count = unknowns.Length, own = problem.Durations + k;
        double[] duration = Vectors.Unit(count, own), rates = trajectory.Field(trajectory.End);
        if (!trajectory.Segment.IsTimed)
        {
            Dense.Multiply(Vectors.Make(end.Length / count, trajectory.Map.Delay), end, count, duration);
            for (int j = 0; j < count; j++)
                condition[j] = ((j == own ? 1 : 0) - duration[j]) / Scales[own];
        }

        for (int at = 0; at < n * count; at++)
            end[at] += rates[at / count] * duration[at % count];
        if (trajectory.Segment is { IsTimed: true, Event: not null })
        {
            Dense.Multiply(trajectory.Map.Gradient, end, count, condition);
            Dense.Scale(condition, 1 / GuardScale(trajectory));
        }
    }
}
