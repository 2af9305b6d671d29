using System.Text.Json.Nodes;
using static ModelDsl.Isostables.Tests.Reference;

namespace ModelDsl.Isostables.Tests;

public class IsostableTests
{
    internal static Isostable ThalamicCell { get; } = Isostable.Of(ResponseOf(new Thalamic()));

    [Fact]
    public void The_thalamic_curves_match_the_reference()
    {
        (JsonNode data, Isostable cell) = (Read("thalamic"), ThalamicCell);
        Assert.Equal((double)data["kappa"], cell.Exponent, 1e-10);
        Assert.Empty(cell.Warnings);
        foreach ((string name, IReadOnlyList<PeriodicCurve> curves) in new[]
        {
            ("X", cell.Response.Cycle.States), ("Z", cell.Response.Components), ("q", cell.Eigenfunction),
            ("I", cell.IsostableResponse), ("b", cell.PhaseCorrection), ("c", cell.IsostableCorrection),
        })
        {
            Assert.All(cell.Response.Cycle.StateNames.Zip(curves), state => Matches(data["curves"][name][state.First].Numbers(), state.Second));
        }
    }

    [Fact]
    public void A_negative_multiplier_of_a_billionth_is_resolved()
    {
        JsonNode data = Read("izhikevich");
        var cell = Isostable.Of(ResponseOf(new Izhikevich()));
        Assert.True(cell.Flips);
        Assert.Equal(1, cell.Multiplier / (double)data["multiplier"], 1e-9);
        Assert.Equal((double)data["kappa"], cell.Exponent, 1e-10);
        foreach ((string name, PeriodicCurve curve) in new[] { "qv", "qu", "Iv", "Iu" }.Zip([.. cell.Eigenfunction, .. cell.IsostableResponse]))
        {
            Matches(data[name]["samples"].Numbers(), curve, 1e-9);
            Assert.Equal(1, curve.LeftLimit(0) / (double)data[name]["left_limit_at_1"], 1e-8);
        }
    }

    /// <summary>The phase is θ − s ln r, with s = shear / rate, and ψ is (1 − 1/r²)/2 times the length of (1, s).</summary>
    [Theory]
    [InlineData(0.002, 0.001)]
    [InlineData(0.1, 0.03)]
    [InlineData(2, -1)]
    public void The_sheared_circle_matches_its_closed_form(double rate, double shear)
    {
        var cell = Isostable.Of(ResponseOf(new Circle { rate = rate, shear = shear }));
        double s = shear / rate, length = Sqrt(1 + s * s);
        Assert.Equal(-2 * rate, cell.Exponent, 1e-10);
        Func<double, double> AlongX(double radial, double angular) => phase => radial * double.CosPi(2 * phase) - angular * double.SinPi(2 * phase);
        Matches(AlongX(1 / length, s / length), cell.Eigenfunction[0]);
        Matches(AlongX(length, 0), cell.IsostableResponse[0]);
        Matches(AlongX(0, -length), cell.PhaseCorrection[0]);
        Matches(AlongX(-3, s), cell.IsostableCorrection[0]);
    }

    [Theory]
    [InlineData(0.15, true)]
    [InlineData(0.2, true)]
    [InlineData(0.21, true)]
    [InlineData(2, false)]
    public void A_close_or_equal_second_multiplier_is_warned_of(double decay, bool isClose)
    {
        var cell = Isostable.Of(ResponseOf(new Circle { decay = decay }));
        Assert.Equal(-Min(decay, 0.2), cell.Exponent, 1e-9);
        Assert.Equal(isClose, cell.Warnings.Any(warning => warning.Contains("one isostable coordinate may not be enough")));
    }

    [Fact]
    public void Models_without_the_coordinate_say_why()
    {
        static string Why(IModel model) => Assert.Throws<DynamicsException>(() => Isostable.Of(ResponseOf(model))).Message;
        Assert.Contains("one state", Why(new Theta()));
        Assert.Contains("multiplier is 0", Why(new ResonateAndFire()));
        Assert.Contains("multiplier is 0", Why(new Refractory()));
        Assert.Contains("complex pair", Why(new Spiral()));
    }

    public static TheoryData<string> Kinds => ["smooth", "reset", "flipping reset", "switch", "blow-up", "squid", "relaxation", "izhikevich"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_eigenfunction_moves_psi_by_one_and_the_phase_not_at_all(string kind)
    {
        var cell = Isostable.Of(ResponseOf(Model(kind)));
        Assert.InRange(cell.Error, 0, 1e-7);
        foreach (double phase in Enumerable.Range(0, 101).Select(k => k / 101.0))
        {
            (double[] q, double[] i, double[] z) = (At(cell.Eigenfunction, phase), At(cell.IsostableResponse, phase), cell.Response.At(phase));
            Assert.Equal(1, Dense.Dot(i, q), 1e-9 * Vectors.DotSize(i, q));
            Assert.Equal(0, Dense.Dot(z, q), 1e-9 * Dense.Norm(z) * Dense.Norm(q));
        }
    }

    internal static double[] At(IReadOnlyList<PeriodicCurve> curves, double phase) => [.. curves.Select(curve => curve[phase])];

    internal static IModel Model(string kind) => kind switch
    {
        "smooth" => new Smooth(),
        "reset" => new Resetting(),
        "flipping reset" => new Resetting { keep = -0.6 },
        "switch" => new Switching(),
        "blow-up" => new Exponential(),
        "squid" => new HodgkinHuxley(),
        "relaxation" => new VanDerPol { mu = 10 },
        _ => new Izhikevich(),
    };
}
