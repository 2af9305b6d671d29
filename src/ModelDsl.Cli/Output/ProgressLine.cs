using System.Diagnostics;

namespace ModelDsl.Cli.Output;

/// <summary>Shows the share done and the time left, once a task has proved slow:
/// redrawn on a screen, and line by line in a log. Thread-safe.</summary>
internal sealed class ProgressLine(string task, Terminal terminal) : IProgress<double>, IDisposable
{
    /// <summary>A share that falls by this much is that of the task's next part, whose pace is its own.</summary>
    private const double Restart = 0.5;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private double nextShown = terminal.IsInteractive ? 1 : 2;
    private (double Seconds, double Share)? first;
    private double latest;
    private int width;

    /// <param name="value">The share done, from 0 to 1. A task that resumes need not start at 0.</param>
    public void Report(double value)
    {
        lock (gate)
        {
            double seconds = clock.Elapsed.TotalSeconds;
            if (first is null || value < latest - Restart)
                first = (seconds, value);
            latest = value;
            if (seconds < nextShown)
                return;
            nextShown = seconds + (terminal.IsInteractive ? 0.25 : Math.Min(seconds, 60));

            double left = (seconds - first.Value.Seconds) * (1 - value) / (value - first.Value.Share);
            string line = FormattableString.Invariant(
                $"{task}: {Math.Floor(100 * value)}%{(double.IsFinite(left) && left >= 0 ? $", {Duration(left)} left" : "")}");
            if (terminal.IsInteractive)
                terminal.Error.Write($"\r{line.PadRight(width = Math.Max(width, line.Length))}");
            else
                terminal.Error.WriteLine(line);
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            nextShown = double.PositiveInfinity;
            if (width > 0)
                terminal.Error.Write($"\r{new string(' ', width)}\r");
        }
    }

    private static string Duration(double seconds) =>
        seconds < 120 ? $"{Math.Ceiling(seconds)} s"
        : seconds < 7200 ? $"{Math.Round(seconds / 60)} min" : $"{Math.Round(seconds / 3600)} h";
}
