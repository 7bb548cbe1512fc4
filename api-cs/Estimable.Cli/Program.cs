using System.Runtime.InteropServices;

namespace Estimable.Cli;

internal static class Program
{
    private static int Main(string[] arguments) => PrecompiledContext.Run(nameof(Run), arguments) ?? Run(arguments);

    private static int Run(string[] arguments)
    {
        var terminal = Terminal.OfProcess();
        using var cancellation = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        return (int)CommandLine.Run(arguments, terminal, cancellation.Token);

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
    }
}
