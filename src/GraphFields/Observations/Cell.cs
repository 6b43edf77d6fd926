namespace GraphFields;

/// <summary>A row, and a vertex's position in the graph.</summary>
internal readonly record struct Cell(int Row, int Vertex);
