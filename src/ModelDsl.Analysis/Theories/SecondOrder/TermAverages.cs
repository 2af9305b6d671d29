using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>The continuous terms' part of H1 to H6 at one lag, by quadrature split wherever the integrand is not smooth.</summary>
/// <remarks>
/// Where the integrand f jumps, a displacement moves the jump by some time τ, which adds τ (f⁻ − f⁺) / T to the slope by that cell's ψ.
/// </remarks>
internal sealed class TermAverages
{
    private const int SlicesPerPanel = 8;
    private const double Beside = 1e-11;

    private readonly Isostable isostable;
    private readonly BoundCoupling coupling;
    private readonly IsostablePoint self, other;
    private readonly EventDelay[] events;
    private readonly int[] targets;
    private readonly double[] panels, terms, held, sides, jacobian;
    private readonly double period;
    private readonly int n;
    private readonly LagQuadrature quadrature;
    private double lag;

    public TermAverages(Isostable isostable, BoundCoupling coupling)
    {
        (this.isostable, this.coupling, targets) = (isostable, coupling, coupling.Layout.Targets);
        (self, other) = (new IsostablePoint(isostable), new IsostablePoint(isostable));
        (n, period) = (isostable.Response.Cycle.Orbit.Dimension, isostable.Response.Cycle.Period);
        events = Array.FindAll(isostable.Delays, delay => delay.Event.IsCorner);
        (terms, held) = (new double[targets.Length + coupling.Layout.Guards], new double[targets.Length + coupling.Layout.Switches.Length]);
        (sides, jacobian) = (new double[coupling.Layout.SideCount], new double[held.Length * 2 * n]);

        Track mesh = isostable.Q.Track;
        panels = [.. mesh.Breaks.Where((_, k) => k % SlicesPerPanel == 0), .. events.SelectMany(crossing => new[] { crossing.Phase - crossing.Blur, crossing.Phase })];
        quadrature = new LagQuadrature(
            points: 21, Averages.Count, (phase, values) => Integrand(phase).CopyTo(values), terms.AsMemory(targets.Length));
    }

    /// <inheritdoc cref="LagQuadrature.Noise"/>
    public Averages Noise => new(quadrature.Noise);

    /// <summary>Sets <see cref="LagQuadrature.Allowed"/>. Until then no panel is halved.</summary>
    public void Allow(in Averages errors) => errors.CopyTo(quadrature.Allowed);

    /// <summary>The averages with the sender ahead by a lag in [0, 1).</summary>
    public Averages At(double phaseLag)
    {
        if (targets.Length == 0)
            return default;

        lag = phaseLag;
        quadrature.Cut(lag, panels, panels);
        var sum = new Averages(quadrature.Integrate(IsBlurred));
        foreach (EventDelay crossing in events)
        {
            AddMovedJump(ref sum, Step(crossing.Phase, crossing.Blur), crossing.Delay, 0);
            double sendersDelay = (isostable.Flips && crossing.Phase < lag ? -1 : 1) * crossing.Delay;
            AddMovedJump(ref sum, Step(LagQuadrature.Receiving(crossing.Phase, lag), crossing.Blur), 0, sendersDelay);
        }

        List<double> changes = quadrature.Changes;
        foreach (double change in changes.Where((change, i) => i == 0 || change - changes[i - 1] > 2 * Beside))
            AddSwitch(ref sum, change);
        return sum;
    }

    private bool IsBlurred(double phase) => Array.Exists(events, crossing =>
        PeriodicCurve.Wrap(crossing.Phase - phase) < crossing.Blur || PeriodicCurve.Wrap(crossing.Phase - phase - lag) < crossing.Blur);

    private void AddMovedJump(ref Averages sum, (double Phase, double Isostable) step, double bySelf, double byOther) =>
        sum.Add(1 / period, new Averages((0, step.Phase * bySelf, step.Phase * byOther), (0, step.Isostable * bySelf, step.Isostable * byOther)));

    /// <summary>f⁻ − f⁺ for Z·G and I·G.</summary>
    private (double Phase, double Isostable) Step(double phase, double blur)
    {
        Averages Value(double at)
        {
            Averages value = Integrand(PeriodicCurve.Wrap(at));
            value[3] *= isostable.Flips && at is < 0 or >= 1 ? -1 : 1;
            return value;
        }

        (Averages before, Averages after) = (Value(phase - blur), Value(phase + 1e-14));
        return (before[0] - after[0], before[3] - after[3]);
    }

    /// <summary>One of the coupling's own conditionals γ changes sides later by τ = −∇γ·q / (dγ/dt).</summary>
    private void AddSwitch(ref Averages sum, double phase)
    {
        // Each limit is extrapolated from two points that rounding cannot put on the other side.
        Averages step = default;
        foreach ((double offset, double weight) in (ReadOnlySpan<(double, double)>)[(-2, -1), (2, 1), (1, -2), (-1, 2)])
            step.Add(weight, Integrand(Math.Clamp(phase + offset * Beside, 0, 1)));

        Integrand(phase);
        coupling.HeldTerms(self.X, self.Constants, other.X, other.Constants, sides, held);
        double[] flow = [.. self.Field(), .. other.Field()];
        double Speed(int row) => Dense.Dot(flow, jacobian.AsSpan(row * 2 * n));
        int guard = Enumerable.Range(targets.Length, held.Length - targets.Length).Where(row => Speed(row) != 0).DefaultIfEmpty(-1).MinBy(row => row < 0 ? 0 : Math.Abs(held[row] / Speed(row)));
        if (guard >= 0)
            AddMovedJump(ref sum, (step[0], step[3]), -Slope(guard, 0, self.Q) / Speed(guard), -Slope(guard, 1, other.Q) / Speed(guard));
    }

    /// <summary>A row of the coupling's derivatives by the receiver (cell 0) or the sender (cell 1), along a direction.</summary>
    [MethodImpl(Hot.Inline)]
    private double Slope(int row, int cell, double[] direction) => Dense.Dot(jacobian.AsSpan((2 * row + cell) * n, n), direction);

    [MethodImpl(Hot.Kernel)]
    private Averages Integrand(double phase)
    {
        self.MoveReceiver(phase);
        other.MoveSender(phase + lag);
        coupling.Terms(self.X, self.Constants, other.X, other.Constants, terms);
        coupling.FindSides(self.X, self.Constants, other.X, other.Constants, sides);
        coupling.HeldJacobian(self.X, self.Constants, other.X, other.Constants, sides, jacobian);
        Averages sum = default;
        for (int row = 0; row < targets.Length; row++)
        {
            (int state, double g, double bySelf, double byOther) = (targets[row], terms[row], Slope(row, 0, self.Q), Slope(row, 1, other.Q));
            (double z, double i) = (self.Z[state], self.I[state]);
            sum.Add(1, new Averages((z * g, self.B[state] * g + z * bySelf, z * byOther), (i * g, self.C[state] * g + i * bySelf, i * byOther)));
        }

        return double.IsFinite(Dense.Norm(sum)) ? sum : throw Interaction.NoNumber(isostable.Response.Cycle, coupling, phase);
    }
}
