using GraphFields.Numerics;

namespace GraphFields.Tests;

public class WorkersTests
{
    [Theory, InlineData(1), InlineData(4)]
    public void RangesCoverEverythingOnce(int threads)
    {
        int[] visits = new int[1003];
        new Workers(threads, default).ForRanges(visits.Length, 10, (first, count) =>
        {
            for (int index = first; index < first + count; index++)
                Interlocked.Increment(ref visits[index]);
        });
        Assert.All(visits, count => Assert.Equal(1, count));
    }

    [Theory, InlineData(1), InlineData(4)]
    public void CancellationInsideNestedLoopsStopsThemAndIsNotWrapped(int threads)
    {
        using var source = new CancellationTokenSource();
        var workers = new Workers(threads, source.Token);
        int started = 0;
        Assert.Throws<OperationCanceledException>(() => workers.For(1000, _ => workers.For(1000, _ =>
        {
            source.Cancel();
            Interlocked.Increment(ref started);
        })));
        Assert.InRange(started, 1, threads * threads);
    }

    [Fact]
    public void AFailureIsNotWrapped() =>
        Assert.Throws<GraphFieldsException>(() =>
            new Workers(4, default).For(100, _ => throw new GraphFieldsException("Failed.")));
}
