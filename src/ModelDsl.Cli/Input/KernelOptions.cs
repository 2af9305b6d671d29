using System.CommandLine;

namespace ModelDsl.Cli.Input;

/// <summary>The options that give a cell's kernels: those of the integrate-and-fire model, or tables.</summary>
internal static class KernelOptions
{
    /// <summary>A kernel that ends above this share of its size is worth a warning.</summary>
    private const double Unfinished = 1e-6;

    /// <summary>exp(−t) is below rounding long before this.</summary>
    private const double MembraneDuration = 80;

    private static readonly Option<double?> Rise =
        Shared.Number("--rise", "α", "The rate at which the synaptic current rises, in units of the membrane's.",
            SpikeKernels.SlowestRate, SpikeKernels.FastestRate);

    private static readonly Option<double?> Decay = Shared.Number("--decay", "β",
        "The rate at which it decays.", SpikeKernels.SlowestRate, SpikeKernels.FastestRate);

    private static readonly Option<bool> Saturating =
        Shared.Flag("--saturating", "A spike ends the current of the one before.");

    private static readonly Option<bool> UnitArea =
        Shared.Flag("--unit-area", "Scales the current to unit area; equal rates then give the alpha function.");

    private static readonly Option<string> Synapse = Shared.Text("--synaptic-kernel", "FILE.csv",
        "A table of ε against time, in place of --rise and --decay.");

    private static readonly Option<string> Reset = Shared.Text("--reset-kernel", "FILE.csv",
        "A table of η against time; -exp(-t) by default.");

    public static Option[] All => [Rise, Decay, Saturating, UnitArea, Synapse, Reset];

    public static SpikeKernels Kernels(this Invocation call)
    {
        if (call.Has(Synapse) && Array.Find<Option>([Rise, Decay, Saturating, UnitArea], call.Has) is { } builtIn)
            throw new BadInputException($"{builtIn.Name} describes the built-in synapse, and does not go with {Synapse.Name}.");
        if (call.Get(Synapse) is not { } synapse)
            return call.Has(Reset) ? throw new BadInputException($"{Reset.Name} needs {Synapse.Name} too.") : BuiltIn(call);
        SpikeKernel reset = call.Get(Reset) is { } path
            ? Read(call, path)
            : SpikeKernel.FromFunction(t => -Math.Exp(-t), MembraneDuration, t => Math.Exp(-t));
        return SpikeKernels.Of(reset, Read(call, synapse));
    }

    private static SpikeKernels BuiltIn(Invocation call)
    {
        if ((call.Get(Rise), call.Get(Decay)) is not ({ } rise, { } decay))
            throw new BadInputException($"The synapse needs both --rise α and --decay β, or else {Synapse.Name} FILE.csv.");
        if (rise <= decay && !call.Get(UnitArea))
        {
            call.Warn(rise == decay
                ? "With equal rates the current exp(-βt) - exp(-αt) is 0. For the alpha function α² t exp(-αt), add --unit-area."
                : "The rise is slower than the decay, so the current exp(-βt) - exp(-αt) is negative, "
                + "and the strength acts with the opposite sign.");
        }

        return SpikeKernels.IntegrateAndFire(rise, decay, call.Get(Saturating), call.Get(UnitArea));
    }

    private static SpikeKernel Read(Invocation call, string path)
    {
        SpikeKernel kernel = KernelTables.ReadKernel(path);
        call.Files.Protect(path);
        if (kernel.Remainder > Unfinished)
            call.Warn($"{path} ends at {Words.Number(kernel.Remainder, 2)} of its largest value, and counts as 0 after that. "
                + "A longer table gives more digits and more multipliers.");
        return kernel;
    }
}
