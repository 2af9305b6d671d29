namespace ModelDsl.Analysis;

/// <summary>Finds where the conditionals of a coupling or a pulse change sides.</summary>
internal static class Comparisons
{
    private const int Samples = 12;

    /// <summary>Adds, in no order, where a comparison changes sides strictly inside a smooth stretch of the cycle.</summary>
    /// <remarks>Evaluating a phase fills the values, which are the comparisons, each true above 0.</remarks>
    public static void FindChanges(Action<double> evaluate, Memory<double> values, double from, double to, List<double> changes)
    {
        // The ends may be jumps, where the cycle has its other limit.
        const double inset = 1e-14;
        if (to - from < 10 * inset)
            return;

        int count = values.Length;
        Span<double> table = stackalloc double[(Samples + 1) * count];
        double Place(int j) => double.Lerp(from + inset, to - inset, (double)j / Samples);
        for (int j = 0; j <= Samples; j++)
        {
            evaluate(Place(j));
            values.Span.CopyTo(table[(j * count)..]);
        }

        for (int guard = 0; guard < count; guard++)
        {
            double Value(double phase)
            {
                evaluate(phase);
                return values.Span[guard];
            }

            for (int j = 1; j <= Samples; j++)
            {
                double before = table[(j - 1) * count + guard], here = table[j * count + guard];
                if (before > 0 != here > 0)
                {
                    changes.Add(Root.Between(Value, Place(j - 1), Place(j)));
                    continue;
                }

                // A brief excursion between samples shows as the vertex of the parabola through three of them.
                int middle = Math.Min(j, Samples - 1);
                double left = table[(middle - 1) * count + guard], centre = table[middle * count + guard], right = table[(middle + 1) * count + guard];
                double bend = left - 2 * centre + right, offset = middle + (left - right) / (2 * bend);
                if (!(offset > j - 1 && offset < j && Math.Min(Math.Abs(before), Math.Abs(here)) < Math.Abs(bend)))
                    continue;
                double vertex = double.Lerp(Place(j - 1), Place(j), offset - (j - 1));
                if (Value(vertex) > 0 != here > 0)
                    changes.AddRange([Root.Between(Value, Place(j - 1), vertex), Root.Between(Value, vertex, Place(j))]);
            }
        }
    }
}
