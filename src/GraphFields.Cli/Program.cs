using System.Runtime.InteropServices;
using System.Text;

namespace GraphFields.Cli;

/// <summary>Connects the tool to the process: its streams and its signals.</summary>
internal static class Program
{
    private static readonly CancellationTokenSource Interruption = new();
    private static readonly ManualResetEventSlim Finished = new();
    private static readonly Lock Ending = new();

    private static int Main(string[] args)
    {
        IgnoreFileSizeSignal();
        WarmUp.StartFor(args);
        var output = new StreamWriter(new StandardOutput(), new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
        using var session = new Session(output, Console.Error, showsProgress: !Console.IsErrorRedirected, Interruption.Token);
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => Stop(signal, session));
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => Stop(signal, session));
        int code = Tool.Run(args, session);
        Finished.Set();
        lock (Ending)
            return code;
    }

    // Without SIGXFSZ the write fails, and can be reported. The signal may be handled after Main ends, so this is never undone.
    private static void IgnoreFileSizeSignal()
    {
        if (!OperatingSystem.IsWindows())
            GCHandle.Alloc(PosixSignalRegistration.Create((PosixSignal)25, signal => signal.Cancel = true));
    }

    // Cancelling removes any partial file at once. Work inside a native routine cannot notice, so the signal then
    // ends the process.
    private static void Stop(PosixSignalContext signal, Session session)
    {
        lock (Ending)
        {
            Interruption.Cancel();
            signal.Cancel = Finished.Wait(TimeSpan.FromMilliseconds(300));
            if (!signal.Cancel)
                session.SayCancelled();
        }
    }
}
