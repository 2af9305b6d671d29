using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Ensembles;

/// <summary>Recognises a cell at rest: no rate is larger than an error of a few tolerances in the states would make it.</summary>
internal sealed class Rest(ModelKernel kernel, double tolerance)
{
    private readonly double[] rates = new double[kernel.Layout.StateCount];
    private readonly double[] jacobian = new double[kernel.Layout.StateCount * kernel.Layout.StateCount];

    public bool Holds(Cell cell)
    {
        if (kernel.Layout.IsForced)
            return false;
        kernel.Field(cell.Point, cell.Constants, rates);
        kernel.Jacobian(cell.Point, cell.Constants, jacobian);
        for (int i = 0; i < rates.Length; i++)
        {
            double sensitivity = 0;
            for (int j = 0; j < rates.Length; j++)
                sensitivity += Math.Abs(jacobian[i * rates.Length + j]) * cell.SizeOf(j);
            if (!(Math.Abs(rates[i]) <= Math.Clamp(10 * tolerance, 1e-14, 1e-6) * sensitivity))
                return false;
        }

        return true;
    }
}
