namespace ModelDsl.Generator.Tests.Harness;

/// <summary>A drawn model's own C# bodies, beside what the generator made of them.</summary>
public interface IRandomModel : IModel
{
    double[] Start { get; set; }

    double[] WrittenRates(double[] state);

    double WrittenGuard(double[] state);

    double[] WrittenReset(double[] state);

    Solver NewSolver(double tolerance);
}
