namespace ModelDsl.Analysis.Tests;

public sealed partial class SweepTests
{
    [Fact]
    public void An_axis_passes_through_the_decimals_that_were_meant()
    {
        var axis = new SweepAxis("a", -0.3, 0.7, 11);
        Assert.Equal([-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7], Enumerable.Range(0, 11).Select(i => axis[i]));
        Assert.Equal(2e-40, new SweepAxis("a", 1e-40, 3e-40, 3)[1], 1e-55);
        Assert.Equal(0, new SweepAxis("a", double.MinValue, double.MaxValue, 3)[1]);
    }

    [Fact]
    public void Points_come_in_order_whatever_the_threads()
    {
        var sweep = new Sweep(new Ramp(), [new("top", 1, 2, 9), new("rate", 1, 3, 5)]);
        SweepPoint[] points = [.. sweep.Run(threads: 4)];
        Assert.Equal(Enumerable.Range(0, 45), points.Select(point => point.Index));
        Assert.All(points, point => Assert.Equal(point.Values[0] / point.Values[1], point.Period!.Value, 1e-12));
        Assert.Equal(sweep.Run(threads: 1).Select(point => point.Period), points.Select(point => point.Period));
    }

    [Fact]
    public void A_function_may_make_each_model_or_give_its_status()
    {
        var sweep = new Sweep(at => at[0] > 0 ? new Ramp { top = at[0], rate = 1 / at[0] } : throw new DynamicsException(DynamicsStatus.Zeno, 0, "No room."), [new("size", 0, 3, 2)]);
        Assert.Equal((DynamicsStatus.Zeno, "No room.", null), (sweep.At(0).Status, sweep.At(0).Message, sweep.At(0).Period));
        Assert.Equal(9, sweep.At(1).Period!.Value, 1e-11);
    }

    [Fact]
    public void A_huge_sweep_is_computed_only_as_far_as_it_is_read_and_can_be_cancelled()
    {
        int made = 0;
        var sweep = new Sweep(_ => new Ramp { top = Interlocked.Increment(ref made) }, [new("copy", 0, 1, Sweep.MostPoints)]);
        Assert.Equal(3, sweep.Run(threads: 1).Take(3).Count());
        Assert.InRange(made, 3, 1000);
        Assert.ThrowsAny<OperationCanceledException>(() => sweep.Run(cancellation: new CancellationToken(canceled: true)).First());
    }

    [Model]
    public partial class Ramp
    {
        [Parameter] internal double top = 1, rate = 1;
        [State] internal double x;

        [Derivative(nameof(x))] double Dx => rate;

        [Threshold] double Full => x - top;
        [Reset(nameof(Full))] void Empty() => x = 0;
    }
}
