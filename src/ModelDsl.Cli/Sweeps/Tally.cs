namespace ModelDsl.Cli.Sweeps;

/// <summary>How many of a folder's points have each status.</summary>
internal sealed class Tally
{
    private readonly int[] counts = new int[Enum.GetValues<DynamicsStatus>().Length];

    public Tally(SweepFolder folder)
    {
        foreach (string? row in folder.Rows())
        {
            if (row is null)
            {
                Missing++;
                continue;
            }

            DynamicsStatus status = folder.Columns.Status(row);
            counts[(int)status]++;
            Warned += status == DynamicsStatus.Ok && folder.Columns.Text(row, "message").Length > 0 ? 1 : 0;
        }
    }

    public int Missing { get; }

    /// <summary>How many points have an answer with a warning.</summary>
    public int Warned { get; }

    public int Failed => counts[(int)DynamicsStatus.Failed];

    /// <summary>The count of every status, by its word.</summary>
    public Dictionary<string, int> Statuses => Json.Named(Enum.GetNames<DynamicsStatus>().Select(Words.Hyphenated), counts);

    /// <summary>"90 ok and 10 equilibrium".</summary>
    public override string ToString() => Words.List(Statuses.Where(status => status.Value > 0).Select(status => $"{status.Value} {status.Key}"));
}
