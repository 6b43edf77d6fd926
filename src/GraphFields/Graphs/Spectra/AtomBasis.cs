using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Exact coordinates from W's eigendecomposition: a measure's mass, or a function's value, at each eigenvalue.</summary>
internal sealed class AtomBasis : SpectralBasis
{
    /// <summary>Eigenvalues this close are one, which rounding has split.</summary>
    private const double Rounding = 1e-13;

    private readonly Eigensystem eigen;
    private readonly int[] atomOf;

    public AtomBasis(OperatorMatrix w, CancellationToken cancellation)
    {
        eigen = w.Eigensystem(cancellation);
        atomOf = new int[Size];
        for (int k = 1; k < Size; k++)
            atomOf[k] = atomOf[k - 1] + (eigen.Values[k] - eigen.Values[k - 1] > Rounding ? 1 : 0);
        Points = new double[atomOf[^1] + 1];
        for (int k = 0; k < Size; k++)
            Points[atomOf[k]] = eigen.Values[k];
        Interval = Points.Length > 1 ? new(Points[0], Points[^1]) : w.Interval;
    }

    /// <summary>The distinct eigenvalues, ascending.</summary>
    public double[] Points { get; }

    public override Interval Interval { get; }

    private int Size => eigen.Values.Length;

    public override double[] Cuts() => [.. Points.Zip(Points.Skip(1), (below, above) => (below + above) / 2)];

    public override double[] Function(Func<double, double> function) => Array.ConvertAll(Points, x => function(x));

    public override double[] Local(int first, int second, CancellationToken cancellation) =>
        Gather(k => Vector(k)[first] * Vector(k)[second]);

    public override ProbeEstimate Diagonal(double[]? weights, int probes, Workers workers)
    {
        var weighted = new double[Size];
        return ProbeEstimate.Exact(Gather(k =>
        {
            if (weights is null)
                return 1;
            TensorPrimitives.Multiply(Vector(k), weights, weighted);
            return TensorPrimitives.Dot(Vector(k), weighted);
        }));
    }

    protected override double[][] SquaresOfBatch((int[] Vertices, double[] Values)[] vectors, Workers workers)
    {
        workers.Cancellation.ThrowIfCancellationRequested();
        double[] columns = new double[Size * vectors.Length], squares = new double[Size * vectors.Length];
        for (int j = 0; j < vectors.Length; j++)
        {
            for (int i = 0; i < vectors[j].Vertices.Length; i++)
                columns[(j * Size) + vectors[j].Vertices[i]] = vectors[j].Values[i];
        }

        DenseKernels.Default.Multiply(
            transposeA: true, transposeB: false, Size, vectors.Length, Size, alpha: 1, eigen.Vectors, columns, beta: 0, squares);
        TensorPrimitives.Multiply<double>(squares, squares, squares);
        return [.. Enumerable.Range(0, vectors.Length).Select(j => Gather(k => squares[(j * Size) + k]))];
    }

    protected override double[] Step(double x) =>
        Function(point => x > Interval.Lower + (Rounding / 2) && point <= x + (Rounding / 2) ? 1 : 0);

    private ReadOnlySpan<double> Vector(int k) => eigen.Vectors.AsSpan(k * Size, Size);

    private double[] Gather(Func<int, double> massOfEigenvector)
    {
        var masses = new double[Points.Length];
        for (int k = 0; k < Size; k++)
            masses[atomOf[k]] += massOfEigenvector(k);
        return masses;
    }
}
