using System.Buffers;
using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>The engine for any density: each operator is diagonalised once, and every covariance on it reuses that.</summary>
internal sealed class DenseEngine : CovarianceEngine, IGaussian
{
    private readonly SpectralPart[] parts;
    private readonly MarkovComponent[] precisions;
    private readonly Once<DenseRoot[]> roots = new();
    private readonly Once<double[]> whole = new();

    public DenseEngine(int size, SpectralPart[] parts, MarkovComponent[] precisions)
        : base(size)
    {
        DenseLimit.Require(size, matrices: 3 + (2 * (parts.Length + precisions.Length)));
        (this.parts, this.precisions) = (parts, precisions);
    }

    public override FieldEngine Kind => FieldEngine.Dense;

    /// <summary>Some rows and columns of a dense square matrix.</summary>
    public static double[] Submatrix(double[] matrix, int size, int[] rows, int[] columns)
    {
        var result = new double[rows.Length * columns.Length];
        for (int j = 0; j < columns.Length; j++)
        {
            for (int i = 0; i < rows.Length; i++)
                result[i + (j * rows.Length)] = matrix[rows[i] + (columns[j] * size)];
        }

        return result;
    }

    public double[] Covariance(int[] vertices, CancellationToken cancellation)
    {
        int count = vertices.Length;
        DenseLimit.Require(count, matrices: 1);
        if (whole.Current is { } known)
            return Submatrix(known, Size, vertices, vertices);

        var matrix = new double[count * count];
        var all = Roots(cancellation);
        int length = checked(count * Size * all.Length);
        double[] rows = ArrayPool<double>.Shared.Rent(length);
        for (int i = 0; i < all.Length; i++)
            all[i].CopyRows(vertices, rows.AsSpan(i * count * Size));
        DenseKernels.Default.Gram(transpose: false, count, Size * all.Length, rows.AsSpan(0, length), matrix);
        ArrayPool<double>.Shared.Return(rows);
        return matrix;
    }

    public override void Multiply(Span<double> x, CancellationToken cancellation)
    {
        var sum = new double[Size];
        foreach (var root in Roots(cancellation))
            root.Synthesise(root.Analyse(x), sum);
        sum.CopyTo(x);
    }

    public override double[] Sample(NormalStream random, CancellationToken cancellation)
    {
        var sum = new double[Size];
        foreach (var root in Roots(cancellation))
            root.Synthesise(random.Next(Size), sum);
        return sum;
    }

    public override Conditional Observe(Sites sites, CancellationToken cancellation)
    {
        var all = Roots(cancellation);
        bool isDiagonalised = sites.ReadAllAlike(Size) && precisions.Length == 0
            && all.All(root => root.Scale is null && ReferenceEquals(root.Basis, all[0].Basis));
        if (!isDiagonalised)
            return new DenseConditional(
                this, sites, new DenseFactor(Covariance(sites.Vertices, cancellation), sites.Noise), Entries);

        // Every vertex is read, with equal noise, so W's eigenvectors are C's too and nothing needs factoring.
        double[] spectrum =
            [.. Enumerable.Range(0, Size).Select(k => all.Sum(root => root.Gains[k] * root.Gains[k]) + sites.Noise[0])];
        return new DenseConditional(this, sites, new EigenFactor(all[0].Basis, spectrum), Entries);
    }

    public override double ObservationCost(int sites, CancellationToken cancellation) =>
        (double)sites * sites * (Size + (sites / 3.0));

    protected override double[] FindVariances(CancellationToken cancellation)
    {
        var sum = new double[Size];
        foreach (var root in Roots(cancellation))
            TensorPrimitives.Add(sum, root.Variances(), sum);
        return sum;
    }

    // Only posterior variances ask for these, and they ask for nearly all.
    private double[] Entries(int[] rows, int[] columns, CancellationToken cancellation) =>
        Submatrix(whole.Get(() => Covariance([.. Enumerable.Range(0, Size)], cancellation)), Size, rows, columns);

    private DenseRoot[] Roots(CancellationToken cancellation) =>
        roots.Get(() => [.. parts.Select(part => DenseRoot.Of(part, cancellation)), .. precisions.Select(DenseRoot.Of)]);
}
