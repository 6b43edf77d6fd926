using System.Numerics.Tensors;
using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// One operator W on one graph. It is stored as U = I − W, which keeps its relative accuracy where weights are small, and with
/// it a Matérn field's κ² + U. Whatever is costly to learn about it is found on first use, and kept.
/// </summary>
internal sealed class OperatorMatrix
{
    /// <summary>Up to this many entries, Lanczos steps cost too little to count.</summary>
    private const int QuickEntries = 200_000;

    private const int PieceRows = Topology.PieceRows;

    private readonly RecentValues<(int Power, int Hops), double[]> powers = new(capacity: 32);
    private readonly Once<Eigensystem> eigensystem = new();
    private readonly Once<double[]> torusEigenvalues = new();
    private readonly Once<DeflatedOperator> deflated = new();
    private readonly Lazy<double> top, bottom;
    private readonly Lazy<Interval?> knownEnds;
    private readonly Lazy<Interval> interval;
    private readonly bool hasWeight;

    public OperatorMatrix(Topology graph, GraphOperator kind, EdgeWeighting weighting)
    {
        if (!Enum.IsDefined(kind))
            throw new ArgumentOutOfRangeException(nameof(kind));
        (Graph, Kind, Weighting) = (graph, kind, weighting);
        MemoryBudget.Require(
            8.0 * (Pattern.EntryCount + Size), Invariant($"The operator on {Size:N0} vertices"), "Use a part of the graph.");
        double[] values = graph.Weights(weighting);
        int[] starts = Pattern.RowStarts, columns = Pattern.Columns;
        double[] degrees = HugePages.Unset<double>(Size);
        var workers = new Workers(Environment.ProcessorCount, default);
        workers.ForRanges(Size, PieceRows, (first, count) =>
        {
            for (int i = first; i < first + count; i++)
            {
                double degree = 0;
                foreach (double weight in values.AsSpan(starts[i], starts[i + 1] - starts[i]))
                    degree += weight;
                degrees[i] = kind == GraphOperator.Symmetric ? Math.Sqrt(degree) : degree;
            }
        });

        double maxDegree = Loops.Largest(degrees);
        hasWeight = maxDegree > 0;
        workers.ForRanges(Size, PieceRows, (first, count) =>
        {
            for (int i = first; i < first + count; i++)
            {
                for (int entry = starts[i]; entry < starts[i + 1]; entry++)
                {
                    if (columns[entry] == i)
                        values[entry] = kind != GraphOperator.Laplacian ? 1 : maxDegree > 0 ? degrees[i] / maxDegree : 0;
                    else if (values[entry] > 0)
                        values[entry] /= -(kind == GraphOperator.Symmetric ? degrees[i] * degrees[columns[entry]] : maxDegree);
                }
            }
        });

        Gap = values;
        TypicalGap = kind != GraphOperator.Laplacian || !hasWeight ? 1 : GeometricMean(degrees) / maxDegree;
        knownEnds = new(FindKnownEnds);
        top = new(() => Math.Min(Lanczos.Extreme(Size, Multiply, isGreatest: true), 1));
        bottom = new(() => Math.Max(Lanczos.Extreme(Size, Multiply, isGreatest: false), -1));
        interval = new(FindInterval);
    }

    public Topology Graph { get; }

    public GraphOperator Kind { get; }

    public EdgeWeighting Weighting { get; }

    public SparsePattern Pattern => Graph.Pattern;

    public int Size => Graph.VertexCount;

    /// <summary>U = I − W, as values on <see cref="Pattern"/>.</summary>
    public double[] Gap { get; }

    /// <summary>The geometric mean of U's diagonal: 1 except under the Laplacian, where one heavy edge makes it small.</summary>
    public double TypicalGap { get; }

    /// <summary>λ_max, which is 1 by definition except under the adjacency operator.</summary>
    public double Top => Kind == GraphOperator.Adjacency ? knownEnds.Value?.Upper ?? top.Value : 1;

    /// <summary>λ_min. A graph without weights has a single eigenvalue; it is given the interval [−1, 1].</summary>
    public double Bottom => knownEnds.Value?.Lower ?? bottom.Value;

    /// <summary>
    /// From λ_min to λ_max. On a large graph λ_min can take longer than a whole fit, so the interval may begin a little below it.
    /// </summary>
    public Interval Interval => interval.Value;

    /// <summary>The Chebyshev recurrence in W, on <see cref="Interval"/>.</summary>
    public ChebyshevMatrix Chebyshev => field ??= new(Pattern, Gap, Interval);

    /// <summary>W without its top eigenvectors, for graphs that have a gap below them.</summary>
    public DeflatedOperator Deflated => deflated.Get(() => new(this));

    /// <summary>W, as values on <see cref="Pattern"/>.</summary>
    public double[] Values() => Polynomial(new Polynomial(1, -1), hops: 1);

    /// <summary>result = W x.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> result)
    {
        SparseMatrices.Multiply(Pattern, Gap, x, result);
        TensorPrimitives.Subtract(x, result, result);
    }

    /// <summary>Replaces x by p(U) x.</summary>
    public void Apply(Polynomial p, Span<double> x)
    {
        double[] original = x.ToArray(), product = new double[Size];
        TensorPrimitives.Multiply(original, p[p.Degree], x);
        for (int k = p.Degree - 1; k >= 0; k--)
        {
            SparseMatrices.Multiply(Pattern, Gap, x, product);
            TensorPrimitives.MultiplyAdd(original, p[k], product, x);
        }
    }

    /// <summary>p(U), as values on the pattern of pairs within <paramref name="hops"/>, which is at least p's degree.</summary>
    public double[] Polynomial(Polynomial p, int hops)
    {
        var pattern = Graph.Hops[hops].Pattern;
        var values = new double[pattern.EntryCount];
        for (int k = 1; k <= p.Degree; k++)
            TensorPrimitives.MultiplyAdd(Power(k, hops), p[k], values, values);
        foreach (int entry in Graph.Hops[hops].Diagonal)
            values[entry] += p[0];
        return values;
    }

    /// <summary>All eigenvalues. A torus's are known, and come in the order of its frequencies.</summary>
    public double[] Eigenvalues(CancellationToken cancellation) =>
        Graph.IsTorus ? torusEigenvalues.Get(() => Graph.Grid!.Eigenvalues(Kind)) : Eigensystem(cancellation).Values;

    /// <summary>All eigenvalues, ascending, and eigenvectors.</summary>
    public Eigensystem Eigensystem(CancellationToken cancellation) => eigensystem.Get(() =>
    {
        DenseLimit.Require(Size, matrices: 4);
        double[] vectors = SparseMatrices.ToDense(Pattern, Values());
        var values = new double[Size];
        DenseKernels.Default.Eigen(Size, vectors, values, cancellation);

        // A long-range density is steep at the top, where even an eigenvalue's rounding would show.
        for (int k = Size - 1; k >= 0 && values[k] > Top - 3e-14; k--)
            values[k] = Top;
        return new Eigensystem(values, vectors);
    });

    private static double GeometricMean(double[] values)
    {
        double sum = 0, count = 0, last = 1, logOfLast = 0;
        foreach (double value in values)
        {
            if (value == 0)
                continue;
            if (value != last)
                (last, logOfLast) = (value, Math.Log(value));
            (sum, count) = (sum + logOfLast, count + 1);
        }

        return Math.Exp(sum / count);
    }

    private Interval? FindKnownEnds()
    {
        if (hasWeight && Graph.Grid?.SpectrumEnds(Kind) is var (lowest, highest))
            return new(Math.Max(lowest, -1), Math.Min(highest, 1));
        return !hasWeight || (Kind == GraphOperator.Symmetric && HasBipartitePart()) ? new(-1, 1) : null;
    }

    private Interval FindInterval() => new(
        knownEnds.Value is null && Pattern.EntryCount > QuickEntries
            ? Math.Max(Lanczos.LowerBound(Size, Multiply, Top), -Top)
            : Bottom,
        Top);

    /// <summary>Whether some component, of the edges that have weight, has an edge and no odd cycle.</summary>
    private bool HasBipartitePart()
    {
        var sides = new sbyte[Size];
        var pending = new Stack<int>();
        for (int root = 0; root < Size; root++)
        {
            if (sides[root] != 0)
                continue;
            bool hasEdge = false, hasOddCycle = false;
            sides[root] = 1;
            for (pending.Push(root); pending.TryPop(out int vertex);)
            {
                for (int entry = Pattern.RowStarts[vertex]; entry < Pattern.RowStarts[vertex + 1]; entry++)
                {
                    int neighbour = Pattern.Columns[entry];
                    if (Gap[entry] >= 0)
                        continue;
                    hasEdge = true;
                    hasOddCycle |= sides[neighbour] == sides[vertex];
                    if (sides[neighbour] != 0)
                        continue;
                    sides[neighbour] = (sbyte)-sides[vertex];
                    pending.Push(neighbour);
                }
            }

            if (hasEdge && !hasOddCycle)
                return true;
        }

        return false;
    }

    private double[] Power(int k, int hops) => (k, hops) == (1, 1) ? Gap : powers.Get((k, hops), _ => k < hops
        ? SparseMatrices.Widen(Graph.Hops[k].Pattern, Power(k, k), Graph.Hops[hops].Pattern)
        : SparseMatrices.Product(Graph.Hops[k - 1].Pattern, Power(k - 1, k - 1), Pattern, Gap, Graph.Hops[k].Pattern));
}

/// <summary>Eigenvalues, and the eigenvectors as the columns of a column-major matrix.</summary>
internal sealed record Eigensystem(double[] Values, double[] Vectors);
