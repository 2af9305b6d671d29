using ModelDsl.Kernels;

namespace ModelDsl.Analysis;

/// <summary>A kernel's results as new arrays, for use outside the loops that must not allocate.</summary>
internal static class KernelArrays
{
    public static double[] Field(this ModelKernel kernel, double[] point, double[] constants)
    {
        double[] rates = new double[kernel.Layout.StateCount];
        kernel.Field(point, constants, rates);
        return rates;
    }

    public static double[] Jacobian(this ModelKernel kernel, double[] point, double[] constants)
    {
        double[] matrix = new double[kernel.Layout.StateCount * kernel.Layout.StateCount];
        kernel.Jacobian(point, constants, matrix);
        return matrix;
    }
}
