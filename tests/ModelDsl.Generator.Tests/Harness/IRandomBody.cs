namespace ModelDsl.Generator.Tests.Harness;

/// <summary>A model of two states, whose first rate and whose reset are drawn bodies that the test can also call.</summary>
public interface IRandomBody : IModel
{
    /// <summary>Another instance, at a state and with other parameters and read-only fields.</summary>
    IRandomBody At(double[] state, double[] parameters, int[] counts);

    double Rate();

    double[] AfterReset();
}
