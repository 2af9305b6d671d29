using ModelDsl.IO;

namespace ModelDsl.Cli.Tests;

public sealed class ShareTests
{
    private const string Batch = "SLURM_JOB_ID=7 SLURM_PROCID=0 SLURM_NTASKS=4";

    [Theory]
    [InlineData("", "1/1")]
    [InlineData("OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=2", "2/2")]
    [InlineData("PMI_RANK=0 PMI_SIZE=3", "1/3")]
    [InlineData("SLURM_PROCID=0 SLURM_NTASKS=2", "1/2")]
    [InlineData("SLURM_JOB_ID=7 SLURM_STEP_ID=0 SLURM_PROCID=1 SLURM_NTASKS=8 SLURM_STEP_NUM_TASKS=2", "2/2")]
    [InlineData(Batch + " SLURM_STEP_ID=0 OMPI_COMM_WORLD_RANK=5 OMPI_COMM_WORLD_SIZE=8", "6/8")]
    public void A_rank_takes_its_own_share(string variables, string share) => Assert.Equal(share, Choose(variables));

    [Theory]
    [InlineData(Batch)]
    [InlineData(Batch + " SLURM_STEP_ID=4294967290")]
    [InlineData(Batch + " SLURM_STEP_ID=0 SLURM_PTY_PORT=4000")]
    public void A_batch_script_or_a_shell_in_a_job_of_several_tasks_takes_everything(string variables) => Assert.Equal("1/1", Choose(variables));

    [Theory]
    [InlineData(1, 0, 1, 2, 3)]
    [InlineData(1, 1, 2, 3, 4)]
    [InlineData(5, 10, 15, 20, 25)]
    [InlineData(1, 7)]
    [InlineData(1, 3, 8)]
    [InlineData(1, 1, 2, 9)]
    public void The_tasks_of_an_array_take_each_share_once(int step, params int[] ids) => Assert.Equal(
        ids.Select((_, k) => $"{k + 1}/{ids.Length}"),
        ids.Select(id => Choose($"{Batch} {Array(id, ids[0], ids[^1], step, ids.Length)}")));

    [Fact]
    public void An_array_that_tells_only_its_length_may_start_anywhere() => Assert.Equal(
        ["1/3", "2/3", "3/3"], Enumerable.Range(1, 3).Select(id => Choose($"SLURM_ARRAY_TASK_ID={id} SLURM_ARRAY_TASK_COUNT=3 SLURM_PROCID=0 SLURM_NTASKS=1")).Order());

    [Fact]
    public void Ranks_inside_an_array_divide_their_task() =>
        Assert.Equal("4/6", Choose($"{Array(2, 1, 3, 1, 3)} SLURM_JOB_ID=7 SLURM_STEP_ID=0 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2"));

    [Fact]
    public void A_list_of_tasks_that_would_leave_gaps_is_refused() =>
        Assert.Contains("--array=1-4", Assert.Throws<BadInputException>(() => Choose(Array(3, 1, 9, 1, 4))).Message);

    [Theory]
    [InlineData("OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=2", "OMPI_COMM_WORLD_RANK is 2")]
    [InlineData("SLURM_PROCID=x SLURM_NTASKS=2", "SLURM_PROCID is 'x'")]
    [InlineData("SLURM_ARRAY_TASK_ID=1", "SLURM_ARRAY_TASK_COUNT")]
    public void Variables_that_make_no_sense_are_named(string variables, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Choose(variables)).Message);

    [Theory]
    [InlineData("3/2")]
    [InlineData("-1/2")]
    [InlineData("0/0")]
    [InlineData("2")]
    public void A_bad_share_is_told_the_numbering(string share) =>
        Assert.Contains("K runs from 1 to N", Modeldsl.Refusal("sweep", "Cell.cs", "--vary", "I=1:2:3", "--out", "map", $"--share={share}"));

    [Fact]
    public void Share_0_is_share_N() => Assert.Equal(Share.Parse("4/4"), Share.Parse("0/4"));

    private static string Array(int id, int least, int most, int step, int count) =>
        $"SLURM_ARRAY_TASK_ID={id} SLURM_ARRAY_TASK_MIN={least} SLURM_ARRAY_TASK_MAX={most} SLURM_ARRAY_TASK_STEP={step} SLURM_ARRAY_TASK_COUNT={count}";

    private static string Choose(string variables)
    {
        var values = variables.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
        return new Launcher(values.GetValueOrDefault).OwnShare().ToString();
    }
}
