using GraphFields.IO;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests.Carrying;

/// <summary>Models of independent rows on a long road, one end of which changes.</summary>
public sealed class CarriedFieldTests : CarryFixture
{
    private const int Length = 60;

    private static readonly string[] Links = [.. Enumerable.Range(0, Length - 1).Select(i => $"n{i},n{i + 1},{2 + (i % 3)}\n")];
    private static readonly string Road = "from,to,weight\n" + string.Concat(Links);

    // A busy new road, a split one and an island; and the loss of a busy road.
    private static readonly string Grown =
        Road.Replace("n2,n3,4\n", "n2,mid,4\nmid,n3,4\n", StringComparison.Ordinal) + "n1,new,6\nx,y,0.01\n";

    private static readonly Dictionary<string, SpectralDensity> Densities = new()
    {
        ["matern"] = SpectralDensity.Matern(0.8, 1.7, 3),
        ["heat"] = SpectralDensity.Heat(2, 3),
        ["car"] = SpectralDensity.Car(0.6, 3),
        ["sar"] = SpectralDensity.Sar(0.5, 3),
        ["sma"] = SpectralDensity.Sma(0.4, 3),
        ["arma"] = SpectralDensity.Arma([0.3, -0.1], [0.2, 0.1], 3),
        ["mixed"] = (SpectralDensity.Matern(1, 2) * SpectralDensity.Sma(0.2)) + SpectralDensity.Heat(1),
    };

    private static readonly Dictionary<string, double> Known = new() { ["n0"] = 9, ["n48"] = 3, ["n52"] = 7, ["n59"] = 4 };

    public static TheoryData<string, GraphOperator, bool> Forms
    {
        get
        {
            TheoryData<string, GraphOperator, bool> forms = [];
            foreach (var (name, kind) in Densities.Keys.SelectMany(
                _ => Enum.GetValues<GraphOperator>(), (name, kind) => (name, kind)))
            {
                forms.Add(name, kind, false);
                forms.Add(name, kind, true);
            }

            return forms;
        }
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void FarFromTheChangeNothingMovesAndNearItTheFormulaHolds(string density, GraphOperator kind, bool isEqual)
    {
        foreach (var (before, after) in new[] { (Graph(Road), Graph(Grown)), (Graph(Grown), Graph(Road)) })
        {
            var model = ModelOn(before, Densities[density], kind, isEqual);

            var carried = Field(Carry(model, after).Model);

            foreach (string far in (string[])["n47", "n50", "n52", "n58"])
            {
                var (old, now) = (model.Field.Given(Known).Predict(far), carried.Given(Known).Predict(far));
                Close.To(old.Mean, now.Mean);
                Close.To(old.Upper, now.Upper);
            }

            Close.To(PlainCovariance(before, after, Densities[density], kind, isEqual), carried.Covariance(after.Vertices));
        }
    }

    [Fact]
    public void ACallersOwnDensityIsCarried()
    {
        var (before, after, density) = (Graph(Road), Graph(Grown), SpectralDensity.From(x => Math.Exp(x) + 1));

        var carried = Field(ModelOn(before, density, GraphOperator.Laplacian).CarryTo(after).Model);

        Close.To(PlainCovariance(before, after, density, GraphOperator.Laplacian, false), carried.Covariance(after.Vertices));
    }

    [Theory]
    [InlineData("n0,n1,2\n", "n0,n1,2\nn1,new,6\n", "New nodes: 1 (\"new\").|Nodes whose edges or weights differ: 1 (\"n1\").|"
        + "Edges: 60, where the model's graph had 59.")]
    [InlineData("n0,n1,2\n", "", "Nodes that are gone: 1 (\"n0\").|Nodes whose edges or weights differ: 1 (\"n1\").|"
        + "Edges: 58, where the model's graph had 59.")]
    [InlineData("n0,n1,2\n", "n0,n1,2.001\n", "Nodes whose edges or weights differ: 2 (\"n0\", \"n1\").")]
    [InlineData("n0,n1,2\n", "n0,n2,2\n", "Nodes whose edges or weights differ: 3 (\"n0\", \"n1\", \"n2\").")]
    public void WhatDiffersIsNamed(string from, string to, string notes)
    {
        var model = ModelOn(Graph(Road), Densities["car"], GraphOperator.Symmetric);
        var changed = Graph(Road.Replace(from, to, StringComparison.Ordinal));

        Assert.Equal(notes.Split('|'), Carry(model, changed).Notes);
        Assert.Contains("--carry", Assert.Throws<GraphFieldsException>(() => Saved(model).ToModel(changed)).Message);
    }

    [Fact]
    public void AnUnchangedGraphInAnotherOrderGivesTheSameNumbers()
    {
        var (graph, reversed) = (Graph(Road), Graph("from,to,weight\n" + string.Concat(Links.Reverse())));
        var spectral = new SpectralComponent(Densities["matern"])
        {
            Operator = GraphOperator.Adjacency,
            EqualVariance = true,
            VertexScale = [.. Enumerable.Range(1, Length).Select(i => Math.Sqrt(i))],
        };
        var field = GraphField.Create(graph, [spectral, Markov()], noiseVariance: 0.1);

        var carried = Carry(Model.From(field), reversed);

        Assert.False(carried.HasChanged);
        Assert.StartsWith("Nothing differs", Assert.Single(carried.Notes));
        Close.To(field.Covariance(graph.Vertices), Field(carried.Model).Covariance(graph.Vertices), 1e-10);
        Assert.Equal(field.Given(Known).Predictions(), Field(Carry(Model.From(field), graph).Model).Given(Known).Predictions());
    }

    [Fact]
    public void CovariatesAndScalesAreMatchedByVertex()
    {
        var (before, after) = (Graph(Road), Graph(Grown));
        var trend = new Trend(
            1, new Dictionary<string, double> { ["lanes"] = 2 }, Covariates.None.With("lanes", before, id => id.Length));
        double[] own = [.. Enumerable.Range(1, Length).Select(i => (double)i)];
        var component = new SpectralComponent(Densities["car"]) { VertexScale = own };
        var model = Model.From(GraphField.Create(before, [component], trend));

        var carried = Carry(model, after, Covariates.None.With("lanes", after, id => id == "mid" ? 10 : double.NaN));

        var field = Field(carried.Model);
        var scales = ((SpectralComponent)field.Components[0]).VertexScale!;
        Assert.Equal((5, 7, 21), (field.Mean("n3"), field.Mean("n30"), field.Mean("mid")));
        Assert.Equal((4, 3.5, 30.5), (scales[after.IndexOf("n3")], scales[after.IndexOf("mid")], scales[after.IndexOf("x")]));
        Assert.Contains("covariate lanes", Assert.Throws<GraphFieldsException>(() => field.Mean("new")).Message);
        AssertWarning("a scale for each node", carried.Warnings);
    }

    [Fact]
    public void WhatHasNoMeaningIsRefused()
    {
        var (graph, busy) = (Graph(Road), Graph(Road + "n1,new,600\n"));
        var car = ModelOn(graph, Densities["car"], GraphOperator.Adjacency);

        AssertRefused(car, busy, "car density is not positive");
        AssertRefused(ModelOn(graph, Densities["matern"], GraphOperator.Adjacency), busy, "matern density is not positive");
        AssertRefused(ModelOn(graph, Densities["sma"], GraphOperator.Laplacian), busy, "sma density is not positive");
        AssertRefused(
            car, Graph(Grown.Replace("weight", "lanes", StringComparison.Ordinal)), "\"weight\", which this graph lacks");
        AssertRefused(Model.From(GraphField.Create(graph, [Markov()])), busy, "Markov component");
    }

    [Fact]
    public void FormatOneIsCarriedAsFarAsItsContentsAllow()
    {
        ModelFile Old(GraphOperator kind, bool isEqual)
        {
            using var text = new StringWriter();
            ModelFile.Write(text, ModelOn(Graph(Road), Densities["car"], kind, isEqual).Field);
            return ModelFile.Read(Save("old.json", text.ToString()));
        }

        var (before, after) = (Graph(Road), Graph(Grown));
        var plain = Old(GraphOperator.Symmetric, isEqual: false).CarryTo(after);
        var laplacian = Old(GraphOperator.Laplacian, isEqual: false);

        Assert.Contains("fitted on 60 nodes, and this graph has 64", Assert.Single(plain.Notes));
        Assert.Empty(plain.Warnings);
        Close.To(
            PlainCovariance(before, after, Densities["car"], GraphOperator.Symmetric, false),
            Field(plain.Model).Covariance(after.Vertices));
        AssertWarning("lacks the variance", Old(GraphOperator.Symmetric, isEqual: true).CarryTo(after).Warnings);
        Assert.Contains("save it again", Assert.Throws<GraphFieldsException>(() => laplacian.CarryTo(after)).Message);
        Assert.True(Saved(laplacian.ToModel(before)).CarryTo(after).HasChanged);
    }

    [Theory]
    [InlineData("\"divisor\": 7", "\"divisor\": -7", "frame is out of range")]
    [InlineData("\"variance\": null", "\"variance\": 2", "frame is out of range")]
    [InlineData("\"n1\",", "", "its outline")]
    public void ADamagedFrameOrOutlineIsRefused(string from, string to, string cause)
    {
        Saved(ModelOn(Graph(Road), Densities["car"], GraphOperator.Laplacian));
        string path = Save("model.json", File.ReadAllText(PathOf("model.json")).Replace(from, to, StringComparison.Ordinal));

        Assert.Contains(cause, Assert.Throws<GraphFieldsException>(() => ModelFile.Read(path)).Message);
    }

    [Fact]
    public void TheToolCarriesAndSavesWhatTheLibraryDoes()
    {
        const string Files = "--graph @grown.csv --data @speeds.csv";
        var (model, after) =
            (ModelOn(Graph(Road), Densities["matern"], GraphOperator.Laplacian, true), Graph(Grown, "grown.csv"));
        Save("speeds.csv", "node,value\n" + string.Concat(Known.Select(reading => $"{reading.Key},{reading.Value}\n")));
        var expected = Carry(model, after).Model.Given(Dataset.From(after, Known));

        var (code, _, error) = Run($"fit {Files} --model @model.json --carry --out @carried.json");

        Assert.Equal(0, code);
        Assert.Contains("New nodes: 4", error);
        Assert.All(
            Json($"fill {Files} --model @model.json --carry").GetProperty("estimates").EnumerateArray(),
            row => Assert.Equal(expected.Predict(row.GetProperty("node").GetString()!).Mean, At(row, "mean")));
        Assert.Equal(Succeed($"fill {Files} --model @model.json --carry"), Succeed($"fill {Files} --model @carried.json"));
        Assert.Contains("--carry", Run($"fill {Files} --model @model.json").Error);
        Assert.Equal(2, Run($"fill {Files} --carry").Code);
        Assert.Contains("New nodes: 4", Run("approximate --graph @grown.csv --model @model.json --carry").Error);
    }

    private static GraphField<string> Field(Model<string> model) => ((IndependentModel<string>)model).Field;

    private static MarkovComponent Markov() => new(Matrix<double>.Build.Dense(
        Length, Length, (i, j) => i == j ? 3 + i : Math.Abs(i - j) == 1 ? -1 : 0));

    private static IndependentModel<string> ModelOn(
        FieldGraph<string> graph, SpectralDensity density, GraphOperator kind, bool isEqual = false)
    {
        var component = new SpectralComponent(density) { Operator = kind, EqualVariance = isEqual };
        return Model.From(GraphField.Create(graph, [component], new Trend(5), noiseVariance: 0.1));
    }

    /// <summary>The old function of the new graph's operator, with the old divisor, λ_max and mean variance.</summary>
    private static Matrix<double> PlainCovariance(
        FieldGraph<string> before, FieldGraph<string> after, SpectralDensity density, GraphOperator kind, bool isEqual)
    {
        static Matrix<double> Adjacency(FieldGraph<string> graph) => Matrix<double>.Build.Dense(
            graph.VertexCount, graph.VertexCount,
            (i, j) => graph.TryGetEdge(graph.Vertices[i], graph.Vertices[j], out var edge) ? edge.Tag : 0);

        double divisor = Adjacency(before).RowSums().Maximum();
        Matrix<double> Operator(FieldGraph<string> graph)
        {
            var (a, degrees) = (Adjacency(graph), Adjacency(graph).RowSums());
            return a.MapIndexed((i, j, weight) => kind switch
            {
                GraphOperator.Symmetric => weight / Math.Sqrt(degrees[i] * degrees[j]),
                GraphOperator.Laplacian => i == j ? 1 - (degrees[i] / divisor) : weight / divisor,
                _ => weight / divisor,
            });
        }

        double top = Operator(before).Evd(Symmetricity.Symmetric).D.Diagonal().Maximum();
        Matrix<double> Covariance(FieldGraph<string> graph)
        {
            var eigen = Operator(graph).Evd(Symmetricity.Symmetric);
            var values = Matrix<double>.Build.DenseOfDiagonalVector(eigen.D.Diagonal().Map(x => density.Evaluate(x, top)));
            return eigen.EigenVectors * values * eigen.EigenVectors.Transpose();
        }

        var (k, variance) = (Covariance(after), Covariance(before).Diagonal().Average());
        return isEqual ? k.MapIndexed((i, j, value) => variance * value / Math.Sqrt(k[i, i] * k[j, j])) : k;
    }
}
