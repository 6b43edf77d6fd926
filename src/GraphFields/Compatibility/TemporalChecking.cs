using System.ComponentModel;

namespace GraphFields;

/// <summary>Superseded by <see cref="Model{TVertex}.Check"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TemporalChecking
{
    /// <summary>Checks the sensors' usual levels; null if the rows are independent, or every vertex is a sensor.</summary>
    public static FitCheck? CheckLevels<TVertex>(
        this TemporalField<TVertex> field, int seed = 0, int? draws = null, CancellationToken cancellation = default)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(field);
        return (field.Inner as TemporalModel<TVertex>)?.Check(Dataset.Empty(field.Graph), seed, draws, cancellation);
    }
}
