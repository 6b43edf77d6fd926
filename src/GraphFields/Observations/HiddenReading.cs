namespace GraphFields;

/// <summary>A reading, and what was predicted for it while it was hidden.</summary>
/// <param name="Row">Its row of the readings.</param>
/// <param name="Vertex">Its vertex's position in the graph.</param>
/// <param name="Value">What was read.</param>
/// <param name="Prediction">What was predicted.</param>
public readonly record struct HiddenReading(int Row, int Vertex, double Value, Prediction Prediction);
