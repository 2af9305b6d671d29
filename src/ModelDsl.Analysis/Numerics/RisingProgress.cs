namespace ModelDsl.Analysis;

/// <summary>Passes on a share of the work only as it rises, and never one above 1, for work that may start again.</summary>
internal sealed class RisingProgress(IProgress<double> listener) : IProgress<double>
{
    private double reached;

    public static RisingProgress? Of(IProgress<double>? listener) => listener is null ? null : new(listener);

    public void Report(double value)
    {
        if (value > reached && reached < 1)
            listener.Report(reached = Math.Min(value, 1));
    }
}
