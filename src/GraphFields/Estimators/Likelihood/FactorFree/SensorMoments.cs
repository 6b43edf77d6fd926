using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// The entries of T_k(W) between the sensors of each block, with the top eigenvectors taken out. They depend on no parameter, and
/// the covariance of a block under any density is a weighted sum of them, however the graph would fill a factor.
/// </summary>
internal sealed class SensorMoments
{
    /// <summary>Terms are dropped from a series while their sum is below this share of the readings' least variance.</summary>
    private const double Negligible = 1e-9;

    /// <summary>
    /// A series that is further than this share from the density anywhere is refused. That bounds the error in the worst
    /// direction, and the error in the entries is far smaller.
    /// </summary>
    private const double Tolerable = 0.01;

    /// <summary>
    /// This share of the terms, the last, are faded out. If the series has not converged by then, its error stays where the
    /// density is steep and large, and does not ring across the spectrum.
    /// </summary>
    private const double Faded = 0.25;

    /// <summary>These panels of random signs give f(W)'s trace, which only sets the unit of an equal variance.</summary>
    private const int ProbePanels = 8, ProbeSeed = 0x7AB1E;

    /// <summary>So many entries of a sum stay in the processor's cache while every term is added.</summary>
    private const int PieceLength = 8192;

    private readonly OperatorMatrix w;
    private readonly int[][] blocks;
    private readonly int degree;

    /// <summary>For each block and each k, the lower triangle, column after column.</summary>
    private readonly double[][][] moments;

    /// <summary>For each block, the same triangle of the top eigenvectors' Σ v vᵀ.</summary>
    private readonly double[][] tops;

    private readonly double[] traces;

    public SensorMoments(OperatorMatrix w, int[][] blocks, int degree, Workers workers)
    {
        (this.w, this.blocks, this.degree) = (w, blocks, degree);
        tops = Array.ConvertAll(blocks, sensors =>
            sensors.SelectMany((column, j) => sensors.Skip(j).Select(row => w.Deflated.TopEntry(row, column))).ToArray());
        moments = Array.ConvertAll(tops, top => Enumerable.Range(0, degree + 1).Select(_ => new double[top.Length]).ToArray());
        for (int block = 0; block < blocks.Length; block++)
            Fill(blocks[block], moments[block], workers);
        traces = Traces(workers);
    }

    /// <summary>Each block's covariance under a sum of components, as a new dense matrix.</summary>
    /// <exception cref="InvalidModelException">A density needs a higher degree than the table has.</exception>
    public double[][] Covariances(IEnumerable<SpectralDensity> densities, bool equalVariance, double noise)
    {
        double[][] matrices = Array.ConvertAll(blocks, sensors => new double[sensors.Length * sensors.Length]);
        foreach (var density in densities)
        {
            double[] series = Series(density, noise);
            double atTop = density.Evaluate(w.Top, w.Top);
            double meanVariance = (ChebyshevSeries.Integrate(series, traces) + (atTop * w.Deflated.TopCount)) / w.Size;
            for (int block = 0; block < blocks.Length; block++)
            {
                double[] triangle = ArrayPool<double>.Shared.Rent(tops[block].Length);
                Combine(block, series, atTop, triangle);
                AddTriangle(triangle, blocks[block].Length, equalVariance ? meanVariance : null, matrices[block]);
                ArrayPool<double>.Shared.Return(triangle);
            }
        }

        return matrices;
    }

    private static int DiagonalEntry(int column, int size) => (column * size) - (column * (column - 1) / 2);

    private static void AddTriangle(double[] triangle, int size, double? commonVariance, double[] matrix)
    {
        var scale = new double[size];
        for (int i = 0; i < size; i++)
            scale[i] = commonVariance is { } variance ? Math.Sqrt(variance / triangle[DiagonalEntry(i, size)]) : 1;
        for (int j = 0, entry = 0; j < size; j++)
        {
            for (int i = j; i < size; i++, entry++)
                matrix[j + (i * size)] = matrix[i + (j * size)] += scale[i] * scale[j] * triangle[entry];
        }
    }

    private void Combine(int block, double[] series, double atTop, double[] triangle)
    {
        for (int first = 0; first < tops[block].Length; first += PieceLength)
        {
            var sum = triangle.AsSpan(first, Math.Min(PieceLength, tops[block].Length - first));
            TensorPrimitives.Multiply(tops[block].AsSpan(first, sum.Length), atTop, sum);
            for (int k = 0; k < series.Length; k++)
                TensorPrimitives.MultiplyAdd(moments[block][k].AsSpan(first, sum.Length), series[k], sum, sum);
        }
    }

    private double[] Series(SpectralDensity density, double noise)
    {
        var interval = w.Deflated.Interval;
        double[] nodes = interval.Nodes(ChebyshevSeries.NodeCount(degree));
        double[] values = Array.ConvertAll(nodes, x => density.Evaluate(x, w.Top));
        double[] series = ChebyshevSeries.Through(values)[..(degree + 1)];
        int firstFaded = (int)((1 - Faded) * degree);
        for (int k = firstFaded; k <= degree; k++)
            series[k] *= (1 + double.CosPi((k - firstFaded) / (degree + 1.0 - firstFaded))) / 2;

        double negligible = Negligible * (values.Min() + noise), tail = 0;
        int last = degree;
        while (last > 0 && (tail += Math.Abs(series[last])) <= negligible)
            last--;

        bool IsNear(double x, double value) =>
            Math.Abs(ChebyshevSeries.Evaluate(series, interval, x) - value) <= Tolerable * (value + noise);
        return last < firstFaded || nodes.Zip(values, IsNear).All(isNear => isNear)
            ? series[..(last + 1)]
            : throw new InvalidModelException(
                Invariant($"The density {density} is too steep for a series of degree {degree}, which is the most that this ")
                + "graph affords. Use a shorter range, the symmetric operator, or the sparse engine.");
    }

    private void Fill(int[] sensors, double[][] triangles, Workers workers) =>
        w.Deflated.Chebyshev.ForPanels(Panel.Holding(sensors.Length), workers, (job, panel, spare, inner) =>
        {
            int first = job * Panel.Width, lanes = Math.Min(Panel.Width, sensors.Length - first);
            for (int lane = 0; lane < lanes; lane++)
                panel[sensors[first + lane], lane] = 1;
            w.Deflated.Walk(panel, spare, degree, inner, (k, term) =>
            {
                for (int lane = 0, entry = DiagonalEntry(first, sensors.Length); lane < lanes; lane++)
                {
                    for (int row = first + lane; row < sensors.Length; row++)
                        triangles[k][entry++] = term[sensors[row], lane];
                }
            });
        });

    private double[] Traces(Workers workers)
    {
        var estimates = new double[ProbePanels][];
        w.Deflated.Chebyshev.ForPanels(ProbePanels, workers, (job, panel, spare, inner) =>
        {
            panel.FillWithSigns(new NormalStream(ProbeSeed, job).Uniform);
            var probes = panel.Copy();
            estimates[job] = new double[degree + 1];
            w.Deflated.Walk(panel, spare, degree, inner, (k, term) =>
                estimates[job][k] = Vector256.Sum(probes.Dot(term)) / (ProbePanels * Panel.Width));
        });
        return ChebyshevSeries.Sum(estimates);
    }
}
