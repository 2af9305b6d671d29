using static ModelDsl.Isostables.Tests.Reference;

namespace ModelDsl.Isostables.Tests;

public class ProgressTests
{
    private static readonly CouplingRule Gap = CouplingRule.Named("Gap");
    private static readonly Shape Shape = new(0.3, 0.2, 0.05, 0.5);

    private static PhaseResponse Response => field ??= ResponseOf(new Resetting());

    [Theory]
    [InlineData("response")]
    [InlineData("interaction")]
    [InlineData("isostable")]
    [InlineData("second order")]
    [InlineData("fit")]
    [InlineData("map")]
    [InlineData("bootstrap")]
    public void A_long_computation_rises_to_one_and_can_be_cancelled_on_the_way(string task)
    {
        var shares = new Shares();
        Run(task, shares, CancellationToken.None);
        Assert.InRange(shares[0], 0, 0.5);
        Assert.Equal(shares.Order(), shares);
        Assert.Equal(1, shares[^1]);

        using var source = new CancellationTokenSource();
        var untilCancelled = new Shares(source.Cancel);
        Assert.Throws<OperationCanceledException>(() => Run(task, untilCancelled, source.Token));
        Assert.InRange(Assert.Single(untilCancelled), 0, 0.5);
    }

    private static object Run(string task, IProgress<double> progress, CancellationToken cancellation) => task switch
    {
        "response" => PhaseResponse.Of(Response.Cycle, progress, cancellation),
        "interaction" => Interaction.Of(Response, Gap, progress, cancellation),
        "isostable" => Isostable.Of(Response, progress, cancellation),
        "second order" => SecondOrderPair.Of(Isostable.Of(Response, CancellationToken.None), Gap, progress, cancellation),
        "fit" => ShapeFit.Of(Shape.Pair(), progress, cancellation),
        "map" => StabilityMap.Of(Shape, new(ShapeParameter.Skew, 0, 0.8, 5), new(ShapeParameter.Type, -1, 1, 5), progress, cancellation),
        _ => EigenvalueBootstrap.Of(Measured(Shape.Response()), Measured(Shape.Voltage()), 1, 0.95, 100, 0, progress, cancellation),
    };

    private static MeasuredCurve Measured(PeriodicCurve curve) =>
        MeasuredCurve.Of(curve.Sample(50).Select((value, k) => new CurvePoint(k / 50.0, value)));

    private sealed class Shares(Action onReport = null) : List<double>, IProgress<double>
    {
        public void Report(double value)
        {
            Add(value);
            onReport?.Invoke();
        }
    }
}
