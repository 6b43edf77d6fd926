using System.Diagnostics;

namespace GraphFields.Cli;

/// <summary>One run's streams: results go to the output, and messages and a line of progress to standard error.</summary>
internal sealed class Session : IDisposable
{
    private const int StatusWidth = 78;
    private const int MaxWarnings = 20;

    private readonly TextWriter error;
    private readonly Lock gate = new();
    private readonly List<string> warnings = [];
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly Timer? ticker;
    private string? status;
    private bool isStatusShown;
    private bool isCancelled;

    public Session(TextWriter output, TextWriter error, bool showsProgress, CancellationToken cancellation)
    {
        (Output, this.error, Cancellation) = (output, error, cancellation);
        if (showsProgress)
            ticker = new(_ => DrawStatus(), null, dueTime: 400, period: 150);
    }

    public TextWriter Output { get; }

    public CancellationToken Cancellation { get; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Sets what the line of progress says; null removes it, as results on the same terminal require.</summary>
    public void Status(string? text)
    {
        lock (gate)
        {
            status = text;
            if (text is null)
                EraseStatus();
        }
    }

    public void Say(string message)
    {
        lock (gate)
        {
            Status(null);
            Write(message + "\n");
        }
    }

    /// <summary>Shows each warning once, though every row of a table may raise it.</summary>
    public void Warn(IEnumerable<string> messages)
    {
        foreach (string message in messages.Where(message => warnings.Count <= MaxWarnings && !warnings.Contains(message)))
        {
            warnings.Add(warnings.Count == MaxWarnings ? "There are more warnings, which are not shown." : message);
            Say("warning: " + warnings[^1]);
        }
    }

    public void SayCancelled()
    {
        lock (gate)
        {
            if (!isCancelled)
                Say("Cancelled.");
            isCancelled = true;
        }
    }

    public void Dispose()
    {
        ticker?.Dispose();
        Status(null);
    }

    private void DrawStatus()
    {
        lock (gate)
        {
            if (status is null || isCancelled)
                return;
            string line = FormattableString.Invariant($"[{Stopwatch.GetElapsedTime(start).TotalSeconds:0} s] {status}");
            Write("\r" + line.PadRight(StatusWidth)[..StatusWidth]);
            isStatusShown = true;
        }
    }

    private void EraseStatus()
    {
        if (isStatusShown)
            Write($"\r{new string(' ', StatusWidth)}\r");
        isStatusShown = false;
    }

    private void Write(string text)
    {
        try
        {
            error.Write(text);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // With standard error closed or full there is nowhere left to report to, and the result may still be wanted.
        }
    }
}
