using System.Text.Json;
using ModelDsl.Benchmarks.Harness;

namespace ModelDsl.Benchmarks.Suites;

/// <summary>Stiff runs with the method left to the solver, at the loosest tolerance that is as accurate as CVODE at 1e-8.</summary>
/// <remarks>The error is the largest in the first state at the times of peers/stiff_truth.json, relative to that state's size.</remarks>
internal static class StiffSuite
{
    public static void Run()
    {
        Peer cvode = Peer.Cpp("cvode", "libsundials-dev", "-lsundials_cvode", "-lsundials_nvecserial", "-lsundials_sunmatrixdense", "-lsundials_sunlinsoldense");
        var table = new Table("Case                     ", "CVODE, ms", "Its error", "ModelDsl, ms", "Its error", "Tolerance", "Steps", "Bytes", "Speed-up");
        foreach (Case test in Peer.Truth("stiff_truth.json").GetProperty("cases").Deserialize<Case[]>(JsonSerializerOptions.Web)!)
        {
            PeerResult peer = cvode.Run([test.Model, $"{test.Parameter}", "1e-8", .. test.Times.Zip(test.Values, (time, value) => $"{time:R}={value:R}")]);
            var (tolerance, error) = Measure.LoosestTolerance(peer.Error, t => test.Error(test.CreateSolver(t)));
            Solver solver = test.CreateSolver(tolerance);
            Timing timing = Measure.Cpu(() => test.Error(solver), () => solver.Restart(), budget: 0.5);
            table.Row(test.Name, Table.Milliseconds(peer.Seconds), $"{peer.Error:0.0e0}", Table.Milliseconds(timing.Seconds), $"{error:0.0e0}",
                $"{tolerance:0.0e0}", $"{solver.Steps}", $"{timing.Bytes}", Table.Ratio(peer.Seconds / timing.Seconds));
        }
    }

    private sealed record Case(string Name, string Model, double Parameter, double[] Times, double[] Values)
    {
        public Solver CreateSolver(double tolerance) =>
            Model == "hodgkin-huxley" ? new HodgkinHuxley { I = Parameter }.CreateSolver(tolerance) : new VanDerPol { mu = Parameter }.CreateSolver(tolerance);

        public double Error(Solver solver)
        {
            double error = 0;
            for (int k = 0; k < Times.Length; k++)
            {
                solver.AdvanceTo(Times[k]);
                error = Math.Max(error, Math.Abs(solver.Values[0] / Values[k] - 1));
            }

            return error;
        }
    }
}
