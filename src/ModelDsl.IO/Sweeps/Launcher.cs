namespace ModelDsl.IO;

/// <summary>Finds a worker's share in the variables that sbatch --array, mpirun and srun set.</summary>
/// <param name="variable">Gives an environment variable, or null.</param>
internal sealed class Launcher(Func<string, string?> variable)
{
    /// <summary>Slurm numbers its batch, extern and interactive steps from here up.</summary>
    private const long FirstSpecialStep = 0xFFFFFFF0;

    private const string Remedy = "Give --share K/N, which overrides the launcher.";

    /// <summary>An array's task may itself start several ranks, which divide its share. MPI goes before srun, which starts only its daemons.</summary>
    public Share OwnShare() =>
        ArrayTask().Divide(
            Rank("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE") ?? Rank("PMI_RANK", "PMI_SIZE") ?? StepTask() ?? Share.Whole);

    private Share ArrayTask()
    {
        if (Number("SLURM_ARRAY_TASK_ID") is not { } id)
            return Share.Whole;
        (int? least, int? most, int? step) = (Number("SLURM_ARRAY_TASK_MIN"),
            Number("SLURM_ARRAY_TASK_MAX"), Number("SLURM_ARRAY_TASK_STEP"));
        int stride = Math.Max(1, step ?? 1);
        if ((Number("SLURM_ARRAY_TASK_COUNT") ?? (most - least) / stride + 1) is not (> 0 and int count))
            throw new BadInputException($"SLURM_ARRAY_TASK_ID is set, but SLURM_ARRAY_TASK_COUNT gives no count of tasks. {Remedy}");

        // Consecutive numbers leave different remainders, wherever they start.
        if (least is not { } first)
            return new Share(id / stride % count, count);

        int last = most ?? first + (count - 1) * stride;
        if (id < first || id > last)
            throw new BadInputException($"SLURM_ARRAY_TASK_ID is {id}, outside the array's range of {first} to {last}. {Remedy}");
        if (last - first == (long)(count - 1) * stride)
            return new Share((id - first) / stride, count);

        // Of a list, Slurm tells only the ends and the length.
        return count is 2 or 3 ? new Share(id == first ? 0 : id == last ? count - 1 : 1, count) : throw new BadInputException(
            $"The array is a list of {count} tasks from {first} to {last}, so task {id} cannot tell its place in it. " +
            $"Submit a range, such as --array=1-{count}: any number of tasks fills what is missing. Or give --share K/N.");
    }

    private Share? StepTask()
    {
        // A batch script or an interactive shell has the job's task count too, but runs once.
        string? step = variable("SLURM_STEP_ID") ?? variable("SLURM_STEPID");
        bool runsOnce = step is null
            ? (variable("SLURM_JOB_ID") ?? variable("SLURM_ARRAY_TASK_ID")) is not null
                && Number("SLURM_STEP_NUM_TASKS") is null && Number("SLURM_PROCID") == 0
            : !long.TryParse(step, null, out long number) || number is < 0 or >= FirstSpecialStep;
        return runsOnce || variable("SLURM_PTY_PORT") is not null
            ? null
            : Rank("SLURM_PROCID", "SLURM_STEP_NUM_TASKS") ?? Rank("SLURM_PROCID", "SLURM_NTASKS");
    }

    private Share? Rank(string rankName, string sizeName) => (Number(rankName), Number(sizeName)) is ({ } rank, { } size)
        ? rank < size ? new Share(rank, size) : throw new BadInputException(
            $"{rankName} is {rank}, which is not below {sizeName}, {size}. {Remedy}")
        : null;

    private int? Number(string name) => variable(name) is not { Length: > 0 } text ? null
        : Share.TryParseCount(text, out int number) ? number
        : throw new BadInputException($"{name} is '{text}', which is not a whole number from 0 up. {Remedy}");
}
