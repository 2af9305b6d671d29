using MathNet.Numerics.Distributions;
using Xunit.Abstractions;

namespace ModelDsl.Analysis.Tests;

public class MeasuredTests(ITestOutputHelper output)
{
    private static readonly Shape Cell = new(0.567, -0.5, 0.075, 0.2234);

    [Theory]
    [InlineData(0.075)]
    [InlineData(0)]
    public void Long_uneven_unsorted_tables_of_a_shape_give_its_answers(double width)
    {
        var random = new Random(2);
        MeasuredCurve Table(PeriodicCurve curve, int rows) => MeasuredCurve.Of(Enumerable.Range(0, rows).Select(_ => random.NextDouble()).Concat(curve.Corners)
            .Select(phase => new CurvePoint(phase, curve[phase])).Append(new CurvePoint(1, curve.LeftLimit(1))));

        GapJunction exact = (Cell with { Width = width }).Pair(), measured = GapJunction.Of(Table(exact.Response, 3000).Curve, Table(exact.Voltage, 700).Curve);
        Assert.Equal(exact.Synchrony, measured.Synchrony, 1e-11);
        Assert.Equal(exact.Antiphase, measured.Antiphase, 1e-11);
        Check.Values(exact.H.Sample(50), measured.H.Sample(50), 1e-7);
        Assert.Equal(exact.LockedStates().Select(state => state.Phase), measured.LockedStates().Select(state => state.Phase), (a, b) => Abs(a - b) < 1e-7);
    }

    [Fact]
    public void Trials_at_one_phase_are_averaged_and_a_lone_pair_is_a_jump()
    {
        double[] phases = [0, 0.2, 0.4, 0.6, 0.8];
        Assert.Equal(1.4, MeasuredCurve.Of(phases.SelectMany(phase => new CurvePoint[] { new(phase, phase), new(phase, phase + 2) })).Curve[0.4], 1e-14);

        CurvePoint[] sawtooth = [.. phases.Select(phase => new CurvePoint(phase, phase < 0.5 ? phase : phase - 1)), new(0.5, -0.5), new(0.5, 0.5)];
        CurveJump jump = Assert.Single(MeasuredCurve.Of(sawtooth).Curve.Jumps);
        Assert.Equal(0.5, jump.Phase);
        Assert.Equal(-1, jump.Right - jump.Left, 1e-14);
    }

    [Fact]
    public void Smoothing_finds_a_Fourier_series_and_its_length()
    {
        static double Wave(double phase) => 1 - double.CosPi(2 * phase) + 0.5 * double.SinPi(6 * phase);

        var random = new Random(3);
        MeasuredCurve smooth = MeasuredCurve.Of(Enumerable.Range(0, 200).Select(_ => random.NextDouble()).Select(phase => new CurvePoint(phase, Wave(phase)))).Smooth();
        Assert.Equal(3, smooth.Harmonics);
        Check.Curve(Wave, smooth.Curve);
        Assert.Throws<ArgumentException>(() => smooth.Smooth(99));
    }

    /// <summary>Of 500 intervals at 90%, the share that hold the truth has a standard deviation of 1.3%.</summary>
    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 0.03)]
    public void Intervals_hold_the_true_eigenvalue_as_often_as_they_claim(bool smooths, double voltageNoise)
    {
        const int Experiments = 250;
        var random = new Random(4);
        GapJunction truth = Cell.Pair();
        int held = 0;
        for (int experiment = 0; experiment < Experiments; experiment++)
        {
            // As in real trials, the phases are scattered and the noise falls towards the next spike.
            var response = MeasuredCurve.Of(Enumerable.Range(0, 250).Select(_ => random.NextDouble())
                .Select(phase => new CurvePoint(phase, truth.Response[phase] + Normal.Sample(random, 0, 0.25 - 0.1 * phase))));
            var voltage = MeasuredCurve.Of(Enumerable.Range(0, 160).Select(k => new CurvePoint(k / 160.0, truth.Voltage[k / 160.0] + Normal.Sample(random, 0, voltageNoise))));
            var intervals = EigenvalueBootstrap.Of(smooths ? response.Smooth() : response, voltage, confidence: 0.9, resamples: 200, seed: experiment);
            held += new[] { (intervals.Synchrony, truth.Synchrony), (intervals.Antiphase, truth.Antiphase) }.Count(pair => pair.Item1.Low <= pair.Item2 && pair.Item2 <= pair.Item1.High);
        }

        output.WriteLine($"coverage {held / (2.0 * Experiments):P1}");
        Assert.InRange(held / (2.0 * Experiments), 0.86, 0.94);
    }
}
