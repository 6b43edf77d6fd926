using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace GraphFields;

/// <summary>The forms in which a covariance can be had. Each is made on first use.</summary>
internal sealed class CovarianceSource(int size, Func<CancellationToken, double[]> entries)
{
    private readonly Once<DenseCovariance> dense = new();

    /// <summary>Whether the reflections and exchanges of its grid's axes are known to leave it unchanged.</summary>
    public bool IsIsotropic { get; private init; }

    /// <summary>Its eigenvalues in the order of <see cref="Circulant"/>; null unless it is stationary on a torus.</summary>
    public Func<CancellationToken, double[]>? TorusEigenvalues { get; private init; }

    /// <summary>Its product with a vector; null if only the whole matrix gives that.</summary>
    public Func<double[], CancellationToken, double[]>? Multiply { get; private init; }

    public static CovarianceSource Of(VariogramModel model, SiteLayout layout)
    {
        double[] Entries(CancellationToken cancellation)
        {
            int n = layout.Count;
            if (layout is GridLayout { Grid.Wraps: true } torus)
            {
                var (circulant, column) = (torus.Grid.ToCirculant(), Wrapped(model, torus, torus.Plane, cancellation));
                return [.. Enumerable.Range(0, n * n).Select(at => column[circulant.Offset(at % n, at / n)])];
            }

            double[] matrix = PlaneSites.Correlations(layout.Places(), model.Correlation.Remembering(), cancellation);
            Loops.Scale(model.Variance, matrix);
            for (int i = 0; i < n; i++)
                matrix[i * (n + 1)] += model.Nugget;
            return matrix;
        }

        if (layout is not GridLayout grid)
            return new(layout.Count, Entries);

        // A window is the corner of a torus twice its size, which need not be a valid field to give products.
        var (rows, columns) = grid.Plane;
        var (height, width) = grid.Grid.Wraps ? (rows, columns)
            : ((int)CirculantEmbedding.QuickLength((2L * rows) - 1), (int)CirculantEmbedding.QuickLength((2L * columns) - 1));
        var spectrum = new Once<double[]>();
        double[] Eigenvalues(CancellationToken cancellation) =>
            spectrum.Get(() => Transform(new([height, width]), Wrapped(model, grid, (height, width), cancellation)));
        int Padded(int site) => (grid.CellOf(site) / columns * width) + (grid.CellOf(site) % columns);
        return new(layout.Count, Entries)
        {
            IsIsotropic = model.Correlation.AnisotropyRatio == 1
                && Math.Abs(grid.Spacing.X - grid.Spacing.Y) <= 1e-3 * grid.Spacing.X,
            TorusEigenvalues = grid.Grid.Wraps ? Eigenvalues : null,
            Multiply = (x, cancellation) =>
            {
                double[] eigenvalues = Eigenvalues(cancellation), padded = new double[eigenvalues.Length];
                for (int site = 0; site < x.Length; site++)
                    padded[Padded(site)] = x[site];
                new Circulant([height, width]).Multiply(eigenvalues, padded);
                return [.. Enumerable.Range(0, x.Length).Select(site => padded[Padded(site)])];
            },
        };
    }

    public static CovarianceSource Of<TVertex>(GraphField<TVertex> field)
        where TVertex : notnull
    {
        var graph = field.Graph.Topology;
        double[] Product(double[] x, CancellationToken cancellation) =>
            field.MultiplyCovariance(Vector<double>.Build.Dense(x), cancellation).ToArray();
        bool isStationary = !field.IsPosterior && field.Components.All(part => part is SpectralComponent { VertexScale: null });
        return new(graph.VertexCount, cancellation => field.Covariance(field.Graph.Vertices, cancellation).AsColumnMajorArray())
        {
            IsIsotropic = isStationary,
            Multiply = Product,
            TorusEigenvalues = isStationary && graph.IsTorus
                ? cancellation =>
                    Transform(graph.Grid!.ToCirculant(), Product([1, .. new double[graph.VertexCount - 1]], cancellation))
                : null,
        };
    }

    public static CovarianceSource Of(Matrix<double> covariance, int size, Func<int, string> idOf)
    {
        // Files round their numbers, and not always both triangles alike.
        const double Asymmetry = 1e-5;
        if (covariance.RowCount != size || covariance.ColumnCount != size)
        {
            throw new GraphFieldsException(
                Invariant($"The covariance of {size} vertices is {size}×{size}, ")
                + Invariant($"and this matrix is {covariance.RowCount}×{covariance.ColumnCount}."));
        }

        DenseCovariance.RequireSize(size);
        double[] matrix = covariance.ToColumnMajorArray();
        for (int j = 0; j < size; j++)
        {
            for (int i = j; i >= 0; i--)
            {
                double upper = matrix[i + (j * size)], lower = matrix[j + (i * size)];
                double scale = Math.Sqrt(matrix[i * (size + 1)]) * Math.Sqrt(matrix[j * (size + 1)]);
                if (!(scale > 0 && Math.Abs(upper - lower) <= Asymmetry * scale))
                {
                    throw new GraphFieldsException(i == j
                        ? Invariant($"A variance must be finite and above zero, and that of {idOf(i)} is {upper}.")
                        : Invariant($"A covariance must be finite and symmetric, and that of {idOf(i)} and {idOf(j)} is {upper} ")
                            + Invariant($"one way and {lower} the other."));
                }

                matrix[i + (j * size)] = matrix[j + (i * size)] = (upper + lower) / 2;
            }
        }

        return new(size, _ => matrix);
    }

    public DenseCovariance Dense(CancellationToken cancellation) => dense.Get(() =>
    {
        DenseCovariance.RequireSize(size);
        return new(size, entries(cancellation), cancellation);
    });

    private static double[] Wrapped(
        VariogramModel model, GridLayout grid, (int Height, int Width) torus, CancellationToken cancellation)
    {
        MemoryBudget.Require(48.0 * torus.Height * torus.Width, "The covariance's transform", "Use a smaller grid.");
        var at = model.Correlation.Remembering();
        double[] column = CirculantEmbedding.Wrapped(
            (dx, dy) => model.Variance * at(dx * grid.Spacing.X, dy * grid.Spacing.Y), torus.Height, torus.Width, cancellation);
        column[0] += model.Nugget;
        return column;
    }

    /// <summary>The eigenvalues of the symmetric circulant matrix with this first column.</summary>
    private static double[] Transform(Circulant circulant, double[] column)
    {
        double[] eigenvalues = circulant.FirstColumn(column);
        Loops.Scale(circulant.Size, eigenvalues);
        return eigenvalues;
    }
}
