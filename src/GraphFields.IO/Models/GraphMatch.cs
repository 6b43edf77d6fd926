namespace GraphFields.IO;

/// <summary>Matches a saved model's nodes with the vertices of the graph that it is given.</summary>
internal static class GraphMatch
{
    /// <summary>Refuses a graph whose vertices, edges or weights are not the saved ones.</summary>
    public static void RequireSame<TVertex>(ISavedModel model, FieldGraph<TVertex> graph)
        where TVertex : notnull
    {
        if (Difference(model, graph) is { } difference)
        {
            throw new GraphFieldsException(
                $"the model is for another graph: {difference}. "
                + "Use its own graph, carry it to this one with --carry (CarryTo in the library), or fit again.");
        }
    }

    /// <summary>What differs from the saved graph, in as much detail as the file allows. It is empty if nothing does.</summary>
    public static List<string> Differences<TVertex>(ISavedModel model, FieldGraph<TVertex> graph)
        where TVertex : notnull
    {
        if (Difference(model, graph) is not { } difference)
            return [];
        var named = model.Outline is var (nodes, signatures)
            ? new GraphOutline(node => nodes[node], model.Graph.EdgeCount, signatures)
                .Differences(graph, Find(graph, nodes), model.Weightings(graph))
            : [];
        return named.Count > 0 ? named : [$"The model is carried from another graph: {difference}."];
    }

    /// <summary>For each saved id, its vertex's position in the graph; −1 if a changed graph lacks it.</summary>
    public static int[] Positions<TVertex>(CarryTarget<TVertex> target, string[] nodes)
        where TVertex : notnull
    {
        int[] positions = nodes.Length == 0 ? [] : Find(target.Graph, nodes);
        return !target.HasChanged && Array.IndexOf(positions, -1) is >= 0 and int absent
            ? throw new GraphFieldsException(
                $"The model is damaged: its node {InputFile.Quote(nodes[absent])} is not in its graph.")
            : positions;
    }

    private static string? Difference<TVertex>(ISavedModel model, FieldGraph<TVertex> graph)
        where TVertex : notnull
    {
        var saved = model.Graph;
        if (graph.Index is NumberedIds && (graph.VertexCount, graph.EdgeCount) == (saved.NodeCount, saved.EdgeCount)
            && GraphFingerprint.Of(graph, []).IdHash != saved.IdHash)
        {
            throw new GraphFieldsException(
                "the model's nodes have ids, and this graph's are only numbered. If it is a bare matrix that took its "
                + "ids from a wide table for the fit, put that table's ids in a row above the matrix. If not, fit again.");
        }

        return model.Difference(graph);
    }

    private static int[] Find<TVertex>(FieldGraph<TVertex> graph, string[] nodes)
        where TVertex : notnull
    {
        var ids = new IdList();
        foreach (string id in ModelWriter.Ids(graph))
            ids.Add(id);
        return Array.ConvertAll(nodes, id => ids.Find(id));
    }
}
