using FsCheck.Xunit;
using GraphFields.IO;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests.IO;

public class ModelFileTests : ScratchFolder
{
    private const string Roads = "from,to,length\na,b,0.1\na,b,0.2\na,b,0.3\nb,c,2\nc,d,3\nd,b,5\n";
    private const string Reordered = "to,from,LENGTH\nd,c,3\nb,d,5\nb,a,0.3\nc,b,2\nb,a,0.2\nb,a,0.1\n";

    private static readonly Dictionary<string, double> Known = new() { ["a"] = 3, ["d"] = -1 };

    [Fact]
    public void ALoadedFieldGivesTheSameBits()
    {
        var field = EveryKindOfPart();

        var loaded = ModelFile.Read(Save("model.json", Text(field))).ToField(Graph(Roads));

        Assert.Equal(field.LogLikelihood(Known), loaded.LogLikelihood(Known));
        Assert.Equal(field.Given(Known).Predictions(), loaded.Given(Known).Predictions());
        Assert.Equal(field.Sample(seed: 1), loaded.Sample(seed: 1));
        Assert.Equal(Text(field), Text(loaded));
    }

    [Fact]
    public void AReorderedGraphGivesTheSameFieldById()
    {
        var field = EveryKindOfPart();
        var graph = Graph(Reordered);

        var loaded = ModelFile.Read(Save("model.json", Text(field))).ToField(graph);

        Assert.NotEqual(field.Graph.Vertices, graph.Vertices);
        Assert.All(graph.Vertices, id => Assert.Equal(field.Given(Known).Mean(id), loaded.Given(Known).Mean(id), 1e-10));
        Assert.All(graph.Vertices, id => Assert.Equal(field.Covariance("b", id), loaded.Covariance("b", id), 1e-10));
    }

    [Fact]
    public void NewCovariatesReplaceTheSavedOnesWhereTheyAreKnown()
    {
        var saved = ModelFile.Read(Save("model.json", Text(EveryKindOfPart())));

        var loaded = saved.ToField(Graph(Roads), Covariates.None.With("lanes", [10, double.NaN, double.NaN, 0]));

        Assert.Equal([6, 2, 2.5, 1], loaded.Means());
    }

    [Theory]
    [InlineData("d,b,5\n", "d,b,5\nd,e,1\n", "fitted on 4 nodes, and this graph has 5")]
    [InlineData("c,", "x,", "their ids differ")]
    [InlineData("d,b,5\n", "", "fitted on 4 edges, and this graph has 3")]
    [InlineData("d,b,5", "d,a,5", "the edges join different ones")]
    [InlineData("c,d,3", "c,d,3.000001", "their length differs")]
    [InlineData("c,d,3\nd,b,5", "c,d,5\nd,b,3", "their length differs")]
    [InlineData("length", "metres", "the column \"length\", which this graph lacks")]
    public void AnotherGraphIsRefusedWithWhatDiffers(string from, string to, string difference)
    {
        var saved = ModelFile.Read(Save("model.json", Text(EveryKindOfPart())));
        var other = Graph(Roads.Replace(from, to, StringComparison.Ordinal));

        Assert.Contains(difference, Assert.Throws<GraphFieldsException>(() => saved.ToField(other)).Message);
    }

    // Files that users have saved must keep loading, so this text must never change.
    [Fact]
    public void AVersionOneFileLoads()
    {
        const string Json = """
            {
              "format": "graphfields-model", "version": 1,
              "graph": { "nodeCount": 2, "edgeCount": 1, "idHash": "40f66fdb43af84fd", "edgeHash": "89954385537f7074",
                  "weightSums": [2.668800095918] },
              "trend": { "intercept": 7, "covariates": [] },
              "noiseVariance": 0.25,
              "components": [{
                "kind": "spectral", "operator": "symmetric", "weightColumn": "length", "weightPower": -1, "equalVariance": false,
                "density": { "sum": [{ "scale": 3, "product": [{ "formula": "car", "parameters": { "theta": 0.5 } }] }] }
              }]
            }
            """;

        var saved = ModelFile.Read(Save("model.json", Json));
        var prediction = saved.ToField(Graph("from,to,length\na,b,4\n")).Predict("a");

        Assert.Equal(new Dictionary<string, double> { ["theta"] = 0.5, ["scale"] = 3, ["noise"] = 0.25 }, saved.Parameters);
        Assert.Equal((7, 0.25), (prediction.Mean, prediction.NoiseVariance));
        Assert.Equal(3 / (1 - 0.25), prediction.FieldVariance, 1e-12);
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 3, \"novelty\": true", "format version 3")]
    [InlineData("graphfields-model", "other", "not a GraphFields model")]
    [InlineData("\"vertexScale\"", "\"vertexScales\"", "is missing, unknown or of the wrong type")]
    [InlineData("\"kind\": \"markov\",", "", "damaged")]
    [InlineData("\"heat\"", "\"cold\"", "\"cold\" is not a density")]
    [InlineData("\"kappa\"", "\"kapa\"", "must be kappa, nu")]
    [InlineData("\"noiseVariance\": 0.1", "\"noiseVariance\": -0.1", "at least 0")]
    [InlineData("\"nodes\": [", "\"nodes\": [[", "line ")]
    public void ADamagedOrNewerFileIsRefused(string from, string to, string cause)
    {
        string path = Save("model.json", Text(EveryKindOfPart()).Replace(from, to, StringComparison.Ordinal));

        var error = Assert.Throws<GraphFieldsException>(() => ModelFile.Read(path).ToField(Graph(Roads)));

        Assert.StartsWith(path, error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void DeepNestingIsRefused()
    {
        string path = Save("model.json", $"{{\"format\": {new string('[', 100_000)}{new string(']', 100_000)}}}");

        Assert.Contains("nested more than 64 deep", Assert.Throws<GraphFieldsException>(() => ModelFile.Read(path)).Message);
    }

    [Fact]
    public void APosteriorAndAnOwnFunctionAreNotSaved()
    {
        var own = GraphField.Create(FieldGraph.Path(3), SpectralDensity.From(x => 2 + x));

        Assert.Contains("your own function", Assert.Throws<GraphFieldsException>(() => Text(own)).Message);
        Assert.Contains("posterior", Assert.Throws<GraphFieldsException>(() => Text(EveryKindOfPart().Given(Known))).Message);
    }

    [Property(Replay = "1,3", MaxTest = 300)]
    public void AMutatedFileIsValidOrRefusedByName(ushort seed, byte more)
    {
        string path = Save("model.json", TextPropertyTests.Damage(Text(EveryKindOfPart()), (256 * seed) + more));

        TextPropertyTests.AssertValidOrRefused(
            path, () => Assert.InRange(ModelFile.Read(path).ToField(Graph(Roads)).NoiseVariance, 0, double.MaxValue));
    }

    private static string Text<TVertex>(GraphField<TVertex> field)
        where TVertex : notnull
    {
        using var text = new StringWriter();
        ModelFile.Write(text, field);
        return text.ToString();
    }

    private FieldGraph<string> Graph(string text) => GraphFile.Read(Save("roads.csv", text)).Graph;

    private GraphField<string> EveryKindOfPart() => GraphField.Create(
        Graph(Roads),
        [
            new SpectralComponent(
                (SpectralDensity.Matern(1 / 3.0, 1.7, Math.PI) * SpectralDensity.Sma(0.2)) + SpectralDensity.Heat(2))
            {
                Operator = GraphOperator.Laplacian,
                Weighting = EdgeWeighting.From("length", 1),
                EqualVariance = true,
                VertexScale = [1, 2, 3, 4],
            },
            new SpectralComponent(
                SpectralDensity.Arma([0.3, -0.1], [0.4]) + SpectralDensity.Ma([0.1]) + SpectralDensity.Car(0.5)),
            new MarkovComponent(
                Matrix<double>.Build.DenseOfArray(
                    new double[,] { { 2, 0, 0, 0.7 }, { 0, 3, -1, 0 }, { 0, -1, 4, 0 }, { 0.7, 0, 0, 5 } })),
        ],
        new Trend(1, new Dictionary<string, double> { ["lanes"] = 0.5 }, Covariates.None.With("lanes", [1, 2, 3, 4])),
        noiseVariance: 0.1);
}
