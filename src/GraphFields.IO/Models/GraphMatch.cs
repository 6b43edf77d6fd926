namespace GraphFields.IO;

/// <summary>Matches a saved model's nodes with the vertices of the graph that it is given.</summary>
internal static class GraphMatch
{
    public static GraphFieldsException Mismatch(string path, string difference) =>
        new($"{path}: the model is for another graph: {difference}. Use its own graph, or fit again.");

    /// <summary>Refuses a graph whose vertices or edges are not the saved ones.</summary>
    public static void RequireStructure<TVertex>(
        string path, GraphFingerprint saved, FieldGraph<TVertex> graph, GraphFingerprint given)
        where TVertex : notnull
    {
        if (graph.Index is NumberedIds && given.IdHash != saved.IdHash
            && (given.NodeCount, given.EdgeCount) == (saved.NodeCount, saved.EdgeCount))
        {
            throw new GraphFieldsException(
                $"{path}: the model's nodes have ids, and this graph's are only numbered. If it is a bare matrix that took its "
                + "ids from a wide table for the fit, put that table's ids in a row above the matrix. If not, fit again.");
        }
        if (saved.StructureDifference(given) is { } difference)
            throw Mismatch(path, difference);
    }

    /// <summary>For each saved id, its vertex's position in the graph.</summary>
    public static int[] Positions<TVertex>(FieldGraph<TVertex> graph, string[]? nodes)
        where TVertex : notnull
    {
        if (nodes is null)
            return [];
        var ids = new IdList();
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
            ids.Add(graph.Index.IdOf(vertex));
        return Array.ConvertAll(nodes, id => ids.Find(id) is >= 0 and int position
            ? position
            : throw new GraphFieldsException($"The model is damaged: its node {InputFile.Quote(id)} is not in its graph."));
    }
}
