using MathNet.Numerics.LinearAlgebra;
using QuikGraph;

namespace GraphFields.Tests.Graphs;

public class SpectralMeasureTests
{
    [Fact]
    public void ASquareHasThreeAtoms()
    {
        var measure = FieldGraph.Torus(4).SpectralMeasure();

        Assert.Equal(
            [(-1, 0.25), (0, 0.5), (1, 0.25)], measure.Atoms!.Select(atom => (Math.Round(atom.Eigenvalue, 12), atom.Mass)));
        Assert.Equal((0.75, 0.25), (measure.Mass(-1, 0).Value, measure.Mass(0, 1).Value));
    }

    [Fact]
    public void ALongPathFollowsTheArcsineLaw()
    {
        var path = FieldGraph.Path(20_000);
        var options = new SpectralOptions { Operator = GraphOperator.Adjacency };

        foreach (var measure in new[] { path.LocalMeasure(9000, 9000, options), path.SpectralMeasure(options) })
        {
            Close.To((Math.Asin(0.99) - Math.Asin(-0.3)) / Math.PI, measure.Mass(-0.3, 0.99).Value, 1e-4);
            Close.To(1 / Math.Sqrt(1 - 0.81), measure.Integrate(x => 1 / (1 - (0.9 * x))).Value, 1e-4);
        }
    }

    [Fact]
    public void ABlurredBandLiesBetweenANarrowerAndAWiderOne()
    {
        var graph = Simulated.Streets(16, seed: 1);
        var readings = Readings.From(graph, Simulated.Rows(GraphField.Create(graph, SpectralDensity.Car(0.9)), 1, 70, 0.7));
        var exact = new SpectralOptions { Operator = GraphOperator.Laplacian, Weighting = EdgeWeighting.From("toll") };
        var blurred = exact with { Degree = 501 };
        Func<SpectralOptions, SpectralMeasure>[] makers =
            [options => graph.SpectralMeasure(options), options => graph.Periodogram(readings, null, options)];

        foreach (var make in makers)
        {
            var (atoms, moments) = (make(exact), make(blurred));
            Assert.Null(moments.Atoms);
            Assert.InRange(moments.Mass(0.3, 0.8).Value, atoms.Mass(0.32, 0.78).Value, atoms.Mass(0.28, 0.82).Value);
            Close.To(atoms.Integrate(Math.Exp).Value, moments.Integrate(Math.Exp).Value);
        }
    }

    [Fact]
    public void ProbesStateTheirErrorAndIgnoreThreadsAndEarlierCalls()
    {
        // A torus looks the same from every vertex, so the measure of any set is that of the eigenvalues.
        const int Side = 100;
        var torus = FieldGraph.Torus(Side, Side);
        int[] set = [.. torus.Vertices.Where(vertex => vertex % 3 > 0)];
        double[] eigenvalues =
            [.. torus.Vertices.Select(k => (double.CosPi(2.0 * (k / Side) / Side) + double.CosPi(2.0 * k / Side)) / 2)];
        SpectralMeasure measure = torus.SpectralMeasure(set), other = torus.SpectralMeasure(set, new() { Threads = 1 });
        static double Wave(double x) => Math.Cos(60 * x);

        other.Moment(20);
        var integral = measure.Integrate(Wave);

        Assert.InRange(integral.StandardError, 1e-4, 5e-3);
        Assert.Equal(eigenvalues.Average(Wave), integral.Value, 4 * integral.StandardError);
        Assert.Equal(integral, other.Integrate(Wave));
        Assert.Equal(0, measure.Moment(2).StandardError);
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(1, 2)]
    public void ARhombusChainHasBallsOf724Vertices(int corner, int boundary)
    {
        var chain = FieldGraph.RhombusChain(201);

        var ball = chain.Ball(400 + corner, 271);

        Assert.Equal((724, boundary), (ball.Count, chain.BoundarySize(ball)));
    }

    [Fact]
    public void BadInputIsRefused()
    {
        var (small, large) = (FieldGraph.Path(5), FieldGraph.Path(2000));
        var unknown = new Trend(
            0, new Dictionary<string, double> { ["z"] = 1 }, Covariates.None.With("z", [0, 1, double.NaN, 3, 4]));
        var ones = Readings.From(Vector<double>.Build.Dense(5, 1));
        static void Says(string words, Func<object> call) =>
            Assert.Contains(words, Assert.Throws<GraphFieldsException>(call).Message);

        Says("finite", () => small.SpectralMeasure().Integrate(x => 1 / (1 - x)));
        Says("finite", () => large.SpectralMeasure().Integrate(Math.Log));
        Says("too rough", () => large.SpectralMeasure().Integrate(x => x > 0.3 ? 1 : 0));
        Says("at least one reading", () => small.Periodogram(Readings.From(Vector<double>.Build.Dense(5, double.NaN))));
        Says("vertex \"2\"", () => small.Periodogram(ones, unknown));
        Assert.Throws<ArgumentException>(() => large.Periodogram(ones));
        Assert.Throws<ArgumentException>(() => small.SpectralMeasure([]));
        Assert.Throws<ArgumentException>(() => small.SpectralMeasure().Mass(0, double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => small.SpectralMeasure(new SpectralOptions { Degree = 3 }).Moment(4));
        Assert.Throws<ArgumentOutOfRangeException>(() => new SpectralOptions { Probes = 0 });
        Assert.Throws<ArgumentOutOfRangeException>(() => small.Ball(0, -1));
        Assert.Throws<VertexNotFoundException>(() => small.LocalMeasure(0, 5));
        Assert.Throws<OperationCanceledException>(() => large.LocalMeasure(0, 1).Mass(0, 1, new(canceled: true)));
    }
}
