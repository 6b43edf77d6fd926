using GraphFields.Tests.Cli;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests.Families;

public class Bym2Tests : ToolFixture
{
    [SeededProperty]
    public void TheEngineAgreesWithDenseFormulas(int seed)
    {
        var random = new RandomGraph(seed);
        var (sigma, rho, noise) = (random.Between(0.3, 2), random.Between(0.05, 0.95), random.Random.Next(3) * 0.2);
        var field = GraphField.Create(random.Graph, [new Bym2Component(sigma, rho)], noiseVariance: noise);
        var covariance = sigma * sigma * ((rho * ScaledIntrinsic(random)) + ((1 - rho) * random.Identity));
        var (plain, readings) = (new PlainGaussian(Vector<double>.Build.Dense(random.Size), covariance), random.Readings());

        var (given, expected) = (field.Given(readings), plain.Given(readings, noise));

        Close.To(covariance, field.WholeCovariance());
        Close.To(covariance.Diagonal(), field.Variances());
        Close.To(plain.LogDensity(readings, noise), field.LogLikelihood(readings));
        Close.To(expected.Mean, given.Means());
        Close.To(expected.Covariance, given.WholeCovariance());
        Close.To(expected.Covariance.Diagonal(), given.Variances());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void DrawsHaveTheCovariance(int seed)
    {
        const int Count = 20_000;
        var random = new RandomGraph(seed);
        var prior = GraphField.Create(random.Graph, [new Bym2Component(sigma: 1, rho: 0.7)], noiseVariance: 0.3);

        Assert.All([prior, prior.Given(new Dictionary<int, double> { [0] = 0 })], field =>
        {
            var draws = Matrix<double>.Build.DenseOfRowVectors(field.Samples(seed, Count));
            Close.To(
                field.WholeCovariance(), draws.TransposeThisAndMultiply(draws) / Count, tolerance: 5 * Math.Sqrt(2.0 / Count));
        });
    }

    /// <summary>
    /// The figures are Stan's, in Morris et al., "Bayesian hierarchical spatial models: implementing the Besag York Mollié model
    /// in Stan".
    /// </summary>
    [RealDataFact]
    public void ScotlandAgreesWithStan()
    {
        File.Copy(RealData.Path("scotland/edges.csv"), PathOf("edges.csv"));
        File.Copy(RealData.Path("scotland/cancer.csv"), PathOf("cancer.csv"));

        var fit = Json(
            "fit --graph @edges.csv --data @cancer.csv --value cases --covariates outdoors --exposure expected "
            + "--family poisson --density bym2");

        Assert.Equal("poisson", fit.GetProperty("family").GetString());
        Assert.Equal(-0.217, At(fit, "posterior/intercept/mean"), 0.02);
        Assert.Equal(0.365, At(fit, "posterior/outdoors/mean"), 0.02);
        Assert.Equal(0.129, At(fit, "posterior/intercept/sd"), 0.0129);
        Assert.Equal(0.134, At(fit, "posterior/outdoors/sd"), 0.0134);
        Assert.Equal(0.514, At(fit, "posterior/sigma/mean"), 0.03);
        Assert.Equal(0.878, At(fit, "posterior/rho/mean"), 0.03);
    }

    /// <summary>
    /// The pseudo-inverse of the Laplacian, divided on each connected part by the geometric mean of its diagonal.
    /// </summary>
    private static Matrix<double> ScaledIntrinsic(RandomGraph random)
    {
        var links = random.Identity * 0;
        foreach (var (source, target, _) in random.Edges.Where(edge => edge.Source != edge.Target))
            links[source, target] = links[target, source] = 1;
        var together = (links + random.Identity).Power(random.Size).PointwiseSign();
        var averages = together.NormalizeRows(1);
        var inverse = (Matrix<double>.Build.DenseOfDiagonalVector(links.RowSums()) - links + averages).Inverse() - averages;
        var variances = inverse.Diagonal()
            .MapIndexed((vertex, variance) => links.Row(vertex).Sum() == 0 ? 1 : variance, Zeros.Include);
        inverse.SetDiagonal(variances);
        var divisors = (averages * variances.PointwiseLog()).PointwiseExp();
        return inverse.MapIndexed((row, _, value) => value / divisors[row], Zeros.Include);
    }
}
