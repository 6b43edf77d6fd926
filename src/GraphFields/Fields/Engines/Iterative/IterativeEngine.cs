using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>The engine for any smooth density on any graph: f(W) is a Chebyshev series in W, and nothing is n×n.</summary>
internal sealed class IterativeEngine : FilterEngine
{
    private const int MaxDegree = 16_384;

    /// <summary>Rounding keeps a series from coming closer than this share of the function's greatest value.</summary>
    private const double LeastTolerance = 1e-13;

    private readonly Once<VarianceEstimate>[] diagonals;
    private readonly Once<double[]?[]> scales = new();
    private readonly KeptColumns kept;
    private readonly Once<SparseEngine> lastResort = new();
    private long passes;

    public IterativeEngine(Topology graph, SpectralPart[] parts, MarkovComponent[] precisions, IterativeLimits limits)
        : base(graph, parts, precisions, limits)
    {
        MemoryBudget.Require(
            (256.0 + (24 * parts.Length)) * Size, Invariant($"The iterative engine on {Size:N0} vertices"),
            "Use a part of the graph.");
        diagonals = Array.ConvertAll(parts, _ => new Once<VarianceEstimate>());
        kept = new(this);
    }

    public override FieldEngine Kind => FieldEngine.Iterative;

    /// <summary>The passes over an operator so far, which measure the work done.</summary>
    public long Passes => Interlocked.Read(ref passes);

    public override bool HasEstimatedScale => !IsFew(Size) && Array.Exists(Parts, part => part.EqualVariance);

    public override bool IsFew(int vertices) =>
        vertices <= Limits.ExactVertices || (double)vertices * Graph.Pattern.EntryCount <= Limits.ExactWork;

    public override int FilterPatience(double shareRead) => shareRead < 0.75 ? 0 : 8;

    public override PanelMap Filter(OperatorMatrix w, Func<double, double> function, double accuracy)
    {
        var interval = Limits.IsFactorFree ? w.Deflated.Interval : w.Interval;
        double[] values = [function(interval.Lower), function(interval.Upper), .. interval.Nodes(64).Select(function)];
        double[]? Series(double relative) => ChebyshevSeries.Approximate(
            function, interval, Math.Max(relative * values.Min() / values.Max(), LeastTolerance), MaxDegree);
        double[] series = Series(accuracy) ?? Series(Math.Max(accuracy, Rough)) ?? throw new InvalidModelException(
            "The density is too steep or too abrupt for the iterative engine, "
            + Invariant($"whose series stop at degree {MaxDegree:N0}. ")
            + "Use a shorter range or a smoother function, the sparse engine with a rational density "
            + "(such as matern with a whole nu), or the dense engine.");
        return (x, cancellation) =>
        {
            var workers = Limits.Sharing(Size, cancellation).WithinPanel;
            if (Limits.IsFactorFree)
                w.Deflated.Apply(series, function(w.Top), x, workers);
            else
                w.Chebyshev.Apply([series], x, new(Size), new(Size), workers);
            Interlocked.Add(ref passes, series.Length - 1);
        };
    }

    public override void Multiply(Span<double> x, CancellationToken cancellation)
    {
        var panel = new Panel(Size).Load(x);
        Products(cancellation).Multiply(panel, cancellation);
        panel.Store(x);
    }

    public override double[] Sample(NormalStream random, CancellationToken cancellation)
    {
        var draw = new double[Size];
        Products(cancellation).Draw(random, lanes: 1, cancellation).Store(draw);
        return draw;
    }

    public override Conditional Observe(Sites sites, CancellationToken cancellation)
    {
        if (kept.CanHold(sites.Count) && !IsFew(Size))
            return new ColumnConditional(this, kept, sites, cancellation);

        bool isSlow = SolvesByPrecision && !IsFew(sites.Count)
            && !PrecisionKriging.IsQuick(Parts[0] with { EqualVariance = false }, sites, Limits, cancellation);
        if (isSlow && new GraphCost(Graph, Parts[0].Hops, cancellation).FactorsAsALastResort)
        {
            try
            {
                return lastResort.Get(() => new(Graph, Parts, [])).Observe(sites, cancellation);
            }
            catch (InvalidModelException)
            {
                // The range is too long for a factor's digits, which does not stop a series.
            }
        }

        return new IterativeConditional(this, sites);
    }

    // A product is taken to be a hundred passes, and a likelihood a hundred products unless the sites are few.
    public override double ObservationCost(int sites, CancellationToken cancellation) =>
        200.0 * Graph.Pattern.EntryCount * (IsFew(sites) ? sites : 100 * Panel.Width);

    public override double[]? VarianceErrors(CancellationToken cancellation) =>
        IsFew(Size) ? null : SumOverParts(diagonal => diagonal.Errors, cancellation);

    public override double[]? ScaleErrors(CancellationToken cancellation)
    {
        VarianceEstimate[] used =
            [.. Enumerable.Range(0, Parts.Length).Where(i => Parts[i].EqualVariance).Select(i => Diagonal(i, cancellation))];
        return used.Length == 0
            ? null
            : [.. Enumerable.Range(0, Size).Select(vertex => used.Max(one => one.Errors[vertex] / one.Values[vertex]))];
    }

    public override void Dispose()
    {
        lastResort.Current?.Dispose();
        base.Dispose();
    }

    protected override double[] FindVariances(CancellationToken cancellation)
    {
        double[] sum = SumOverParts(diagonal => diagonal.Values, cancellation);
        foreach (var block in Blocks)
            DiagonalScale.AddTo(sum, null, block.Variances(cancellation));
        return sum;
    }

    protected override double[]? Scale(int part, CancellationToken cancellation) =>
        scales.Get(() => [.. Parts.Select((own, i) => own.Scale(() => Diagonal(i, cancellation).Values))])[part];

    protected override double[] Entries(int[] rows, int[] columns, CancellationToken cancellation)
    {
        var matrix = new double[rows.Length * columns.Length];
        ForColumns(Products(cancellation), columns, (first, count, panel) =>
            panel.Pick(rows).Store(matrix.AsSpan(first * rows.Length, count * rows.Length)), cancellation);
        return matrix;
    }

    /// <summary>Calls back with each panel of a covariance's columns, the place of its first one and their number.</summary>
    private void ForColumns(
        PanelCovariance covariance, int[] columns, Action<int, int, Panel> use, CancellationToken cancellation)
    {
        for (int first = 0; first < columns.Length; first += Panel.Width)
        {
            var (panel, count) = (new Panel(Size), Math.Min(Panel.Width, columns.Length - first));
            for (int lane = 0; lane < count; lane++)
                panel[columns[first + lane], lane] = 1;
            covariance.Multiply(panel, cancellation);
            use(first, count, panel);
        }
    }

    private double[] SumOverParts(Func<VarianceEstimate, double[]> select, CancellationToken cancellation)
    {
        var sum = new double[Size];
        for (int part = 0; part < Parts.Length; part++)
        {
            double[] term = [.. select(Diagonal(part, cancellation))];
            DiagonalScale.Apply(Scale(part, cancellation), term);
            DiagonalScale.AddTo(sum, Scale(part, cancellation), term);
        }

        return sum;
    }

    /// <summary>The diagonal of a component's f(W).</summary>
    private VarianceEstimate Diagonal(int part, CancellationToken cancellation) => diagonals[part].Get(() =>
    {
        SpectralPart[] bare = [Parts[part] with { EqualVariance = false, VertexScale = null }];
        if (IsFew(Size))
        {
            var values = new double[Size];
            ForColumns(new(this, bare, [], Precise), [.. Enumerable.Range(0, Size)], (first, count, panel) =>
            {
                for (int lane = 0; lane < count; lane++)
                    values[first + lane] = Math.Max(panel[first + lane, lane], 0);
            }, cancellation);
            return new(values, new double[Size]);
        }

        var (nearby, known) = NearbyModel.Create(
            this, bare, [], double.PositiveInfinity, model => model.Variances(cancellation), cancellation);
        nearby.Dispose();
        PanelCovariance own = new(this, bare, [], Rough), control = new(this, nearby.Parts, [], Rough);

        // A fixed number of draws keeps an equal-variance model smooth in its parameters.
        int draws = nearby.Order >= 2 ? PairedDraws.Most / 4 : PairedDraws.Most;
        return PairedDraws.Estimate(known, draws, draws, stream =>
            (own.Draw(stream(), Panel.Width, cancellation), control.Draw(stream(), Panel.Width, cancellation)),
            Limits.Sharing(Size, cancellation).AmongPanels);
    });
}
