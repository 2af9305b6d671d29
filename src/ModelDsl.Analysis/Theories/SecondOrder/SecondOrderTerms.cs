using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>The continuous terms' part of H1 to H6 at one lag, by quadrature split wherever the integrand is not smooth.</summary>
/// <remarks>
/// Where the integrand f jumps, a displacement moves the jump by some time τ, which adds τ (f⁻ − f⁺) / T to the slope by that cell's ψ.
/// </remarks>
internal sealed class SecondOrderTerms : LagAverage
{
    private const int SlicesPerPanel = 8;

    /// <summary>A phase this far from a conditional's change is safely on one side of it.</summary>
    private const double Beside = 1e-11;

    private readonly bool flips;
    private readonly IsostablePoint own, senders;
    private readonly EventDelay[] events;
    private readonly int[] targets;
    private readonly double[] panels, held, sides, jacobian;
    private readonly int n;

    public SecondOrderTerms(Isostable isostable, BoundCoupling coupling)
        : base(isostable.Response, coupling, points: 21, Averages.Count)
    {
        (flips, targets, n) = (isostable.Flips, coupling.Layout.Targets, Response.Cycle.Orbit.Dimension);
        (own, senders) = (new IsostablePoint(isostable), new IsostablePoint(isostable, isSender: true));
        events = Array.FindAll(isostable.Delays, delay => delay.Event.IsCorner);
        held = new double[targets.Length + coupling.Layout.Switches.Length];
        (sides, jacobian) = (new double[coupling.Layout.SideCount], new double[held.Length * 2 * n]);
        panels =
        [
            .. isostable.Track.Breaks.Where((_, k) => k % SlicesPerPanel == 0),
            .. events.SelectMany(crossing => new[] { crossing.Phase - crossing.Blur, crossing.Phase }),
        ];
    }

    /// <summary>The averages with the sender ahead by a lag in [0, 1).</summary>
    public Averages At(double lag)
    {
        if (targets.Length == 0)
            return default;

        Cut(lag, panels, panels);
        var sum = new Averages(Integrate(IsBlurred));
        foreach (EventDelay crossing in events)
        {
            AddMovedJump(ref sum, Step(crossing.Phase, crossing.Blur), crossing.Delay, 0);
            double sendersDelay = (flips && crossing.Phase < lag ? -1 : 1) * crossing.Delay;
            AddMovedJump(ref sum, Step(Receiving(crossing.Phase, lag), crossing.Blur), 0, sendersDelay);
        }

        foreach (double change in Changes.Where((change, i) => i == 0 || change - Changes[i - 1] > 2 * Beside))
            AddSwitch(ref sum, change);
        return sum;
    }

    [MethodImpl(Hot.Kernel)]
    protected override void Weigh(double phase, Span<double> values)
    {
        own.Move(phase);
        senders.Move(phase + Lag);
        Coupling.FindSides(Self.X, Self.Constants, Other.X, Other.Constants, sides);
        Coupling.HeldJacobian(Self.X, Self.Constants, Other.X, Other.Constants, sides, jacobian);
        Averages sum = default;
        for (int row = 0; row < targets.Length; row++)
        {
            int state = targets[row];
            double g = Terms[row], z = Self.Z[state], i = own.I[state];
            double bySelf = Slope(row, 0, own.Q), byOther = Slope(row, 1, senders.Q);
            sum.Add(1, new Averages(
                (z * g, own.B[state] * g + z * bySelf, z * byOther),
                (i * g, own.C[state] * g + i * bySelf, i * byOther)));
        }

        ((ReadOnlySpan<double>)sum).CopyTo(values);
    }

    private bool IsBlurred(double phase) => Array.Exists(events, crossing =>
        PeriodicCurve.Wrap(crossing.Phase - phase) < crossing.Blur || PeriodicCurve.Wrap(crossing.Phase - phase - Lag) < crossing.Blur);

    private void AddMovedJump(ref Averages sum, (double Phase, double Isostable) step, double bySelf, double byOther) => sum.Add(
        1 / Response.Cycle.Period,
        new Averages((0, step.Phase * bySelf, step.Phase * byOther), (0, step.Isostable * bySelf, step.Isostable * byOther)));

    /// <summary>f⁻ − f⁺ for Z·G and I·G.</summary>
    private (double Phase, double Isostable) Step(double phase, double blur)
    {
        Averages Value(double at)
        {
            var value = new Averages(Integrand(PeriodicCurve.Wrap(at)));
            value[3] *= flips && at is < 0 or >= 1 ? -1 : 1;
            return value;
        }

        (Averages before, Averages after) = (Value(phase - blur), Value(phase + EventDelay.Rounding));
        return (before[0] - after[0], before[3] - after[3]);
    }

    /// <summary>One of the coupling's own conditionals γ changes sides later by τ = −∇γ·q / (dγ/dt).</summary>
    private void AddSwitch(ref Averages sum, double phase)
    {
        // Each limit is extrapolated from two points that rounding cannot put on the other side.
        Averages step = default;
        foreach ((double offset, double weight) in (ReadOnlySpan<(double, double)>)[(-2, -1), (2, 1), (1, -2), (-1, 2)])
            step.Add(weight, new Averages(Integrand(Math.Clamp(phase + offset * Beside, 0, 1))));

        Integrand(phase);
        Coupling.HeldTerms(Self.X, Self.Constants, Other.X, Other.Constants, sides, held);
        double[] flow = [.. Self.Field(), .. Other.Field()];
        double Speed(int row) => Dense.Dot(flow, jacobian.AsSpan(row * 2 * n));
        int[] moving = [.. Enumerable.Range(targets.Length, held.Length - targets.Length).Where(row => Speed(row) != 0)];
        if (moving.Length == 0)
            return;
        int guard = moving.MinBy(row => Math.Abs(held[row] / Speed(row)));
        AddMovedJump(ref sum, (step[0], step[3]), -Slope(guard, 0, own.Q) / Speed(guard), -Slope(guard, 1, senders.Q) / Speed(guard));
    }

    /// <summary>A row of the coupling's derivatives by the receiver (cell 0) or the sender (cell 1), along a direction.</summary>
    [MethodImpl(Hot.Inline)]
    private double Slope(int row, int cell, ReadOnlySpan<double> direction) =>
        Dense.Dot(jacobian.AsSpan((2 * row + cell) * n, n), direction);
}
