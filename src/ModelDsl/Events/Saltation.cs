using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Events;

/// <summary>The saltation matrix of any event: S = DR + (F⁺ − DR F⁻) ∇gᵀ / (∇g·F⁻).</summary>
/// <remarks>The time counts as one more state, with rate 1, so forced guards and resets need no terms of their own.</remarks>
internal sealed class Saltation
{
    private readonly ModelKernel kernel;
    private readonly Transition transition;
    private readonly int n, d;
    private readonly double[] gradient, before, after, chain, reset, column;

    public Saltation(ModelKernel kernel)
    {
        this.kernel = kernel;
        transition = new Transition(kernel) { BeforeReset = Chain };
        (n, d) = (kernel.Layout.StateCount, kernel.Layout.Dimension);
        (gradient, before, after, column) = (new double[d], new double[d], new double[n], new double[n]);
        (chain, reset) = (new double[n * d], new double[n * d]);
    }

    /// <summary>∇g at the last event.</summary>
    public ReadOnlySpan<double> Gradient => gradient;

    /// <summary>∇g·F⁻ at the last event; 0 is grazing.</summary>
    public double Speed { get; private set; }

    /// <summary>The thresholds that fired at the last event.</summary>
    public ReadOnlySpan<int> Fired => transition.Fired;

    /// <summary>Takes the cell across one surface, on which all the given guards are zero, and writes the matrix.</summary>
    public void Cross(Cell cell, ReadOnlySpan<int> crossed, Span<double> matrix)
    {
        kernel.GuardGradient(crossed[0], cell.Point, cell.Constants, gradient);
        kernel.Field(cell.Point, cell.Constants, before.AsSpan(0, n));
        before.AsSpan(n).Fill(1);
        Speed = 0;
        for (int k = 0; k < d; k++)
            Speed += gradient[k] * before[k];

        Array.Clear(chain);
        for (int i = 0; i < n; i++)
            chain[i * d + i] = 1;
        transition.Cross(cell, crossed);
        kernel.Field(cell.Point, cell.Constants, after);

        for (int i = 0; i < n; i++)
        {
            double carried = 0;
            for (int k = 0; k < d; k++)
                carried += chain[i * d + k] * before[k];
            for (int j = 0; j < n; j++)
            {
                // DR's own part cancels first, so a huge F⁻ does not swamp F⁺. A row that does not jump needs no speed.
                matrix[i * n + j] = after[i] == carried || gradient[j] == 0
                    ? chain[i * d + j]
                    : chain[i * d + j] - carried * gradient[j] / Speed + after[i] * gradient[j] / Speed;
            }
        }
    }

    /// <summary>Multiplies in the Jacobian of the reset that is about to run.</summary>
    private void Chain(Cell cell, int threshold)
    {
        kernel.ResetJacobian(threshold, cell.Point, cell.Constants, reset);
        for (int j = 0; j < d; j++)
        {
            for (int i = 0; i < n; i++)
            {
                column[i] = j == n ? reset[i * d + n] : 0;
                for (int k = 0; k < n; k++)
                    column[i] += reset[i * d + k] * chain[k * d + j];
            }

            for (int i = 0; i < n; i++)
                chain[i * d + j] = column[i];
        }
    }
}
