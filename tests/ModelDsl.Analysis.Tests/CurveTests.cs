namespace ModelDsl.Analysis.Tests;

public class CurveTests
{
    private static readonly PeriodicCurve Broken = PeriodicCurve.FromFunction(Formula, [0.25]);

    [Fact]
    public void A_function_keeps_both_limits_and_both_slopes_at_a_jump()
    {
        Check.Curve(Formula, Broken, 1e-12);
        Check.Values([0, 0.25], [.. Broken.Jumps.Select(jump => jump.Phase)]);
        Check.Values(
            [Exp(0.25), Sin(5), Exp(0.25), 20 * Cos(5), Sin(20), Sin(5)],
            [Broken.LeftLimit(0.25), Broken[0.25], Broken.LeftSlope(0.25), Broken.Slope(0.25), Broken.LeftLimit(0), Broken.Sample(4)[1]]);
        Check.Curve(phase => phase < 0.25 ? Exp(phase) : 20 * Cos(20 * phase), Broken.Derivative());
        Assert.Equal(Exp(0.25) - 1 + (Cos(5) - Cos(20)) / 20, Broken.Mean, 1e-13);
        Check.Values([0.25, .. Enumerable.Range(2, 5).Select(k => k * PI / 20)], Broken.Zeros());
        Assert.Equal(Exp(0.25), Broken.Maximum().Value, 1e-12);
    }

    [Fact]
    public void Shifts_reflections_and_sums_agree_with_their_formulas()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 50; trial++)
        {
            double lead = 4 * random.NextDouble() - 2, phase = random.NextDouble();
            PeriodicCurve curve = 2 * Broken.Shift(lead) - Broken.Reflect();
            Assert.Equal(2 * Formula(phase + lead) - Formula(-phase), curve[phase], 1e-11);
            Assert.Equal(4, curve.Jumps.Count);
            Assert.Equal(Formula(phase), (Broken.OddPart() + Broken.EvenPart())[phase], 1e-11);
        }

        Assert.Equal(Broken[0.25], Broken.Shift(0.25)[0], 1e-14);
        Assert.Equal(Broken[0], Broken.Shift(-1e-17)[0]);
    }

    [Fact]
    public void Points_are_joined_round_the_period_and_a_repeated_phase_is_a_jump()
    {
        var curve = PeriodicCurve.FromPoints([new(0.1, 1), new(0.5, 3), new(0.5, -1), new(0.7, -3)]);
        Check.Values([0, 2, -2, -1], [curve[0], curve[0.3], curve[0.6], curve[0.9]]);
        Assert.Equal(new CurveJump(0.5, 3, -1), Assert.Single(curve.Jumps));
        Assert.Equal(new CurveJump(0, 1, 0), Assert.Single(PeriodicCurve.FromPoints([new(0, 0), new(1, 1)]).Jumps));
    }

    [Fact]
    public void Pieces_are_polynomials_in_the_phase_since_their_start() =>
        Check.Curve(phase => phase < 0.4 ? 1 + 2 * phase : Pow(phase - 0.4, 3), PeriodicCurve.FromPieces([0, 0.4, 1], [[1, 2], [0, 0, 0, 1]]), 1e-14);

    [Fact]
    public void What_is_no_curve_is_refused()
    {
        Assert.Contains("phase", Assert.Throws<ArgumentException>(() => PeriodicCurve.FromFunction(phase => Log(phase - 0.5))).Message);
        Assert.Contains("Point 1", Assert.Throws<ArgumentException>(() => PeriodicCurve.FromPoints([new(0.5, 0), new(0.2, 1)])).Message);
        Assert.Throws<ArgumentException>(() => PeriodicCurve.FromPoints([]));
        Assert.Throws<ArgumentException>(() => PeriodicCurve.FromPieces([0, 0.5], [[1]]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Broken[double.NaN]);
    }

    [Theory]
    [InlineData(0.8)]
    [InlineData(0.50001)]
    public void Locked_states_are_found_however_near_to_a_pitchfork(double second)
    {
        var h = PeriodicCurve.FromFunction(phase => Sin(2 * PI * phase) - second * Sin(4 * PI * phase) + Cos(6 * PI * phase));
        double between = Acos(0.5 / second) / (2 * PI);
        IReadOnlyList<LockedState> states = PhaseLocking.States(h);
        Check.Values([0, between, 0.5, 1 - between], [.. states.Select(state => state.Phase)], 1e-8);
        Assert.Equal([false, true, false, true], states.Select(state => state.IsStable));
    }

    [Fact]
    public void A_jump_through_zero_is_a_locked_state_with_no_slope()
    {
        var h = PeriodicCurve.FromPoints([new(0, 0), new(0.2, 1), new(0.2, -1), new(0.5, 0)]);
        Assert.Equal(
            [(0, true, false), (0.2, false, true), (0.5, true, false), (0.8, false, true)],
            PhaseLocking.States(h).Select(state => (Round(state.Phase, 12), state.IsStable, state.Slope is null)));
    }

    [Fact]
    public void An_even_function_is_neutral_and_a_large_mismatch_never_locks()
    {
        var even = PeriodicCurve.FromFunction(phase => Exp(Cos(2 * PI * phase)), [0.3]);
        Assert.True(PhaseLocking.IsNeutral(even));
        Assert.Empty(PhaseLocking.States(even));
        Assert.Empty(PhaseLocking.RestPoints(even));
        Check.Values([0.25, 0.75], [.. PhaseLocking.RestPoints(even - PeriodicCurve.Constant(1)).Select(state => state.Phase)]);
    }

    private static double Formula(double phase) => phase - Floor(phase) is var at && at < 0.25 ? Exp(at) : Sin(20 * at);
}
