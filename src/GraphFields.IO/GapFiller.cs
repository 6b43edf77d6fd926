namespace GraphFields.IO;

/// <summary>What goes into a table that is written again with its gaps filled.</summary>
/// <param name="Estimate">The value for a row and a vertex's position.</param>
/// <param name="SetAside">The readings that count as gaps.</param>
internal sealed record GapFiller(Func<int, int, double> Estimate, HashSet<(int Row, int Vertex, double Value)> SetAside)
{
    public bool IsGap(int row, int vertex, double value) => double.IsNaN(value) || SetAside.Contains((row, vertex, value));
}
