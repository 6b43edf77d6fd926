using System.Runtime.ExceptionServices;

namespace GraphFields.Numerics;

/// <summary>
/// How many threads a computation may use, and the token that stops it. Work is always cut into the same pieces, whatever the
/// count, which is what makes results identical to the last bit.
/// </summary>
internal readonly record struct Workers(int Count, CancellationToken Cancellation)
{
    /// <summary>One thread, for work that is itself a piece of a parallel loop.</summary>
    public Workers Alone => this with { Count = 1 };

    /// <summary>Runs every piece, starting them in order. A failure is rethrown as it is, not wrapped.</summary>
    public void For(int pieces, Action<int> run) => For(pieces, (piece, _) => run(piece));

    /// <summary>As above, and passes a number below <see cref="Count"/> that no other running piece has.</summary>
    public void For(int pieces, Action<int, int> run)
    {
        CancellationToken cancellation = Cancellation;
        int taken = -1;
        ExceptionDispatchInfo? failure = null;

        void Work(int worker)
        {
            try
            {
                for (int piece; Volatile.Read(ref failure) is null && (piece = Interlocked.Increment(ref taken)) < pieces;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    run(piece, worker);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
        }

        int threads = Math.Min(Count, pieces);
        if (threads <= 1)
            Work(0);
        else
            Parallel.For(0, threads, Work);
        failure?.Throw();
    }

    /// <summary>Cuts 0..length into ranges of the given size, and passes each one's start and length.</summary>
    public void ForRanges(int length, int size, Action<int, int> run) =>
        For((int)(((long)length + size - 1) / size), (piece, _) => run(piece * size, Math.Min(size, length - piece * size)));
}
