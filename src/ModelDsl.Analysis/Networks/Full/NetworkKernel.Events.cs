using System.Runtime.CompilerServices;
using ModelDsl.Kernels;

namespace ModelDsl.Analysis;

// Guards, resets and pulses. Derivatives by the time are taken of the cells' own, which is enough to find a protocol's end.
internal sealed partial class NetworkKernel
{
    [MethodImpl(Hot.Kernel)]
    public override void Guards(ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result)
    {
        int count = model.Layout.Guards.Length, switches = coupling.Layout.Switches.Length;
        Span<double> own = stackalloc double[timed], other = stackalloc double[timed], values = stackalloc double[Math.Max(Math.Max(count, n), termCount)];
        for (int i = 0; i < cells; i++)
        {
            model.Guards(Point(x, i, own), Block(p, i), values);
            for (int j = 0; j < count; j++)
                result[Places.Guard(i, j)] = values[j];
            if (!Places.MarksPeaks)
                continue;
            model.Field(Point(x, i, own), Block(p, i), values);
            result[(i + 1) * Places.Thresholds - 1] = values[0];
        }

        for (int from = 0, number = 0; from < cells && switches > 0; from++)
        {
            for (int k = 0; k < topology.Fan(from); k++, number++)
            {
                int to = topology.Outgoing(from, k).To;
                coupling.HeldTerms(Point(x, to, own), Block(p, to), Point(x, from, other), Block(p, from), Sides(p, number), values);
                values.Slice(targets.Length, switches).CopyTo(result[(Places.FirstConnectionGuard + number * switches)..]);
            }
        }
    }

    public override void GuardGradient(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result)
    {
        Span<double> own = stackalloc double[timed], other = stackalloc double[timed], rows = stackalloc double[n * Math.Max(n + 1, 2 * termCount)];
        result.Clear();
        if (index >= Places.FirstConnectionGuard)
        {
            (int number, int j) = Math.DivRem(index - Places.FirstConnectionGuard, coupling.Layout.Switches.Length);
            Connection connection = topology.Numbered(number);
            coupling.HeldJacobian(
                Point(x, connection.To, own), Block(p, connection.To), Point(x, connection.From, other), Block(p, connection.From), Sides(p, number), rows);
            Spread(rows[(2 * n * (targets.Length + j))..], connection, 1, result);
            return;
        }

        bool isThreshold = index < cells * Places.Thresholds;
        (int cell, int guard) = isThreshold ? Math.DivRem(index, Places.Thresholds) : Math.DivRem(index - cells * Places.Thresholds, Places.Switches);
        if (isThreshold && guard == Places.OwnThresholds)
        {
            model.Jacobian(Point(x, cell, own), Block(p, cell), rows);
        }
        else
        {
            model.GuardGradient(isThreshold ? guard : Places.OwnThresholds + guard, Point(x, cell, own), Block(p, cell), rows);
            rows[n..model.Layout.Dimension].CopyTo(result[(cells * n)..]);
        }

        rows[..n].CopyTo(result[(cell * n)..]);
    }

    /// <summary>Past the thresholds' own resets, the index stands for the pulses that a threshold sends.</summary>
    public override void Reset(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result) => Jump(index, x, p, result, default);

    public override void ResetJacobian(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result)
    {
        result.Clear();
        for (int i = 0; i < cells * n; i++)
            result[i * Layout.Dimension + i] = 1;
        Jump(index, x, p, new double[cells * n + Layout.Modes.Length], result);
    }

    /// <summary>Writes the states and modes after a reset or a threshold's pulses, and multiplies their Jacobians into a matrix if there is one.</summary>
    private void Jump(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result, Span<double> jacobian)
    {
        int modes = model.Layout.Modes.Length, dimension = model.Layout.Dimension;
        Span<double> point = stackalloc double[dimension], block = stackalloc double[blockLength], jumped = stackalloc double[n + modes];
        Span<double> factor = stackalloc double[jacobian.IsEmpty ? 0 : n * dimension];
        x[..(cells * n)].CopyTo(result);
        p.Slice(Places.ModeSlot(0), cells * modes).CopyTo(result[(cells * n)..]);

        (int sender, int threshold) = Math.DivRem(index % (cells * Places.Thresholds), Places.Thresholds);
        if (index < cells * Places.Thresholds)
        {
            if (threshold == Places.OwnThresholds || !model.Layout.Guards[threshold].Resets)
                return;
            model.Reset(threshold, Point(x, sender, point[..timed]), Block(p, sender), jumped);
            if (!jacobian.IsEmpty)
                model.ResetJacobian(threshold, Point(x, sender, point[..timed]), Block(p, sender), factor);
            Keep(sender, jumped, result, factor, dimension, jacobian);
            for (int i = 0; i < n && dimension > n && !jacobian.IsEmpty; i++)
                jacobian[(sender * n + i) * Layout.Dimension + cells * n] = factor[i * dimension + n];
            return;
        }

        if (threshold == Places.OwnThresholds && (x[sender * n] <= PeakHeight || p[Places.MuteSlot(sender)] != 0))
            return;
        x[(cells * n)..Layout.Dimension].CopyTo(point[n..]);
        for (int k = 0; k < topology.Fan(sender); k++)
        {
            (_, int to, double weight) = topology.Outgoing(sender, k);
            foreach (PulseLayout pulse in coupling.Layout.Pulses)
            {
                if (Places.Sender(pulse) != threshold || weight == 0)
                    continue;

                // An earlier pulse may have changed this receiver's states and modes.
                result.Slice(to * n, n).CopyTo(point);
                Block(p, to).CopyTo(block);
                result.Slice(cells * n + to * modes, modes).CopyTo(block[model.Layout.ParameterCount..]);
                if (modes > 0)
                    model.Prepare(block);
                coupling.Pulse(pulse, point, block, p[NetworkLayout.StrengthSlot] * weight, jumped);
                if (!jacobian.IsEmpty)
                    coupling.PulseJacobian(pulse, point, block, p[NetworkLayout.StrengthSlot] * weight, factor);
                Keep(to, jumped, result, factor, n, jacobian);
            }
        }
    }

    /// <summary>A jump changes a cell by that cell's states alone, so the Jacobian stays block diagonal.</summary>
    private void Keep(int cell, ReadOnlySpan<double> jumped, Span<double> result, ReadOnlySpan<double> factor, int stride, Span<double> jacobian)
    {
        jumped[..n].CopyTo(result[(cell * n)..]);
        jumped[n..].CopyTo(result[(cells * n + cell * (jumped.Length - n))..]);
        Span<double> column = stackalloc double[n];
        for (int j = 0; j < n && !jacobian.IsEmpty; j++)
        {
            Span<double> entries = jacobian[(cell * n * Layout.Dimension + cell * n + j)..];
            for (int i = 0; i < n; i++)
                column[i] = entries[i * Layout.Dimension];
            for (int i = 0; i < n; i++)
                entries[i * Layout.Dimension] = Dense.Dot(column, factor[(i * stride)..]);
        }
    }
}
