using System.Globalization;

namespace GraphFields.IO;

/// <summary>The graphs that need no file.</summary>
internal static class NamedGraphs
{
    /// <summary>The graph, or null if the source is a file.</summary>
    public static GraphFile? Make(string source)
    {
        if (source.ToLowerInvariant().Split(':', 2) is not [("lattice" or "torus" or "path" or "rhombus") and var kind, var size])
            return null;

        bool isGrid = kind is "lattice" or "torus";
        string[] texts = size.Split('x', '×');
        var sides = new double[texts.Length];
        for (int i = 0; i < sides.Length; i++)
        {
            bool isWhole = texts[i].Trim().All(char.IsAsciiDigit)
                && double.TryParse(texts[i], CultureInfo.InvariantCulture, out sides[i]);
            if (!isWhole || sides[i] < 1 || isGrid != sides.Length > 1)
            {
                throw new GraphFieldsException(
                    $"\"{source}\" is not a graph. "
                    + $"Write {kind}:{(isGrid ? "RxC, such as " + kind + ":20x30" : "N, such as " + kind + ":100")}, "
                    + "with sizes of at least 1.");
            }
        }

        double cells = sides.Aggregate((product, side) => product * side);
        if (cells > Topology.MaxVertices)
            Topology.RequireSize(cells, cells * sides.Length);
        int[] whole = Array.ConvertAll(sides, side => (int)side);
        var topology = kind switch
        {
            "torus" => FieldGraph.Torus(whole).Topology,
            "rhombus" => FieldGraph.RhombusChain(whole[0]).Topology,
            _ => FieldGraph.Lattice(whole).Topology,
        };
        return new(new(topology, new NumberedIds(topology.VertexCount)), kind == "rhombus" ? "rhombus chain" : kind, []);
    }
}
