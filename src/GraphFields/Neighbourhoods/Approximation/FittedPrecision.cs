using GraphFields.Numerics;

namespace GraphFields;

/// <summary>What an approximation found, before it is put on its graph.</summary>
internal sealed record FittedPrecision(
    SparsePattern Pattern, double[] Values, IEnumerable<PrecisionTerm> Terms, double Floor, bool IsAtFloor, bool IsValid,
    ApproximationScores Scores)
{
    public IEnumerable<string> Warnings { get; init; } = [];
}
