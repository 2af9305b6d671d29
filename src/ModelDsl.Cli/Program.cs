using System.Runtime.InteropServices;
using ModelDsl.Cli;

using var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16);
using var error = new StreamWriter(Console.OpenStandardError()) { AutoFlush = true };

// Whatever a model's constructor prints must not mix with the answer.
Console.SetOut(error);

using var interrupt = new CancellationTokenSource();
using var ctrlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return Tool.Run(args, new Terminal(output, error, IsInteractive: !Console.IsErrorRedirected), interrupt.Token);

// The first signal asks for a clean stop; a second ends the process.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}
