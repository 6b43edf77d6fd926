using GraphFields.Numerics;

namespace GraphFields;

/// <summary>A class of pairs, some of which leave the observed vertices.</summary>
/// <param name="Inner">The observed end of a pair that leaves.</param>
/// <param name="Outer">Its other end.</param>
/// <param name="Excess">B − 1: the pairs that leave, over the ordered pairs inside.</param>
internal readonly record struct PairClass(int Inner, int Outer, double Excess);

/// <summary>From a vertex to a later one, whose number is larger by the offset, and the class of the two.</summary>
internal readonly record struct PairLink(int Offset, int Class);

/// <summary>The classes on which B is not 1, and their pairs.</summary>
/// <param name="Classes">The classes.</param>
/// <param name="Links">
/// For each observed vertex, its pairs with later vertices, which need not be observed. Vertices of one kind share an array.
/// </param>
internal sealed record PairClasses(PairClass[] Classes, PairLink[][] Links);

/// <summary>
/// Classes the pairs within some hops by their local measures. The pairs that leave the observed vertices found the classes, and
/// the pairs inside are only looked up, since B is 1 on every other class.
/// </summary>
/// <param name="w">The operator.</param>
/// <param name="vertices">The observed vertices, ascending.</param>
/// <param name="places">Each vertex's place among the observed ones, or −1.</param>
/// <param name="hops">P.</param>
/// <param name="workers">The threads.</param>
internal sealed class TaperSearch(OperatorMatrix w, int[] vertices, int[] places, int hops, Workers workers)
{
    private const int UsualDegree = 10, MaxClasses = 4096, SampleSize = 256, BatchSize = 256;

    /// <summary>The work allowed on any graph, and for each observed vertex of one that repeats itself.</summary>
    private const long BaseWork = 100_000_000, WorkPerVertex = 50_000;

    private const string Irregular = "nearly every pair of vertices has its own local measure",
        Crowded = "too many vertices lie within a few hops of one another",
        Unmatched = "some pairs that leave the observed vertices are like no pair inside them",
        Uneven = "some kinds of pair leave the observed vertices more often than they stay inside";

    private readonly PairMoments?[] walks = new PairMoments?[workers.Count];
    private long budget = BaseWork, spent;

    /// <summary>Why <see cref="Run"/> returned null.</summary>
    public string Failure { get; private set; } = "";

    private bool IsOverBudget => Volatile.Read(ref spent) > budget;

    /// <summary>The classes at the highest degree that gives a usable B, or null.</summary>
    public PairClasses? Run()
    {
        bool[] isNearOutside = NearOutside();
        if (!Array.Exists(vertices, vertex => isNearOutside[vertex]))
            return new([], Array.ConvertAll(vertices, _ => Array.Empty<PairLink>()));

        // Moments up to one less than the number of vertices determine a measure on the spectrum.
        int degree = Math.Max(UsualDegree, 2 * hops);
        if (w.Size - 1 > degree && (double)vertices.Length * w.Size * w.Pattern.EntryCount <= SpectralTraces.CheapWork
            && Classify(Array.ConvertAll(vertices, vertex => new[] { vertex }), isNearOutside, w.Size - 1) is { } exact)
            return exact;

        if (Survey(degree) is not var (repeats, meanWork))
            return Fail(Crowded);
        budget += repeats ? WorkPerVertex * vertices.Length : 0;
        int[][] groups = TranslationKinds.Group(w, vertices, (degree + hops) / 2, workers.Cancellation);
        if (meanWork * groups.Length > budget)
            return Fail(repeats ? Crowded : Irregular);

        // Fewer moments overlook the end of a periodic graph. On an irregular one they would only hide real differences.
        for (; degree >= 2 * hops; degree -= 2)
        {
            if (Classify(groups, isNearOutside, degree) is { } classes)
                return classes;
            if (!repeats)
                return Fail(vertices.Length < SampleSize / 8 ? Failure : Irregular);
            if (IsOverBudget)
                break;
        }

        return null;
    }

    private PairClasses? Fail(string reason)
    {
        Failure = reason;
        return null;
    }

    /// <summary>Marks the vertices within the hops of one that is not observed.</summary>
    private bool[] NearOutside()
    {
        bool[] isNear = Array.ConvertAll(places, place => place < 0);
        List<int> front = [.. Enumerable.Range(0, w.Size).Where(vertex => isNear[vertex])];
        for (int hop = 0; hop < hops && front.Count > 0; hop++)
        {
            List<int> next = [];
            foreach (int vertex in front)
            {
                foreach (int neighbour in w.Pattern.Row(vertex))
                {
                    if (!isNear[neighbour])
                        next.Add(neighbour);
                    isNear[neighbour] = true;
                }
            }

            front = next;
        }

        return isNear;
    }

    /// <summary>From a sample of vertices, whether their own measures repeat and what a walk costs; null if too much.</summary>
    private (bool Repeats, double MeanWork)? Survey(int degree)
    {
        // A grid repeats by construction, and its walks all cost about the same.
        bool isGrid = w.Graph.Grid is not null;
        int count = Math.Min(isGrid ? 1 : SampleSize, vertices.Length);
        var measures = new MeasureClasses();
        spent = 0;
        for (int i = 0; i < count; i++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            if (Walk(vertices[(int)((i + 0.5) * vertices.Length / count)], degree, worker: 0) is not { } walk)
                return null;
            measures.Add(walk[0]);
        }

        return (isGrid || measures.Count <= 0.8 * count, (double)spent / count);
    }

    /// <summary>Null once the budget is spent. Whether a set of walks spends it does not depend on their order.</summary>
    private PairMoments? Walk(int vertex, int degree, int worker)
    {
        if (IsOverBudget)
            return null;
        var walk = walks[worker] ??= new(w, hops);
        bool isDone = walk.TryWalk(vertex, degree, BaseWork);
        Interlocked.Add(ref spent, isDone ? walk.Work : budget + 1);
        return isDone ? walk : null;
    }

    private PairClasses? Classify(int[][] groups, bool[] isNearOutside, int degree)
    {
        spent = 0;
        var measures = new MeasureClasses();
        List<Leaving> leaving = [];
        var atBoundary = groups.Where(group => Array.Exists(group, vertex => isNearOutside[vertex]))
            .Select(group => Array.FindAll(group, vertex => isNearOutside[vertex]));
        foreach (int[][] batch in atBoundary.Chunk(BatchSize))
        {
            var found = new List<Leaving>[batch.Length];
            workers.For(batch.Length, (i, worker) => found[i] = LeavingPairs(batch[i], degree, worker));
            if (IsOverBudget)
                return Fail(Crowded);
            foreach (var pairs in found.SelectMany(list => list))
            {
                int index = measures.Add(pairs.Moments);
                if (index == MaxClasses)
                    return Fail(Irregular);
                if (index == leaving.Count)
                    leaving.Add(pairs);
                else if (index >= 0)
                    leaving[index] = leaving[index] with { Count = leaving[index].Count + pairs.Count };
            }
        }

        var links = new PairLink[vertices.Length][];
        var counts = new long[]?[workers.Count];
        workers.For(groups.Length, (i, worker) =>
            Link(groups[i], degree, worker, measures, links, counts[worker] ??= new long[measures.Count]));
        if (IsOverBudget)
            return Fail(Crowded);

        PairClass[] classes = [.. leaving.Select((pairs, index) =>
            new PairClass(pairs.Inner, pairs.Outer, pairs.Count / (2.0 * counts.Sum(own => own?[index] ?? 0))))];
        return Array.Exists(classes, one => double.IsInfinity(one.Excess)) ? Fail(Unmatched)
            : Array.Exists(classes, one => one.Excess > 1) ? Fail(Uneven)
            : new(classes, links);
    }

    /// <summary>The pairs that leave from vertices of one kind, offset by offset.</summary>
    private List<Leaving> LeavingPairs(int[] group, int degree, int worker)
    {
        List<Leaving> found = [];
        if (Walk(group[0], degree, worker) is not { } walk)
            return found;
        for (int partner = 1; partner < walk.Partners.Length; partner++)
        {
            int offset = walk.Partners[partner] - group[0], count = 0, first = 0;
            foreach (int vertex in group)
            {
                if (places[vertex + offset] < 0 && count++ == 0)
                    first = vertex;
            }

            if (count > 0)
                found.Add(new(walk[partner].ToArray(), first, first + offset, count));
        }

        return found;
    }

    /// <summary>Links vertices of one kind to later ones, and counts each class's unordered pairs inside.</summary>
    private void Link(int[] group, int degree, int worker, MeasureClasses measures, PairLink[][] links, long[] counts)
    {
        if (Walk(group[0], degree, worker) is not { } walk)
            return;
        List<PairLink> found = [];
        for (int partner = 1; partner < walk.Partners.Length; partner++)
        {
            int offset = walk.Partners[partner] - group[0];
            if (offset > 0 && measures.Find(walk[partner]) is >= 0 and int index)
                found.Add(new(offset, index));
        }

        PairLink[] shared = [.. found];
        foreach (int vertex in group)
        {
            links[places[vertex]] = shared;
            foreach (var (offset, index) in shared)
                counts[index] += places[vertex + offset] < 0 ? 0 : 1;
        }
    }

    /// <summary>Pairs with one measure that leave the observed vertices, and the first of them.</summary>
    private readonly record struct Leaving(double[] Moments, int Inner, int Outer, long Count);
}
