using System.Runtime.InteropServices;
using Estimable.Cli;

var terminal = Terminal.OfProcess();
using var cancellation = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return (int)CommandLine.Run(args, terminal, cancellation.Token);

// The first signal lets the work return what it has. A second one ends the process.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !cancellation.IsCancellationRequested;
    if (signal.Cancel)
    {
        terminal.Say("Stopping. Press Ctrl-C again to quit at once.");
        cancellation.Cancel();
    }
}
