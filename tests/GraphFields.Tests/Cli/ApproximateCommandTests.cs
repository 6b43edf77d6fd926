using GraphFields.IO;

namespace GraphFields.Tests.Cli;

public class ApproximateCommandTests : ToolFixture
{
    // The covariance of a chain whose precision has 2 on the diagonal and −1 beside it.
    [Theory]
    [InlineData("0.75,0.5,0.25\n0.5,1,0.5\n0.25,0.5,0.75")]
    [InlineData(",1,0,2\n1,1,0.5,0.5\n0,0.5,0.75,0.25\n2,0.5,0.25,0.75")]
    [InlineData("%%MatrixMarket matrix array real symmetric\n3 3\n.75\n.5\n.25\n1\n.5\n.75")]
    [InlineData("%%MatrixMarket matrix coordinate real symmetric\n3 3 6\n1 1 .75\n2 1 .5\n3 1 .25\n2 2 1\n3 2 .5\n3 3 .75")]
    public void AMatrixBecomesItsSparsePrecision(string covariance)
    {
        Save("c.txt", covariance);

        Succeed("approximate --graph path:3 --covariance @c.txt --hops 1 --out @q.mtx");

        string[] lines = File.ReadAllLines(PathOf("q.mtx"));
        Assert.Equal("3 3 5", lines[1]);
        Assert.All(lines[2..].Select(line => line.Split(' ')), entry =>
            Close.To(entry[0] == entry[1] ? 2 : -1, Number(entry[2])));
    }

    [Fact]
    public void PowersOfAnIrregularOperatorGiveASymmetricPrecision()
    {
        var (graph, heat) = (Simulated.Streets(8, seed: 1), SpectralDensity.Heat(time: 1));
        var precision = TargetCovariance.From(GraphField.Create(graph, heat)).Approximate(new() { Radius = 3 }).Precision();
        Save("g.csv", string.Concat(graph.Edges.Select(edge => $"{edge.Source},{edge.Target}\n").Prepend("from,to\n")));

        Succeed("approximate --graph @g.csv --density heat --set time=1 --hops 3 --out @q.mtx");

        Assert.True(precision.IsSymmetric());
        var read = MatrixFile.Read(PathOf("q.mtx"), GraphFile.Read(PathOf("g.csv")).Graph).Matrix;
        Assert.Equal(read.Transpose(), read);
        Assert.True(read.Evd().EigenValues.All(value => value.Real > 0));
    }

    [Fact]
    public void SitesGiveAModelAndItsGraphWhichFill()
    {
        MapPoint[] sites = [.. Enumerable.Range(0, 64).Select(i => new MapPoint(i % 8 * 10, i / 8 * 10))];
        var field = TargetCovariance.From(sites, new(Correlation.Exponential(10)))
            .Approximate(new() { Criterion = ApproximationCriterion.KullbackLeibler, Categories = 3 }).Field;
        Save("s.csv", "id,x,y\n" + string.Join('\n', sites.Select((site, i) => $"s{i},{site.X},{site.Y}")));
        Save("d.csv", "node,value\ns27,2\ns63,0");

        Succeed("approximate --sites @s.csv --correlation exponential --range 10 --criterion kl --categories 3 --out @m.json");
        var filled = Rows(Succeed("fill --graph @m.graph.csv --data @d.csv --model @m.json")).ToDictionary(row => row[0]);

        Close.To(field.Given(new Dictionary<int, double> { [27] = 2, [63] = 0 }).Mean(28), Number(filled["s28"][2]));
    }

    [Theory]
    [InlineData("approximate --correlation exponential --range 1 --sites @points.csv")]
    [InlineData("inspect --graph @roads.csv --nodes @points.csv")]
    public void RowsOfTotalsAreNeitherPlacesNorEdges(string command)
    {
        Save("roads.csv", "from,to,length\na,b,1\nb,c,2\nTotal,,3\n");
        Save("points.csv", "id,x,y\na,0,0\nb,1,0\nc,1,2\nTotal,2,2\n");

        var result = Json(command);

        Assert.Equal(3, At(result, "nodes"));
        Assert.Contains("points.csv, line 5: \"Total\" was left out",
            string.Concat(result.GetProperty("warnings").EnumerateArray()));
    }

    [Fact]
    public void ALargerNeighbourhoodIsCloserToAHeatKernel()
    {
        double Divergence(int hops) => At(
            Json($"approximate --graph rhombus:30 --density heat --set time=1 --hops {hops}"), "scores/kullbackLeibler");

        Assert.InRange(Divergence(3), 0, Divergence(1) / 100);
    }

    [Theory]
    [InlineData("--graph path:9", 2, "no covariance")]
    [InlineData("--graph path:9 --correlation matern --range 2", 2, "needs --smoothness")]
    [InlineData("--graph torus:9x9 --correlation exponential --range 1 --size 4x4", 2, "odd side")]
    [InlineData("--graph rhombus:9 --correlation exponential --range 1", 1, "needs distances")]
    [InlineData("--graph lattice:9x9 --correlation exponential --range 1 --criterion matched", 1, "on a torus")]
    [InlineData("--graph path:3 --covariance @c.txt", 1, "need a 3×3 matrix")]
    public void WhatDoesNotFitIsRefused(string flags, int expected, string cause)
    {
        Save("c.txt", "1,0\n0,1");

        var (code, _, error) = Run($"approximate {flags}");

        Assert.Equal(expected, code);
        Assert.Contains(cause, error);
    }
}
