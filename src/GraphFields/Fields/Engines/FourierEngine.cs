using System.Numerics.Tensors;
using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// The engine for any density on a torus, where f(W) is circulant. Products, samples and complete readings cost a few FFTs.
/// Readings with gaps take a dense factor of their own covariance, or conjugate gradients if they are too many for that.
/// </summary>
internal sealed class FourierEngine : FilterEngine, IGaussian
{
    private readonly Circulant torus;
    private readonly Term[] terms;

    public FourierEngine(Topology graph, SpectralPart[] parts, IterativeLimits limits)
        : base(graph, parts, [], limits)
    {
        MemoryBudget.Require(
            (64.0 + (24 * parts.Length)) * Size, Invariant($"The Fourier engine on {Size:N0} vertices"), "Use a smaller torus.");
        torus = graph.Grid!.ToCirculant();

        // Every vertex has the same variance already, so only a caller's own scale is left of S.
        terms = Array.ConvertAll(parts, part =>
        {
            double[] spectrum = Array.ConvertAll(part.Operator.Eigenvalues(CancellationToken.None), x =>
                part.Density.Evaluate(x));
            return new Term(spectrum, part.VertexScale, new(() => torus.FirstColumn(spectrum)));
        });
    }

    public override FieldEngine Kind => FieldEngine.Fourier;

    public double[] Covariance(int[] vertices, CancellationToken cancellation)
    {
        if (vertices.Length > DenseLimit.MaxOrder)
        {
            throw new GraphFieldsException(
                Invariant($"A covariance matrix may have at most {DenseLimit.MaxOrder:N0} vertices, not {vertices.Length:N0}. ")
                + "Ask for fewer, or for its product with a vector.");
        }

        MemoryBudget.Require(16.0 * vertices.Length * vertices.Length, "The covariance matrix", "Use fewer vertices.");
        return Entries(vertices, vertices, cancellation);
    }

    public override void Multiply(Span<double> x, CancellationToken cancellation)
    {
        var sum = new double[Size];
        foreach (var term in terms)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] product = x.ToArray();
            DiagonalScale.Apply(term.Scale, product);
            AddFiltered(term, term.Spectrum, product, sum);
        }

        sum.CopyTo(x);
    }

    public override double[] Sample(NormalStream random, CancellationToken cancellation)
    {
        var sum = new double[Size];
        foreach (var term in terms)
            AddFiltered(term, Array.ConvertAll(term.Spectrum, Math.Sqrt), random.Next(Size), sum);
        return sum;
    }

    public override Conditional Observe(Sites sites, CancellationToken cancellation)
    {
        if (!sites.ReadAllAlike(Size) || terms.Any(term => term.Scale is not null))
            return IsFew(sites.Count) ? ObserveExactly(sites, cancellation) : new IterativeConditional(this, sites);

        var spectrum = new double[Size];
        foreach (var term in terms)
            TensorPrimitives.Add(spectrum, term.Spectrum, spectrum);
        return new CirculantConditional(this, sites, torus, spectrum);
    }

    public override double ObservationCost(int sites, CancellationToken cancellation) =>
        sites == Size ? 50 * Size * Math.Log2(Size)
        : IsFew(sites) ? (double)sites * sites * (50 + (sites / 3.0)) : 2e4 * Size * Math.Log2(Size);

    public override bool IsFew(int vertices) => vertices <= Limits.ExactTorusSites;

    // An FFT is so cheap beside a sparse factor that a slow convergence still pays.
    public override int FilterPatience(double shareRead) => 25;

    public override PanelMap Filter(OperatorMatrix w, Func<double, double> function, double accuracy)
    {
        double[] gains = Array.ConvertAll(w.Eigenvalues(CancellationToken.None), x => function(x));
        return (x, cancellation) => torus.Multiply(gains, x, new Workers(Limits.Threads, cancellation));
    }

    protected override double[]? Scale(int part, CancellationToken cancellation) => terms[part].Scale;

    protected override double[] FindVariances(CancellationToken cancellation)
    {
        var sum = new double[Size];
        foreach (var term in terms)
        {
            double variance = term.Spectrum.Average();
            for (int vertex = 0; vertex < Size; vertex++)
                sum[vertex] += variance * term.ScaleAt(vertex) * term.ScaleAt(vertex);
        }

        return sum;
    }

    protected override double[] Entries(int[] rows, int[] columns, CancellationToken cancellation)
    {
        var matrix = new double[rows.Length * columns.Length];
        foreach (var term in terms)
        {
            double[] first = term.FirstColumn.Value;
            for (int j = 0; j < columns.Length; j++)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int i = 0; i < rows.Length; i++)
                {
                    // Taking each pair in one order keeps the matrix symmetric to the last bit.
                    int offset = torus.Offset(Math.Max(rows[i], columns[j]), Math.Min(rows[i], columns[j]));
                    matrix[i + (j * rows.Length)] += term.ScaleAt(rows[i]) * term.ScaleAt(columns[j]) * first[offset];
                }
            }
        }

        return matrix;
    }

    private void AddFiltered(Term term, double[] gains, double[] x, double[] sum)
    {
        torus.Multiply(gains, x);
        DiagonalScale.AddTo(sum, term.Scale, x);
    }

    private sealed record Term(double[] Spectrum, double[]? Scale, Lazy<double[]> FirstColumn)
    {
        public double ScaleAt(int vertex) => Scale?[vertex] ?? 1;
    }
}
