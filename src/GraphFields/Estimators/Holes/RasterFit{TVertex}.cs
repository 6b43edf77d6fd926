namespace GraphFields;

/// <summary>A field chosen for a raster, and how well it predicted the readings that were hidden from it.</summary>
public sealed class RasterFit<TVertex>
    where TVertex : notnull
{
    internal RasterFit(
        GraphField<TVertex> field, string description, PredictionScores validation, IEnumerable<(string, double)> compared) =>
        (Field, Description, Validation, Compared) = (field, description, validation, Array.AsReadOnly([.. compared]));

    /// <summary>The field before any reading. A linear trend has the covariates <c>grid_row</c> and <c>grid_column</c>.</summary>
    public GraphField<TVertex> Field { get; }

    /// <summary>The parts that were chosen, in words.</summary>
    public string Description { get; }

    /// <summary>
    /// The scores in holes like the real gaps, or on scattered cells if there are none. The model was chosen on these, and they
    /// come from a few dozen neighbours of each cell, so they are a guide and not an independent test.
    /// </summary>
    public PredictionScores Validation { get; }

    /// <summary>The models tried, best first, each with its mean log score plus a charge for its parameters.</summary>
    public IReadOnlyList<(string Model, double Criterion)> Compared { get; }

    /// <summary>The model, and its scores in the trial holes.</summary>
    public override string ToString() => $"{Description}; {Validation}";
}
