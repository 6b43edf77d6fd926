using System.Text.Json.Nodes;

namespace GraphFields.Cli;

/// <summary>Where a map draws a graph's vertices, thinned if they would leave the page no room for their values.</summary>
/// <param name="Vertices">The positions in the graph of the vertices that are shown, ascending.</param>
/// <param name="Json">What map.js draws them from.</param>
/// <param name="Bytes">At least the size of that.</param>
/// <param name="Notices">What was left out or made up.</param>
internal sealed record Sketch(int[] Vertices, JsonObject Json, long Bytes, IReadOnlyList<string> Notices)
{
    private const int MostCells = 1_000_000;

    /// <summary>A raster or a plain lattice as an image, and any other graph as a network.</summary>
    public static Sketch Of(Inputs inputs, CancellationToken cancellation) =>
        GridOf(inputs) is var (rows, columns)
            ? OfGrid(rows, columns)
            : NetworkSketch.Of(Drawing.Of(inputs.GraphFile, cancellation), inputs.Graph.Vertices);

    /// <summary>An image whose cell in a row and a column is vertex row·columns + column.</summary>
    public static Sketch OfGrid(int rows, int columns)
    {
        int stride = 1;
        int Kept(int count) => ((count - 1) / stride) + 1;
        while ((long)Kept(rows) * Kept(columns) > MostCells)
            stride++;
        var cells = new int[Kept(rows) * Kept(columns)];
        for (int cell = 0, width = Kept(columns); cell < cells.Length; cell++)
            cells[cell] = stride * ((cell / width * columns) + (cell % width));
        return new(
            cells, new() { ["rows"] = Kept(rows), ["columns"] = Kept(columns), ["stride"] = stride }, Bytes: 100,
            stride == 1 ? [] : [$"To stay under 20 MB, the image shows one row and one column in {stride}."]);
    }

    private static (int Rows, int Columns)? GridOf(Inputs inputs)
    {
        var graph = inputs.GraphFile.Graph;
        if (inputs.GraphFile.Format is not ("lattice" or "torus"))
            return null;

        // One neighbour of the first vertex begins the second row, and only a plane grid of that width has this many edges.
        bool wraps = inputs.GraphFile.Format == "torus";
        long Steps(int side) => wraps && side > 2 ? side : side - 1;
        return graph.AdjacentEdges(graph.Vertices[0]).Select(edge => graph.IndexOf(edge.Target))
            .Where(columns => columns > 1 && graph.VertexCount % columns == 0)
            .Select(columns => (Rows: graph.VertexCount / columns, Columns: columns))
            .Where(grid => (grid.Rows * Steps(grid.Columns)) + (grid.Columns * Steps(grid.Rows)) == graph.EdgeCount)
            .Cast<(int, int)?>().FirstOrDefault();
    }
}
