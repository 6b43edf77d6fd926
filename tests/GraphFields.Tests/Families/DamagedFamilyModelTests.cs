using System.Text.Json.Nodes;
using GraphFields.IO;
using GraphFields.Tests.IO;

namespace GraphFields.Tests.Families;

public class DamagedFamilyModelTests : ScratchFolder
{
    private static readonly FieldGraph<int> Graph = FieldGraph.Lattice(3, 4);

    private static readonly Lazy<string> Text = new(() =>
    {
        var data = Dataset.From(Graph, Graph.Vertices.ToDictionary(vertex => vertex, vertex => (double)(vertex * vertex % 7)))
            .WithCovariates(Covariates.None.WithCategory("class", Graph, vertex => vertex % 2 == 0 ? "even" : "odd"));
        using var text = new StringWriter();
        ModelFile.Write(text, data.Fit(new() { Family = Family.NegativeBinomial, Bym2 = true }));
        return text.ToString();
    });

    [Theory]
    [InlineData("version", "1", "format 1 has no")]
    [InlineData("family/name", "\"gamma\"", "is not a family")]
    [InlineData("family/name", "\"boxcox\"", "its family's parameters")]
    [InlineData("family/parameters", "[-1]", "its family's parameters")]
    [InlineData("family/parameters", "null", "its family's parameters")]
    [InlineData("family/meanShift", "[0]", "its family's parameters")]
    [InlineData("components/0/rho", "1", "BYM2's parameters")]
    [InlineData("encoding/terms/0/labels", "[\"even\"]", "its encoding")]
    [InlineData("encoding/terms/0/levels", "[\"even\", \"other\"]", "its encoding")]
    [InlineData("encoding/terms/0/values", "[0]", "its encoding")]
    [InlineData("uncertainty/freedom", "0", "its uncertainty")]
    [InlineData("uncertainty/variants/0/weight", "2", "its uncertainty")]
    [InlineData("uncertainty/variants/0/loadings", "[null]", "its uncertainty")]
    [InlineData("uncertainty/variants/0/familyParameters", "[]", "its uncertainty")]
    [InlineData("uncertainty/variants/0/components/0/sigma", "0", "BYM2's parameters")]
    public void ADamagedMemberIsNamed(string member, string json, string cause)
    {
        var model = JsonNode.Parse(Text.Value)!;
        string[] steps = member.Split('/');
        var parent = steps[..^1].Aggregate(model, (node, step) => (int.TryParse(step, out int at) ? node[at] : node[step])!);
        parent[steps[^1]] = JsonNode.Parse(json);

        var failure = Assert.Throws<GraphFieldsException>(() => ModelFile.Read(Save("model.json", model.ToJsonString())));

        Assert.Contains(cause, failure.Message);
    }
}
