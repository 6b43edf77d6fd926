using System.Numerics.Tensors;
using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// The engine for any density on a torus, where f(W) is circulant. Products, samples and complete readings cost a few FFTs.
/// Readings with gaps need a dense factor of their own covariance, though never of the whole graph's.
/// </summary>
internal sealed class FourierEngine : CovarianceEngine, IGaussian
{
    private readonly Circulant torus;
    private readonly Term[] terms;

    public FourierEngine(Topology graph, SpectralPart[] parts)
        : base(graph.VertexCount)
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
                "Unless every vertex is read alike, "
                + Invariant($"the Fourier engine serves at most {DenseLimit.MaxOrder:N0} of them, ")
                + Invariant($"and there are {vertices.Length:N0}. Use the sparse engine, with a rational density."));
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
            return new DenseConditional(
                this, sites, new DenseFactor(Covariance(sites.Vertices, cancellation), sites.Noise), Entries);

        var spectrum = new double[Size];
        foreach (var term in terms)
            TensorPrimitives.Add(spectrum, term.Spectrum, spectrum);
        return new CirculantConditional(this, sites, torus, spectrum);
    }

    public override double ObservationCost(int sites, CancellationToken cancellation) =>
        sites == Size ? 50 * Size * Math.Log2(Size) : (double)sites * sites * (50 + (sites / 3.0));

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

    private void AddFiltered(Term term, double[] gains, double[] x, double[] sum)
    {
        torus.Multiply(gains, x);
        DiagonalScale.AddTo(sum, term.Scale, x);
    }

    private double[] Entries(int[] rows, int[] columns, CancellationToken cancellation)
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

    private sealed record Term(double[] Spectrum, double[]? Scale, Lazy<double[]> FirstColumn)
    {
        public double ScaleAt(int vertex) => Scale?[vertex] ?? 1;
    }
}
