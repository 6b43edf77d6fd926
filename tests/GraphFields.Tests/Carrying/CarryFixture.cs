using GraphFields.IO;
using GraphFields.Tests.Cli;

namespace GraphFields.Tests.Carrying;

/// <summary>Graphs from edge lists, and models carried both in memory and through a file.</summary>
public abstract class CarryFixture : ToolFixture
{
    protected FieldGraph<string> Graph(string edges, string name = "roads.csv") => GraphFile.Read(Save(name, edges)).Graph;

    protected ModelFile Saved(Model<string> model)
    {
        using var text = new StringWriter();
        ModelFile.Write(text, model);
        return ModelFile.Read(Save("model.json", text.ToString()));
    }

    /// <summary>Carries a model, and checks that its file gives the same account and the same model.</summary>
    protected CarriedModel<string> Carry(Model<string> model, FieldGraph<string> graph, Covariates? covariates = null)
    {
        var (inMemory, fromFile) = (model.CarryTo(graph, covariates), Saved(model).CarryTo(graph, covariates));
        Assert.Equal(inMemory.Notes, fromFile.Notes);
        Assert.Equal(inMemory.Warnings, fromFile.Warnings);
        Assert.Equal(Text(inMemory.Model), Text(fromFile.Model));
        return inMemory;
    }

    protected void AssertRefused(Model<string> model, FieldGraph<string> graph, string cause)
    {
        Assert.Contains(cause, Assert.Throws<GraphFieldsException>(() => model.CarryTo(graph)).Message);
        Assert.Contains(cause, Assert.Throws<GraphFieldsException>(() => Saved(model).CarryTo(graph)).Message);
    }

    private static string Text(Model<string> model)
    {
        using var text = new StringWriter();
        ModelFile.Write(text, model);
        return text.ToString();
    }
}
