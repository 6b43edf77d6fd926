namespace GraphFields;

/// <summary>Makes models without fitting.</summary>
public static class Model
{
    /// <summary>The model whose rows are independent draws of a field.</summary>
    public static IndependentModel<TVertex> From<TVertex>(GraphField<TVertex> field)
        where TVertex : notnull => new(field ?? throw new ArgumentNullException(nameof(field)), isNonNegative: false);
}
