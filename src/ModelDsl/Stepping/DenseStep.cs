using System.Runtime.CompilerServices;
using ModelDsl.Lanes;
using ModelDsl.Numerics;

namespace ModelDsl.Stepping;

/// <summary>A step as a polynomial in s, for 0 ≤ s ≤ <see cref="Length"/>, whichever method took it.</summary>
internal unsafe struct DenseStep(SeriesStep<Scalar> series)
{
    public readonly SeriesStep<Scalar> Series = series;

    public int Degree;

    /// <summary>The time that a unit of s stands for.</summary>
    public double Scale;

    public double Length;

    public readonly double Duration => Scale * Length;

    public readonly ref double this[int order, int row] => ref ((double*)Series.Table)[order * Series.Width + row];

    [MethodImpl(Hot.Inline)]
    public readonly double At(int row, double s) => Series.Row(row, Degree, new Scalar(s), out _).Value;

    /// <summary>Writes a row from its start and its changes since then at some nodes, the first being 0. They are overwritten.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly void FitRow(int row, double[] nodes, double start, Span<double> changes)
    {
        Polynomial.Interpolate(nodes, changes);
        for (int k = 0; k <= Degree; k++)
            this[k, row] = k == 0 ? start : changes[k];
    }

    /// <summary>Writes the row of the time, if the cell has one.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly void WriteTime(Cell cell)
    {
        for (int k = 0; k <= Degree && cell.Layout.HasTime; k++)
            this[k, cell.Layout.StateCount] = k == 0 ? cell.Clock.Time : k == 1 ? Scale : 0;
    }

    /// <summary>A row's coefficients in the fraction of the step.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly void CopyRow(int row, Span<double> coefficients)
    {
        double power = 1;
        for (int k = 0; k <= Degree; k++, power *= Length)
            coefficients[k] = this[k, row] * power;
    }
}
