namespace GraphFields.IO;

/// <summary>How messages speak of a graph's vertices.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Noun">What one is called, such as "node".</param>
/// <param name="NameOf">A vertex's name, by its position.</param>
internal sealed record VertexNames(int Count, string Noun, Func<int, string> NameOf);
