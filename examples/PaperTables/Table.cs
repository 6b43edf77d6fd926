namespace PaperTables;

/// <summary>A figure of a paper beside ours.</summary>
/// <param name="Row">What is measured.</param>
/// <param name="Column">In which setting.</param>
/// <param name="Published">The figure as the paper prints it, with its error if it gives one.</param>
/// <param name="Value">Our figure, in the same unit.</param>
/// <param name="Error">Half the width of its 95% Monte Carlo interval; 0 if nothing is random.</param>
internal sealed record Cell(string Row, string Column, string Published, double Value, double Error = 0);

/// <summary>One of a paper's tables, recomputed.</summary>
internal sealed record Table(string Title, IReadOnlyList<Cell> Cells);
