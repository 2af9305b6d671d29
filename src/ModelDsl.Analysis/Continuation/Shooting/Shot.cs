namespace ModelDsl.Analysis;

/// <summary>An itinerary flown from given unknowns. Where the residual vanishes it is a cycle, and a true one unless it has a <see cref="Breach"/>.</summary>
internal sealed class Shot(Itinerary itinerary, double[] unknowns, Flight[] flights) : IEvaluation<Shot>
{
    private readonly int n = itinerary.Course.Dimension;
    private bool isChecked;

    public Itinerary Itinerary => itinerary;

    public Course Course => itinerary.Course;

    public Flight[] Flights => flights;

    public double[] Unknowns => unknowns;

    public double[] Scales => itinerary.Scales;

    public double Tolerance => 10 * Course.Tolerance;

    public double Period { get; } = flights.Sum(flight => flight.Duration);

    public double Parameter => unknowns[^1];

    /// <summary>For each leg its end condition, and then the gap to its node if it has one.</summary>
    public double[] Residual => field ??= FindResidual();

    public double[] Jacobian => field ??= FindJacobian();

    /// <summary>The linearised motion across the flow.</summary>
    public Transverse Transverse => field ??= new Transverse(this);

    /// <summary>The first place where the model itself would leave the itinerary, if there is one.</summary>
    public Breach? Breach
    {
        get
        {
            (field, isChecked) = (isChecked ? field : Breach.Find(this), true);
            return field;
        }
    }

    /// <summary>Each state's range, roughly.</summary>
    public double[] Ranges => field ??= [.. Enumerable.Range(0, n).Select(i => Bounds(i).High - Bounds(i).Low)];

    /// <summary>The length of the path, roughly, in units of the cycle's own size: 2 for each turn round it.</summary>
    public double Winding => itinerary.StateScales.Select((scale, i) => flights.Select(flight => flight.Variation(i)).Sum() / scale).Sum()
        / Ranges.Select((range, i) => range / itinerary.StateScales[i]).Sum();

    public Shot? At(double[] other) => itinerary.Fly(other);

    /// <summary>The same shot on another course of the same model, with values for any further constants that it frees.</summary>
    public Shot? On(Course other, params double[] more) => new Itinerary(other, itinerary.Legs, [.. unknowns, .. more], itinerary.StateScales).Fly();

    /// <summary>The cycle near this shot at the same value of the parameter.</summary>
    public Shot? Close(double reach = 1)
    {
        // Rounding in the Newton steps must not move the constant.
        Shot? closed = Corrector.Solve(this, Corrector.Axis(unknowns.Length, unknowns.Length - 1), reach);
        return closed is null || closed.Parameter == Parameter ? closed : At([.. closed.Unknowns[..^1], Parameter]);
    }

    /// <summary>Whether the motion is back at its first node after an equal part of the period.</summary>
    public bool Repeats(int times, double within) =>
        StateAt(Period / times).Select((value, i) => Math.Abs(value - unknowns[i]) / itinerary.StateScales[i]).Max() < within;

    /// <summary>A state's least and greatest values at the ends and middles of steps.</summary>
    public (double Low, double High) Bounds(int state) => (
        flights.Min(flight => Math.Min(flight.End[state], flight.Orbit?.Low[state] ?? flight.Start.Point[state])),
        flights.Max(flight => Math.Max(flight.End[state], flight.Orbit?.High[state] ?? flight.Start.Point[state])));

    /// <summary>The leg that holds a time from the first node, and the time within it.</summary>
    public (int Leg, double Time) Locate(double time)
    {
        int leg = 0;
        for (time -= Period * Math.Floor(time / Period); leg + 1 < flights.Length && time >= flights[leg].Duration; leg++)
            time -= flights[leg].Duration;
        return (leg, time);
    }

    public double[] StateAt(double time)
    {
        (int leg, double within) = Locate(time);
        return flights[leg].At(within)[..n];
    }

    /// <summary>The speed at a time, in scales per period.</summary>
    public double Speed(double time)
    {
        (int leg, double within) = Locate(time);
        return Period * Corrector.Length([.. flights[leg].Field(flights[leg].At(within)).Select((rate, i) => rate / itinerary.StateScales[i])]);
    }

    private double GuardScale(Flight flight) => flight.Guard.Size(itinerary.StateScales);

    private double[] FindResidual()
    {
        var residual = new List<double>();
        for (int k = 0, node = 0; k < flights.Length; k++)
        {
            Flight flight = flights[k];
            if (flight.Leg.Event is { } crossing)
            {
                residual.Add(crossing.IsTimed ? flight.Guard.Value / GuardScale(flight) : (unknowns[itinerary.Durations + k] - flight.Duration) / Scales[itinerary.Durations]);
                continue;
            }

            node = (node + 1) % itinerary.Nodes;
            double offPlane = 0;
            for (int i = 0; i < n; i++)
                offPlane += itinerary.Normals[node][i] * (unknowns[node * n + i] - itinerary.Origin(node)[i]);
            residual.Add(offPlane);
            for (int i = 0; i < n; i++)
                residual.Add((flight.End[i] - unknowns[node * n + i]) / itinerary.StateScales[i]);
        }

        return [.. residual];
    }

    private double[] FindJacobian()
    {
        int count = unknowns.Length;
        double[] jacobian = new double[Residual.Length * count], from = new double[n * count], to = new double[n * count];
        try
        {
            // `from` and `to` are the derivatives of a leg's start and end by the unknowns.
            for (int k = 0, node = 0, row = 0; k < flights.Length; k++)
            {
                if (k == 0 || flights[k - 1].Leg.Event is null)
                {
                    Array.Clear(from);
                    for (int i = 0; i < n; i++)
                        from[i * count + node * n + i] = 1;
                }

                Dense.Multiply(flights[k].Derivative(Course.Tolerance), from, count, to);
                Span<double> condition = jacobian.AsSpan(row++ * count, count);
                VaryDuration(k, to, condition);
                if (flights[k].Leg.Event is not null)
                {
                    Dense.Multiply(flights[k].ResetJacobian, to, count, from);
                    continue;
                }

                node = (node + 1) % itinerary.Nodes;
                itinerary.Normals[node].CopyTo(condition[(node * n)..]);
                for (int i = 0; i < n; i++, row++)
                {
                    to[i * count + node * n + i] -= 1;
                    for (int j = 0; j < count; j++)
                        jacobian[row * count + j] = to[i * count + j] / itinerary.StateScales[i];
                }
            }
        }
        catch (DynamicsException)
        {
            // No step is taken from a point without a derivative.
            Array.Fill(jacobian, double.NaN);
        }

        for (int j = count - Course.Free.Length; j < count; j++)
        {
            foreach ((double slope, int row) in ByConstant(j).Select((slope, row) => (slope, row)))
                jacobian[row * count + j] = slope;
        }

        return jacobian;
    }

    /// <summary>Adds F·δτ to the derivative of a leg's end, and writes the derivative of its event's condition.</summary>
    private void VaryDuration(int k, double[] end, Span<double> condition)
    {
        Flight flight = flights[k];
        int count = unknowns.Length, own = itinerary.Durations + k;
        double[] duration = Corrector.Axis(count, own), rates = flight.Field(flight.End);
        if (flight.Leg.Event is { IsTimed: false })
        {
            // δτ = −∇g·δx / (∇g·F)
            Dense.Multiply(flight.Guard.Gradient, end, count, duration);
            Dense.Scale(duration, -1 / flight.Guard.Speed);
            for (int j = 0; j < count; j++)
                condition[j] = ((j == own ? 1 : 0) - duration[j]) / Scales[own];
        }

        for (int at = 0; at < end.Length; at++)
            end[at] += rates[at / count] * duration[at % count];
        if (flight.Leg.Event is { IsTimed: true })
        {
            Dense.Multiply(flight.Guard.Gradient, end, count, condition);
            Dense.Scale(condition, 1 / GuardScale(flight));
        }
    }

    /// <summary>A difference quotient. Its error slows Newton's method a little, and moves no solution.</summary>
    private double[] ByConstant(int j)
    {
        double[] slopes = [.. Residual.Select(_ => double.NaN)];
        double least = 1e-14 * Math.Abs(unknowns[j]), change = 0.1 * Math.Sqrt(Course.Tolerance);
        double h = Math.Max(change * Scales[j], 1e4 * least);
        for (int attempt = 0; attempt < 8; attempt++)
        {
            double[] moved = [.. unknowns];
            moved[j] += h;
            if (At(moved) is not { } other || !double.IsFinite(Dense.Norm(other.Residual)))
            {
                h *= attempt % 2 == 0 ? -1 : -0.01;
                continue;
            }

            slopes = [.. other.Residual.Select((miss, row) => (miss - Residual[row]) / (moved[j] - unknowns[j]))];
            double shorter = Math.Max(10 * change / Dense.Norm(slopes), least);
            if (shorter > 0.03 * Math.Abs(h))
                break;
            h = Math.CopySign(shorter, h);
        }

        return slopes;
    }
}
