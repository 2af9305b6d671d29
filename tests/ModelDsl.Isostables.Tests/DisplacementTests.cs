using ModelDsl.Stepping;
using static ModelDsl.Isostables.Tests.IsostableTests;

namespace ModelDsl.Isostables.Tests;

/// <summary>Displaces the state by ψq, and measures the gradients of phase and ψ there by plain simulation.</summary>
public class DisplacementTests
{
    [Theory]
    [InlineData("smooth", 0.04)]
    [InlineData("reset", 0.04)]
    [InlineData("flipping reset", 0.04)]
    [InlineData("switch", 0.02)]
    [InlineData("blow-up", 0.5)]
    public void The_errors_of_both_corrected_responses_fall_as_the_square(string kind, double psi)
    {
        var cell = Isostable.Of(Reference.ResponseOf(Model(kind), 1e-14));
        Assert.Equal(kind == "flipping reset", cell.Flips);
        foreach (double phase in new[] { 0.15, 0.62 })
        {
            ((double Z, double I) large, (double Z, double I) small) = (Errors(cell, phase, psi), Errors(cell, phase, psi / 2));
            Assert.InRange(large.Z / small.Z, 3.7, 4.3);
            Assert.InRange(large.I / small.I, 3.7, 4.3);
        }
    }

    private static (double Z, double I) Errors(Isostable cell, double phase, double psi)
    {
        double[] z = Vectors.Add(cell.Response.At(phase), psi, At(cell.PhaseCorrection, phase));
        double[] response = Vectors.Add(At(cell.IsostableResponse, phase), psi, At(cell.IsostableCorrection, phase));
        for (int i = 0; i < z.Length; i++)
        {
            double h = psi / 20;
            foreach ((int step, double weight) in new[] { (-2, 1), (-1, -8), (1, 8), (2, -1) })
            {
                (double theta, double isostable) = Coordinates(cell, phase, Vectors.Add(Vectors.Times(psi, At(cell.Eigenfunction, phase)), step * h, Vectors.Unit(z.Length, i)));
                z[i] -= weight * theta / (12 * h);
                response[i] -= weight * isostable / (12 * h);
            }
        }

        return (Dense.Norm(z), Dense.Norm(response));
    }

    /// <summary>The phase from the time of a late lap; ψ from what is left of the displacement at an earlier one, grown back by e^(−κt).</summary>
    private static (double Phase, double Psi) Coordinates(Isostable cell, double phase, double[] displacement)
    {
        LimitCycle cycle = cell.Response.Cycle;
        CycleEvent lap = cycle.Events.First(crossing => crossing.Name == "Lap");
        Cell start = cycle.CellAt(phase);
        Vectors.Add(start.States.ToArray(), 1, displacement).CopyTo(start.States);
        var solver = new Solver(null, start, 1e-16, IntegrationMethod.Taylor);
        int early = (int)Ceiling(Log(1e-4) / Log(Abs(cell.Multiplier)));
        double psi = 0;
        for (int laps = 0; laps < 3 * early && solver.AdvanceToEvent(1e9);)
        {
            if (solver.LastEvent.Name == "Lap" && ++laps == early)
            {
                double left = Dense.Dot(At(cell.IsostableResponse, lap.Phase), Vectors.Add(solver.Values.ToArray(), -1, [.. lap.After]));
                psi = left * Exp(-cell.Exponent * solver.Time) * (cell.Flips ? Pow(-1, early) : 1);
            }
        }

        return (-solver.Time, psi);
    }
}
