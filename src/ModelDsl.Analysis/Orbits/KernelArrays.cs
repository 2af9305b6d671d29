using System.Numerics;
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

    /// <summary>The Jacobian's eigenvalues; one NaN if it is not finite.</summary>
    public static Complex[] Eigenvalues(this ModelKernel kernel, double[] point, double[] constants)
    {
        (double[] jacobian, int n) = (kernel.Jacobian(point, constants), kernel.Layout.StateCount);
        return double.IsFinite(Dense.Norm(jacobian)) ? Dense.Eigenvalues(Dense.Balanced(jacobian, n), n) : [Complex.NaN];
    }
}
