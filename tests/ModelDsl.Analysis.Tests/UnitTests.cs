using System.Numerics;

namespace ModelDsl.Analysis.Tests;

/// <summary>No result depends on the units of the states or of the time.</summary>
public class UnitTests
{
    private const int Trials = 8;

    /// <summary>Each model from the units of its three states and the pace of its time.</summary>
    private static readonly Dictionary<string, Func<double, double, double, double, IModel>> Families = new()
    {
        ["spiker"] = (A, B, C, pace) => new ScaledSpiker { A = A, B = B, C = C, pace = pace, V = -20 * A, n = 0.1 * B },
        ["spiker after a pulse"] = (A, B, C, pace) => new ScaledSpiker { A = A, B = B, C = C, pace = pace, V = -20 * A, s = C },
        ["burst of resets"] = (A, B, _, pace) => new ScaledReset { A = A, B = B, pace = pace, V = -65 * A, u = -13 * B },
        ["smooth burster"] = (A, _, _, pace) => new LongBurster { r = 0.003, size = A, pace = pace, x = -A, y = -5 * A, z = 2 * A },
        ["elliptic burster"] = (A, B, _, pace) => new EllipticBurster { A = A, B = B, pace = pace, r = A },
        ["stiff"] = (A, B, _, pace) => new ScaledRelaxation { A = A, B = B, pace = pace, X = 2 * A },
        ["rest"] = (A, B, C, pace) => new ScaledSpiker { I = 0, A = A, B = B, C = C, pace = pace, V = -20 * A, s = C },
        ["rest after resets"] = (A, B, _, pace) => new ScaledReset { I = 0, A = A, B = B, pace = pace, V = -40 * A, u = -13 * B },
        ["stiff rest"] = (A, B, _, pace) => new ScaledRelaxation { bias = 1.5, A = A, B = B, pace = pace },
        ["chaos"] = (A, B, _, pace) => new ScaledReset { a = 0.2, b = 2, c = -56, d = -16, I = -99, A = A, B = B, pace = pace, V = -65 * A },
        ["runaway"] = (A, B, _, pace) => new ScaledRelaxation { mu = -1, A = A, B = B, pace = pace, X = 5 * A },
    };

    [Theory]
    [InlineData("spiker")]
    [InlineData("spiker after a pulse")]
    [InlineData("burst of resets")]
    [InlineData("smooth burster")]
    [InlineData("elliptic burster")]
    [InlineData("stiff")]
    public void Rescaling_changes_no_period_or_multiplier(string family)
    {
        var plain = LimitCycle.Find(Families[family](1, 1, 1, 1));
        foreach (double[] units in Units(Trials))
        {
            var scaled = LimitCycle.Find(Families[family](units[0], units[1], units[2], units[3]));
            Check.Relative(plain.Period, scaled.Period * units[3], 1e-9);
            Assert.Equal((plain.IsStable, plain.ResetsPerCycle), (scaled.IsStable, scaled.ResetsPerCycle));
            Assert.Equal(plain.Warnings, scaled.Warnings);
            Assert.Equal(Values(plain), Values(scaled), (a, b) => (a - b).Magnitude <= 1e-7);
        }

        static IEnumerable<Complex> Values(LimitCycle cycle) => cycle.Multipliers.Select(multiplier => multiplier.Value);
    }

    [Theory]
    [InlineData("rest", DynamicsStatus.Equilibrium, Trials)]
    [InlineData("rest after resets", DynamicsStatus.Equilibrium, Trials)]
    [InlineData("stiff rest", DynamicsStatus.Equilibrium, Trials)]
    [InlineData("runaway", DynamicsStatus.Diverged, Trials)]
    [InlineData("chaos", DynamicsStatus.Aperiodic, 1)]
    public void Rescaling_changes_no_verdict(string family, DynamicsStatus status, int trials)
    {
        foreach (double[] units in Units(trials).Append([1, 1, 1, 1]))
        {
            IModel model = Families[family](units[0], units[1], units[2], units[3]);
            Assert.Equal(status, Assert.Throws<DynamicsException>(() => LimitCycle.Find(model)).Status);
        }
    }

    /// <summary>The period is 0.02 ln(26/6), and the multiplier exp(−T/τ).</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(5e-3)]
    public void A_current_in_amperes_that_is_0_on_the_cycle_has_its_multiplier(double tau)
    {
        var cycle = LimitCycle.Find(new LeakySI { tau = tau });
        double period = 0.02 * Log(26.0 / 6);
        Assert.Equal(period, cycle.Period, 1e-13);
        Check.Values([1, Exp(-period / tau)], [.. cycle.Multipliers.Select(multiplier => multiplier.Value.Real)], 1e-10);
        Assert.True(cycle.IsStable);
        Assert.Empty(cycle.Warnings);
    }

    /// <remarks>The period is SciPy's DOP853 on the equations for ln r. The least r is 5.8e-15.</remarks>
    [Fact]
    public void An_elliptic_burster_has_its_period()
    {
        var cycle = LimitCycle.Find(new EllipticBurster());
        Assert.Equal(235.6763926, cycle.Period, 1e-6);
        Assert.True(cycle.IsStable);
    }

    /// <summary>The gate filters the response to x, which is −sin t.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1e-25)]
    [InlineData(1e-12)]
    public void A_faint_state_has_its_response(double drive)
    {
        var response = PhaseResponse.Of(LimitCycle.Find(new FaintGate { drive = drive }));
        const double rate = 0.05;
        Check.Curve(phase => -0.3 * (rate * Sin(Tau * phase) + Cos(Tau * phase)) / (1 + rate * rate), response.Components[2]);
    }

    /// <summary>The four extremes, then seeded random units between 1e-12 and 1e12.</summary>
    private static IEnumerable<double[]> Units(int count)
    {
        var random = new Random(12);
        double[][] extremes = [[1e-12, 1e12, 1e-12, 1e12], [1e12, 1e-12, 1e12, 1e-12], [1e-12, 1e-12, 1e12, 1e-12], [1e12, 1e12, 1e-12, 1e12]];
        double Unit(int _) => Pow(10, 24 * random.NextDouble() - 12);
        return extremes.Take(count).Concat(Enumerable.Range(0, count).Select(_ => Enumerable.Range(0, 4).Select(Unit).ToArray()));
    }
}
