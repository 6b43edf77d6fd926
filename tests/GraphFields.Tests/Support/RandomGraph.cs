using MathNet.Numerics.LinearAlgebra;
using QuikGraph;

namespace GraphFields.Tests;

/// <summary>
/// A small random graph with weights, islands and cycles, and its covariances worked out the plain way: from the edge list, by
/// MathNet's dense routines, with none of the library's code.
/// </summary>
internal sealed class RandomGraph
{
    public RandomGraph(int seed, int maxSize = 18, bool torus = false)
    {
        Random = new Random(seed);
        if (torus)
        {
            // One to three sides, the later ones as short as 1 or 2.
            int first = Random.Next(3, Math.Min(maxSize, 12) + 1), second = Random.Next(1, (maxSize / first) + 1);
            int[] sides = [first, second, Random.Next(1, (maxSize / first / second) + 1)];
            Graph = FieldGraph.Torus(sides.AsSpan(0, Random.Next(1, 4)));
            (Size, Edges) = (Graph.VertexCount, [.. Graph.Edges.Select(edge => (edge.Source, edge.Target, 1.0))]);
        }
        else
        {
            Size = Random.Next(3, maxSize + 1);
            Edges = [(0, 1, 1.5)];
            for (int i = Random.Next(Size / 2, 2 * Size); i > 0; i--)
                Edges.Add((Random.Next(Size), Random.Next(Size), Between(0.3, 3)));
            Graph = Relabelled([.. Enumerable.Range(0, Size)]);
        }

        Operator = Enum.GetValues<GraphOperator>()[Random.Next(3)];

        var a = Matrix<double>.Build.Dense(Size, Size);
        foreach (var (source, target, weight) in Edges.Where(edge => edge.Source != edge.Target))
            a[source, target] = a[target, source] += weight;
        var degrees = a.RowSums();
        W = Operator switch
        {
            GraphOperator.Adjacency => a / degrees.Maximum(),
            GraphOperator.Symmetric =>
                a.MapIndexed((i, j, weight) => weight == 0 ? 0 : weight / Math.Sqrt(degrees[i] * degrees[j]), Zeros.Include),
            _ => Identity - ((Matrix<double>.Build.DenseOfDiagonalVector(degrees) - a) / degrees.Maximum()),
        };
    }

    public Random Random { get; }

    public int Size { get; }

    public List<(int Source, int Target, double Weight)> Edges { get; }

    public FieldGraph<int> Graph { get; }

    public GraphOperator Operator { get; }

    public Matrix<double> W { get; }

    public Matrix<double> Identity => Matrix<double>.Build.DenseIdentity(Size);

    public double Between(double low, double high) => low + ((high - low) * Random.NextDouble());

    /// <summary>The same graph with its vertices and edges listed in another order.</summary>
    public FieldGraph<int> Relabelled(int[] order)
    {
        var graph = new UndirectedGraph<int, TaggedEdge<int, double>>(allowParallelEdges: true);
        graph.AddVertexRange(order);
        graph.AddEdgeRange(Edges.OrderBy(edge => order[edge.Source])
            .Select(edge => new TaggedEdge<int, double>(edge.Source, edge.Target, edge.Weight)));
        return FieldGraph.From(graph, edge => edge.Tag);
    }

    /// <summary>Any of the rational families, or a sum or product of two.</summary>
    public SpectralDensity RationalDensity() => Random.Next(5) switch
    {
        0 => Simple() + Simple(),
        1 => Simple() * Simple(),
        _ => Simple(),
    };

    public GraphField<int> Field(
        SpectralDensity density, FieldEngine engine = FieldEngine.Automatic, double noise = 0, bool equalVariance = false) =>
        GraphField.Create(
            Graph, [new SpectralComponent(density) { Operator = Operator, EqualVariance = equalVariance }], null, noise, engine);

    public Matrix<double> Covariance(SpectralDensity density, bool equalVariance = false)
    {
        var eigen = W.Evd(Symmetricity.Symmetric);
        var values = eigen.EigenValues.Real();
        var k = eigen.EigenVectors * Matrix<double>.Build.DenseOfDiagonalVector(
            values.Map(x => density.Evaluate(x, values.Maximum()), Zeros.Include)) * eigen.EigenVectors.Transpose();
        return equalVariance ? k.MapIndexed((i, j, value) => k.Diagonal().Average() * value / Math.Sqrt(k[i, i] * k[j, j])) : k;
    }

    /// <summary>Readings at a random subset, which is never empty and sometimes everything.</summary>
    public Dictionary<int, double> Readings()
    {
        double share = Between(0.2, 1.2);
        int always = Random.Next(Size);
        return Enumerable.Range(0, Size).Where(vertex => vertex == always || Random.NextDouble() < share)
            .ToDictionary(vertex => vertex, _ => Between(-3, 3));
    }

    private SpectralDensity Simple() => Random.Next(7) switch
    {
        0 => SpectralDensity.Matern(Between(0.5, 1.5), Random.Next(1, 4), Between(0.5, 2)),
        1 => SpectralDensity.Car(Between(-0.9, 0.9), Between(0.5, 2)),
        2 => SpectralDensity.Sar(Between(-0.8, 0.8), Between(0.5, 2)),
        3 => SpectralDensity.Sma(Between(-0.7, 0.7), Between(0.5, 2)),
        4 => SpectralDensity.Ar([Between(-0.5, 0.5), Between(-0.4, 0.4)]),
        5 => SpectralDensity.Ma([Between(-0.5, 0.5), Between(-0.4, 0.4)]),
        _ => SpectralDensity.Arma([Between(-0.8, 0.8)], [Between(-0.4, 0.4), Between(-0.4, 0.4)]),
    };
}
