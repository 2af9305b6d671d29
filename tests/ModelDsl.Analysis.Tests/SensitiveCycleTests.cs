namespace ModelDsl.Analysis.Tests;

/// <summary>Cycles on which a turn magnifies errors by 1e8 or more.</summary>
public class SensitiveCycleTests
{
    /// <summary>The periods are from Taylor series of order 40 in 50 digits.</summary>
    [Theory]
    [InlineData(0.9934909315, 5.013183429, 1e-7)]
    [InlineData(0.9934909324, 5.058163601, 1e-7)]
    [InlineData(0.9934909325, 4.964154172, 1e-5)]
    [InlineData(0.9934909326, 4.030958418, 1e-6)]
    [InlineData(0.993490933, 3.760619824, 1e-7)]
    public void A_canard_has_its_period_all_through_the_explosion(double a, double period, double tolerance)
    {
        var cycle = LimitCycle.Find(new Canard { a = a });
        Check.Relative(period, cycle.Period, tolerance);
        Assert.True(cycle.IsStable);
    }

    [Fact]
    public void A_tolerance_too_loose_for_a_canard_is_tightened()
    {
        var cycle = LimitCycle.Find(new Canard { a = 0.9934909324 }, 1e-9);
        Check.Relative(5.058163601, cycle.Period, 1e-7);
        Assert.InRange(cycle.Tolerance, 1e-14, 1e-12);
    }

    /// <summary>The periods are from SciPy's DOP853 on the equation for ln(x − 1).</summary>
    [Theory]
    [InlineData(0.03, 159.1284038)]
    [InlineData(0.024, 197.4546178)]
    [InlineData(0.023, 205.7714528)]
    public void A_noisy_cycle_is_one_lap_and_within_its_stated_error(double mu, double period)
    {
        var cycle = LimitCycle.Find(new DelayedPitchfork { mu = mu });
        Assert.InRange(cycle.Error.Period, 0, 1e-3);
        Check.Relative(period, cycle.Period, 2 * cycle.Error.Period);
    }

    [Theory]
    [InlineData(0.018)]
    [InlineData(0.015)]
    [InlineData(0.01)]
    public void A_period_that_rounding_would_set_is_not_given(double mu)
    {
        var none = Assert.Throws<DynamicsException>(() => LimitCycle.Find(new DelayedPitchfork { mu = mu }));
        Assert.Contains("magnifies the solver's errors", none.Message);
    }
}
