namespace ModelDsl.IO;

/// <summary>Reads tables of what follows a spike in time.</summary>
public static class KernelTables
{
    /// <summary>A synaptic filter, from the columns time and value.</summary>
    /// <exception cref="BadInputException">The table is malformed, too long, or its times do not rise from 0 or later.</exception>
    public static SynapticFilter ReadFilter(string path)
    {
        var table = InputTable.Read(path);
        int column = table.Column("time", "t") ?? 0;
        int? values = table.Width == 2 ? 1 - column : table.Column("value", "f");
        if (values is null || values == column)
            throw table.Fault(0, "a filter needs two columns, time and value, or columns with those headings.");
        if (table.Count is < 2 or > SynapticFilter.MostPoints)
            throw table.Fault(0, $"a filter has from 2 to {SynapticFilter.MostPoints} rows, and this one has {table.Count}.");
        table.RequireEvenRows();
        double[] times = table.Numbers(column);
        for (int row = 0; row < times.Length; row++)
        {
            if (row == 0 ? times[0] < 0 : times[row] <= times[row - 1])
                throw table.Fault(row, "the times must rise, from 0 or later.");
        }

        return SynapticFilter.FromPoints(times, table.Numbers(values.Value));
    }

    /// <summary>A reset or synaptic kernel of spike-response theory, against the time since the spike.</summary>
    /// <exception cref="BadInputException">The table is malformed, too short, or a time is repeated or below 0.</exception>
    public static SpikeKernel ReadKernel(string path)
    {
        var table = InputTable.Read(path);
        var curve = new CurveTable(table, CurveTable.Usual(table), SpikeKernel.FewestPoints);
        HashSet<double> seen = [];
        if (Array.FindIndex(curve.X, time => time < 0 || !seen.Add(time)) is not (>= 0 and int row))
            return SpikeKernel.FromTable(curve.X, curve.Y);
        string cause = curve.X[row] < 0 ? "lies before the spike, which is at 0" : "is repeated; a kernel has one value at each time";
        throw table.Fault(row, $"the time {Words.Number(curve.X[row])} {cause}.");
    }
}
