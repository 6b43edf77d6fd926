namespace GraphFields.Cli;

/// <summary>
/// Runs the work that only a report needs. It shares half the time that the run itself took, so a report never doubles a long
/// run, and what fails or does not finish is named on the page instead of costing the user the rest.
/// </summary>
internal sealed class Extras(ReportPage page, Session session, TimeSpan runTime)
{
    /// <summary>Enough for a small job on a busy machine, whose report is then always the same.</summary>
    private static readonly TimeSpan LeastTime = TimeSpan.FromSeconds(20);

    private readonly long deadline = Environment.TickCount64 + (long)Math.Max(
        runTime.TotalMilliseconds / 2, LeastTime.TotalMilliseconds);

    public void AddPeriodogram(Model<string> model, Dataset<string> data) =>
        Try("the periodogram", "graphfields fit --check", cancellation =>
        {
            if (model.QuickPeriodogram(data, cancellation) is var (check, subject))
                page.Add(Cards.Periodogram(check, subject));
        });

    /// <param name="part">What the work gives, in the singular.</param>
    /// <param name="command">The command that gives it at any cost.</param>
    /// <param name="work">The work.</param>
    public void Try(string part, string command, Action<CancellationToken> work)
    {
        session.Status($"Finding {part} for the report");
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(session.Cancellation);
        limit.CancelAfter(TimeSpan.FromMilliseconds(Math.Max(deadline - Environment.TickCount64, 0)));
        try
        {
            work(limit.Token);
        }
        catch (Exception failure) when (failure.GetBaseException() is OperationCanceledException && limit.IsCancellationRequested)
        {
            session.Cancellation.ThrowIfCancellationRequested();
            page.Notice($"This page leaves out {part}, which would have slowed the run too much. \"{command}\" gives it.");
        }
        catch (GraphFieldsException failure)
        {
            page.Notice($"This page leaves out {part}. {failure.Message}");
        }
    }
}
