using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Events;

/// <summary>An event to first order: its guard, the Jacobian DR of its resets, and its saltation matrix.</summary>
/// <remarks>
/// A displaced motion meets the guard later by τ = −∇g·δx / ∇g·F⁻, so S = DR + (F⁺ − DR F⁻) ∇gᵀ / ∇g·F⁻.
/// The matrices have a row for each state, and a column for each coordinate of the <see cref="GuardPoint"/>.
/// </remarks>
internal sealed class EventMap : GuardPoint
{
    private readonly int n, d, width;
    private readonly double[] reset, column;
    private Transition? transition;

    public EventMap(ModelKernel kernel, params ParameterDerivative[] parameters)
        : base(kernel, parameters)
    {
        (n, d, width) = (kernel.Layout.StateCount, kernel.Layout.Dimension, Gradient.Length);
        (ResetJacobian, reset, column) = (new double[n * width], new double[n * d], new double[n]);
    }

    /// <summary>DR, for all the resets of the instant together.</summary>
    public double[] ResetJacobian { get; }

    /// <summary>The thresholds that fired in the last <see cref="Cross"/>.</summary>
    public ReadOnlySpan<int> Fired => transition!.Fired;

    /// <summary>Takes a cell across one surface, on which all the given guards are zero, by the model's own rules.</summary>
    public void Cross(Cell cell, ReadOnlySpan<int> crossed, Span<double> saltation)
    {
        Arrive(crossed[0], cell.Point, cell.Constants);
        transition ??= new Transition(Kernel) { BeforeReset = (at, index) => Chain(index, at.Point, at.Constants) };
        transition.Cross(cell, crossed);
        Kernel.Field(cell.Point, cell.Constants, column);
        Saltation(column, saltation);
    }

    /// <summary>Takes a prescribed event, whether or not the model would, and returns the point just after it.</summary>
    public double[] Replay(int guard, int[] resets, ReadOnlySpan<double> x, ReadOnlySpan<double> p)
    {
        double[] point = new double[Kernel.Layout.PointLength], constants = [.. p];
        double[] result = new double[n + Kernel.Layout.Modes.Length];
        x.CopyTo(point);
        Arrive(guard, point, constants);
        foreach (int index in resets)
        {
            Chain(index, point, constants);
            Kernel.Reset(index, point, constants, result);
            result.AsSpan(0, n).CopyTo(point);
            result.AsSpan(n).CopyTo(constants.AsSpan(Kernel.Layout.ParameterCount));
            Kernel.Prepare(constants);
        }

        return point;
    }

    /// <summary>Writes as many columns of S as the matrix holds, given the rates F⁺ just after the event.</summary>
    public void Saltation(ReadOnlySpan<double> after, Span<double> matrix)
    {
        for (int i = 0, columns = matrix.Length / n; i < n; i++)
        {
            ReadOnlySpan<double> row = ResetJacobian.AsSpan(i * width, width);
            double carried = Along(row);
            for (int j = 0; j < columns; j++)
            {
                // DR's own part cancels first, so a huge F⁻ does not swamp F⁺. A row that does not jump needs no speed.
                matrix[i * columns + j] = after[i] == carried || Gradient[j] == 0
                    ? row[j]
                    : row[j] - carried * Gradient[j] / Speed + after[i] * Gradient[j] / Speed;
            }
        }
    }

    private void Arrive(int guard, double[] x, double[] p)
    {
        MoveTo(guard, x, p);
        Array.Clear(ResetJacobian);
        for (int i = 0; i < n; i++)
            ResetJacobian[i * width + i] = 1;
    }

    /// <summary>Multiplies in the Jacobian of the reset that is about to run.</summary>
    private void Chain(int index, double[] x, double[] p)
    {
        Kernel.ResetJacobian(index, x, p, reset);
        for (int j = 0; j < width; j++)
        {
            ReadOnlySpan<double> byParameter = j < d ? [] : Parameters[j - d].Reset(index, x, p);
            for (int i = 0; i < n; i++)
            {
                column[i] = j < n ? 0 : j < d ? reset[i * d + j] : byParameter[i];
                for (int k = 0; k < n; k++)
                    column[i] += reset[i * d + k] * ResetJacobian[k * width + j];
            }

            for (int i = 0; i < n; i++)
                ResetJacobian[i * width + j] = column[i];
        }
    }
}
