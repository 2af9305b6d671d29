using System.ComponentModel;
using System.Runtime.Intrinsics;

namespace ModelDsl.Kernels;

/// <summary>A model's equations, as the generator emits them. For generated code only.</summary>
/// <remarks>
/// <c>x</c> is a point and <c>p</c> the constants, as in <see cref="ModelLayout"/>. Matrices are row-major.
/// A kernel is overridden only where the model has something to compute.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class ModelKernel(ModelLayout layout)
{
    /// <summary>Scratch space for <see cref="PointKernels"/>, taken by one thread at a time.</summary>
    internal PointKernels.Workspace? Spare;

    internal ModelLayout Layout { get; private set; } = layout;

    /// <summary>The same equations under other names.</summary>
    internal ModelKernel With(ModelLayout renamed)
    {
        var copy = (ModelKernel)MemberwiseClone();
        (copy.Layout, copy.Spare) = (renamed, null);
        return copy;
    }

    /// <summary>Whether this kernel gives a Taylor series. A network has none.</summary>
    internal virtual bool HasSeries => true;

    /// <summary>Fills in the constants that depend only on parameters, modes and sides.</summary>
    public virtual void Prepare(Span<double> p) { }

    /// <summary>The vector field F.</summary>
    public virtual void Field(ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) { }

    /// <summary>The Jacobian DF.</summary>
    public virtual void Jacobian(ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) { }

    /// <summary>The adjoint right-hand side, −DFᵀ z. Only a model's own kernel gives it.</summary>
    public virtual void Adjoint(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> z, Span<double> result)
    {
        int n = Layout.StateCount;
        double[] jacobian = new double[n * n];
        Jacobian(x, p, jacobian);
        result[..n].Clear();
        for (int at = 0; at < jacobian.Length; at++)
            result[at % n] -= z[at / n] * jacobian[at];
    }

    /// <summary>For each rate and then each guard, the size of the terms whose rounding it carries; 0 if that is not known.</summary>
    public virtual void Rounding(ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) => result.Clear();

    /// <summary>The highest power of a moving quantity in the rates and guards, if <see cref="ModelLayout.HasHighPowers"/>.</summary>
    public virtual void Degree(ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) { }

    /// <summary>Every guard. A switch in a branch that is not taken gives 0.</summary>
    public virtual void Guards(ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) { }

    /// <summary>One guard's derivatives by the states and the time.</summary>
    public virtual void GuardGradient(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) { }

    /// <summary>The states, then the modes, after a threshold's reset.</summary>
    public virtual void Reset(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) { }

    /// <summary>A reset's derivatives by the states and the time.</summary>
    public virtual void ResetJacobian(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) { }

    /// <summary>The field's second derivative D²F[u, v]. The directions are u and then v, each as long as the states.</summary>
    public virtual void FieldCurvature(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> directions, Span<double> result) => result.Clear();

    /// <summary>Every guard's second derivative D²g[u, v].</summary>
    public virtual void GuardCurvature(ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> directions, Span<double> result) => result.Clear();

    /// <summary>A reset's second derivative D²R[u, v], for each state.</summary>
    public virtual void ResetCurvature(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> directions, Span<double> result) => result.Clear();

    /// <summary>Derivatives by one parameter: of the rates at index 0, of the guards at 1, and of reset j's states at 2 + j.</summary>
    /// <remarks>Where it gives no number, as in a kernel that does not override it, the runtime takes differences.</remarks>
    public virtual void ByParameter(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, int parameter, Span<double> result) =>
        result.Fill(double.NaN);

    /// <summary>A coupling's term for each of its targets, then its comparisons. The sender is (y, q).</summary>
    public virtual void Coupling(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, Span<double> result) { }

    /// <summary>A coupling's terms with the sides of its switches held, then those switches' guards. Only for a coupling that has switches.</summary>
    public virtual void HeldCoupling(
        int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, ReadOnlySpan<double> sides, Span<double> result)
    { }

    /// <summary>For each term and then each guard of a coupling, a row of its derivatives by the receiver's states and then the sender's.</summary>
    public virtual void CouplingJacobian(
        int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, ReadOnlySpan<double> y, ReadOnlySpan<double> q, ReadOnlySpan<double> sides, Span<double> result)
    { }

    /// <summary>The states, then the modes, after a pulse.</summary>
    public virtual void Pulse(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, double strength, Span<double> result) { }

    /// <summary>A pulse's derivative by its strength at 0, then its comparisons.</summary>
    public virtual void Kick(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) { }

    /// <summary>The derivatives of the states after a pulse by those before.</summary>
    public virtual void PulseJacobian(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, double strength, Span<double> result) { }

    /// <summary>A kick's derivatives by the states.</summary>
    public virtual void KickJacobian(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) { }

    /// <summary>Order 0 of the Taylor step: writes the guards into the point, and all that the higher orders need into the seed.</summary>
    public virtual void Seed(ref double x, ref double p, ref double seed) { }

    /// <summary>The Taylor coefficients of x(t + scale·s) in s, up to an order.</summary>
    public virtual void Expand(ref double x, ref double p, ref double seed, ref double scale, int order, ref double table) { }

    /// <inheritdoc cref="Seed(ref double, ref double, ref double)"/>
    public virtual void Seed(ref Vector128<double> x, ref Vector128<double> p, ref Vector128<double> seed) { }

    /// <inheritdoc cref="Expand(ref double, ref double, ref double, ref double, int, ref double)"/>
    public virtual void Expand(ref Vector128<double> x, ref Vector128<double> p, ref Vector128<double> seed, ref Vector128<double> scale, int order, ref Vector128<double> table) { }

    /// <inheritdoc cref="Seed(ref double, ref double, ref double)"/>
    public virtual void Seed(ref Vector256<double> x, ref Vector256<double> p, ref Vector256<double> seed) { }

    /// <inheritdoc cref="Expand(ref double, ref double, ref double, ref double, int, ref double)"/>
    public virtual void Expand(ref Vector256<double> x, ref Vector256<double> p, ref Vector256<double> seed, ref Vector256<double> scale, int order, ref Vector256<double> table) { }

    /// <inheritdoc cref="Seed(ref double, ref double, ref double)"/>
    public virtual void Seed(ref Vector512<double> x, ref Vector512<double> p, ref Vector512<double> seed) { }

    /// <inheritdoc cref="Expand(ref double, ref double, ref double, ref double, int, ref double)"/>
    public virtual void Expand(ref Vector512<double> x, ref Vector512<double> p, ref Vector512<double> seed, ref Vector512<double> scale, int order, ref Vector512<double> table) { }
}
