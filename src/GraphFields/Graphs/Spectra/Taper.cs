using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The matrix B of the tapered periodogram. Pairs within P hops are classed by their local measure, and B on a class is its
/// ordered pairs in G_n×G over those in G_n×G_n, for the observed vertices G_n. It is safe to share between threads.
/// </summary>
/// <remarks>
/// Measures are compared by at least their moments up to 2P. In the corrections, all of a class's pairs take the moments of one
/// pair that leaves G_n, since it is such pairs that B − 1 stands in for.
/// </remarks>
internal sealed class Taper
{
    private readonly OperatorMatrix w;
    private readonly int[] vertices, places;
    private readonly int hops;
    private readonly PairClass[] classes;
    private readonly PairLink[][] links;
    private readonly Lock gate = new();
    private double[][] moments;

    private Taper(OperatorMatrix w, int[] vertices, int[] places, int hops, PairClasses found)
    {
        (this.w, this.vertices, this.places, this.hops) = (w, vertices, places, hops);
        (classes, links) = found;
        moments = Array.ConvertAll(classes, _ => Array.Empty<double>());
        Largest = 1 + classes.Select(one => one.Excess).DefaultIfEmpty(0).Max();
    }

    /// <summary>The classes with a pair that leaves the observed vertices, and one for all other pairs, where B is 1.</summary>
    public int ClassCount => classes.Length + 1;

    /// <summary>The largest entry of B, which is at most 2.</summary>
    public double Largest { get; }

    /// <summary>The taper, or null where a class has no pair inside the observed vertices, or B would exceed 2.</summary>
    /// <param name="w">The operator.</param>
    /// <param name="vertices">The observed vertices, ascending.</param>
    /// <param name="hops">P, at least 1.</param>
    /// <param name="workers">The threads, which do not change the result.</param>
    /// <param name="failure">Why there is no taper, as a clause for users; otherwise empty.</param>
    public static Taper? Find(OperatorMatrix w, int[] vertices, int hops, Workers workers, out string failure)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(hops, 1);
        hops = Math.Min(hops, w.Size);
        var places = new int[w.Size];
        Array.Fill(places, -1);
        for (int i = 0; i < vertices.Length; i++)
            places[vertices[i]] = i;

        var search = new TaperSearch(w, vertices, places, hops, workers);
        var found = search.Run();
        failure = found is null ? search.Failure : "";
        return found is null ? null : new(w, vertices, places, hops, found);
    }

    /// <summary>B for two observed vertices, by their numbers in the graph. It is 1 beyond P hops.</summary>
    public double Entry(int first, int second)
    {
        if (!IsObserved(first) || !IsObserved(second))
            throw new ArgumentException("The taper has entries only for pairs of observed vertices.");
        foreach (var (offset, index) in links[places[Math.Min(first, second)]])
        {
            if (offset == Math.Abs(first - second))
                return 1 + classes[index].Excess;
        }

        return 1;
    }

    /// <summary>aᵀ((B − 1) ⊙ T_k(W))b for k from 0 to the degree, with a value in a and b for each observed vertex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Correction(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int degree)
    {
        if (a.Length != vertices.Length || b.Length != vertices.Length)
            throw new ArgumentException("A correction needs one value for each observed vertex.");
        var sums = new double[classes.Length];
        for (int i = 0; i < vertices.Length; i++)
        {
            foreach (var (offset, index) in links[i])
            {
                if (places[vertices[i] + offset] is >= 0 and int j)
                    sums[index] += (a[i] * b[j]) + (a[j] * b[i]);
            }
        }

        double[][] known = Moments(degree);
        var result = new double[degree + 1];
        for (int index = 0; index < classes.Length; index++)
            TensorPrimitives.MultiplyAdd(known[index].AsSpan(0, degree + 1), classes[index].Excess * sums[index], result, result);
        return result;
    }

    /// <summary>
    /// result += ((B − 1) ⊙ g(W)) x in each lane, for a Chebyshev series g. Only observed vertices' rows are read or written.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCorrection(double[] series, Panel x, Panel result)
    {
        if (x.Size != w.Size || result.Size != w.Size || x == result)
            throw new ArgumentException("A correction needs two panels of the graph's size.");
        double[][] known = Moments(series.Length - 1);
        var entries = new double[classes.Length];
        for (int index = 0; index < classes.Length; index++)
            entries[index] = classes[index].Excess * ChebyshevSeries.Integrate(series, known[index]);

        Span<Vector256<double>> from = x.Rows, to = result.Rows;
        for (int i = 0; i < vertices.Length; i++)
        {
            int vertex = vertices[i];
            foreach (var (offset, index) in links[i])
            {
                if (places[vertex + offset] < 0)
                    continue;
                to[vertex] += entries[index] * from[vertex + offset];
                to[vertex + offset] += entries[index] * from[vertex];
            }
        }
    }

    private bool IsObserved(int vertex) => (uint)vertex < (uint)places.Length && places[vertex] >= 0;

    /// <summary>Each class's moments, to at least the degree. A longer walk repeats a shorter one's to the last bit.</summary>
    private double[][] Moments(int degree)
    {
        lock (gate)
        {
            if (classes.Length == 0 || moments[0].Length > degree)
                return moments;
            var longer = Array.ConvertAll(classes, _ => new double[degree + 1]);
            var walk = new LocalWalk(w);
            foreach (var sharing in Enumerable.Range(0, classes.Length).GroupBy(index => classes[index].Inner))
            {
                walk.Start(sharing.Key);
                for (int k = 1; k <= degree; k++)
                {
                    walk.Advance(hopsNeeded: hops + degree - k);
                    foreach (int index in sharing)
                        longer[index][k] = walk[classes[index].Outer];
                }
            }

            return moments = longer;
        }
    }
}
