namespace ModelDsl.Analysis.Tests;

/// <summary>Checks the kernel theory against a simulation of the equations, which shares no formula with it.</summary>
public class SpikeSimulationTests
{
    [Theory]
    [InlineData(new[] { 1.5, 1.5, 1.5 }, -0.3, 4, 1, false, true)]
    [InlineData(new[] { 1.5, 1.5, 1.5 }, -0.3, 4, 0.5, true, false)]
    [InlineData(new[] { 1.51, 1.49 }, -0.5, 4, 0.5, true, true)]
    [InlineData(new[] { 1.502, 1.5, 1.497 }, -0.3, 4, 0.5, true, false)]
    public void The_network_settles_on_a_stable_state_at_the_rate_of_its_leading_multiplier(double[] drives, double strength, double alpha, double beta, bool saturating, bool selfCoupled)
    {
        List<double>[] spikes = Simulate(drives, strength, alpha, beta, saturating, selfCoupled, 150);
        double period = spikes[0][^2] - spikes[0][^3];
        double Lag(int cell, int k) => spikes[cell].Select(time => time - spikes[0][k]).MinBy(Abs);

        var network = new SpikeResponseNetwork(SpikeKernels.IntegrateAndFire(alpha, beta, saturating), drives, strength, selfCoupled);
        SpikeLockedState state = Assert.Single(network.LockedStates(), state =>
            Enumerable.Range(0, drives.Length).All(cell => Abs(IEEERemainder(state.Phases[cell] - Lag(cell, spikes[0].Count - 2) / period, 1)) < 1e-6));
        Assert.True(state.IsStable);
        Assert.Equal(period, state.Period, 1e-7);

        // The error's envelope over two stretches of cycles, while it is small and still above rounding.
        double modulus = state.Leading.Value.Magnitude;
        int span = (int)(Log(1e-3) / Log(modulus));
        double Envelope(int from) => Enumerable.Range(from, span).Max(k => Enumerable.Range(1, drives.Length - 1)
            .Max(cell => Abs(IEEERemainder(Lag(cell, k) / period - state.Phases[cell], 1))) / Pow(modulus, k - from));
        Assert.Equal(modulus, Pow(Envelope(3 * span / 2) / Envelope(span / 2), 1.0 / span), 0.02);
    }

    [Theory]
    [InlineData(1.35)]
    [InlineData(1.3)]
    [InlineData(1.42)]
    public void The_harmonic_search_finds_what_the_pair_settles_on(double drive)
    {
        List<double>[] spikes = Simulate([1.6, drive], -0.5, 4, 0.5, true, false, 400);
        int p = Enumerable.Range(1, 12).First(count => Abs(spikes[0][^1] - 2 * spikes[0][^(count + 1)] + spikes[0][^(2 * count + 1)]) < 1e-6 && spikes[1][^1] > spikes[0][^(count + 1)] - 9);
        double period = spikes[0][^1] - spikes[0][^(p + 1)];
        int q = spikes[1].Count(time => time > spikes[0][^(p + 1)] && time < spikes[0][^1]);

        var pair = new SpikeResponseNetwork(SpikeKernels.IntegrateAndFire(4, 0.5, saturating: true), [1.6, drive], -0.5);
        Assert.Contains(pair.HarmonicStates(p, q), state => state.IsStable && Abs(state.Period - period) < 1e-6);
    }

    /// <summary>Runge–Kutta steps, with the step over each spike shortened by bisection.</summary>
    private static List<double>[] Simulate(double[] drives, double strength, double alpha, double beta, bool saturating, bool selfCoupled, double duration)
    {
        int n = drives.Length;
        double[] Rate(double[] x)
        {
            double[] rate = new double[3 * n];
            for (int i = 0; i < n; i++)
            {
                (rate[i], rate[n + i], rate[2 * n + i]) = (drives[i] - x[i], -alpha * x[n + i], -beta * x[2 * n + i]);
                for (int j = 0; j < n; j++)
                    rate[i] += j != i || selfCoupled ? strength * (x[2 * n + j] - x[n + j]) : 0;
            }

            return rate;
        }

        double[] Step(double[] x, double h)
        {
            // For linear equations the classical method is this nest of four Euler steps.
            double[] y = x;
            for (int order = 4; order > 0; order--)
            {
                y = Rate(y);
                for (int i = 0; i < y.Length; i++)
                    y[i] = x[i] + h / order * y[i];
            }

            return y;
        }

        bool Fires(double[] x) => Array.FindIndex(x, 0, n, v => v >= 1) >= 0;

        List<double>[] spikes = [.. drives.Select(_ => new List<double>())];
        double[] state = [.. Enumerable.Range(0, 3 * n).Select(i => i < n ? -0.02 * i : 0)];
        for (double time = 0, h = 0.004; time < duration; h = 0.004)
        {
            for (double safe = 0; h - safe > 1e-15 && Fires(Step(state, h));)
                (safe, h) = Fires(Step(state, (safe + h) / 2)) ? (safe, (safe + h) / 2) : ((safe + h) / 2, h);
            (state, time) = (Step(state, h), time + h);
            for (int i = 0; i < n; i++)
            {
                if (state[i] < 1)
                    continue;
                spikes[i].Add(time);
                (state[i], state[n + i], state[2 * n + i]) = (0, saturating ? 1 : state[n + i] + 1, saturating ? 1 : state[2 * n + i] + 1);
            }
        }

        return spikes;
    }
}
