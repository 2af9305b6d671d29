namespace ModelDsl.Continuation.Tests;

public class ProgressTests
{
    private const double Tolerance = LimitCycle.DefaultTolerance;

    [Fact]
    public void A_search_that_finds_no_cycle_can_be_cancelled_on_the_way()
    {
        using var source = new CancellationTokenSource();
        var shares = new Shares(source.Cancel);

        Assert.Throws<OperationCanceledException>(() => LimitCycle.Find(new Logistic { r = 3.9 }, Tolerance, shares, source.Token));
        Assert.InRange(Assert.Single(shares), 0, 0.5);
    }

    [Fact]
    public void Newtons_method_reports_its_digits_and_can_be_cancelled_between_them()
    {
        var model = new VanDerPol { mu = 1, x = 2, y = 0 };
        var shares = new Shares();
        LimitCycle.Near(model, 6.6, Tolerance, shares, CancellationToken.None);
        shares.AssertRiseToOne();

        using var source = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() => LimitCycle.Near(model, 6.6, Tolerance, new Shares(source.Cancel), source.Token));
    }

    [Fact]
    public void A_boundary_reports_its_range_and_can_be_cancelled_within_it()
    {
        Branch branch = Branch.Follow(new Focus(), "mu", -0.5, 0.5);
        var shares = new Shares();
        branch.Trace(branch.Bifurcations[0], "k", 0, 0.4, shares, CancellationToken.None);
        shares.AssertRiseToOne();

        using var source = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(
            () => branch.Trace(branch.Bifurcations[0], "k", 0, 0.4, new Shares(source.Cancel), source.Token));
    }

    private sealed class Shares(Action onReport = null) : List<double>, IProgress<double>
    {
        public void Report(double value)
        {
            Add(value);
            onReport?.Invoke();
        }

        public void AssertRiseToOne()
        {
            Assert.InRange(this[0], 0, 0.5);
            Assert.Equal(this.Order(), this);
            Assert.Equal(1, this[^1]);
        }
    }
}
