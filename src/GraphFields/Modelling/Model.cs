namespace GraphFields;

/// <summary>Makes models without fitting.</summary>
public static class Model
{
    /// <summary>The model whose rows are independent draws of a field.</summary>
    public static IndependentModel<TVertex> From<TVertex>(GraphField<TVertex> field)
        where TVertex : notnull => new(field ?? throw new ArgumentNullException(nameof(field)), isNonNegative: false);

    /// <summary>
    /// The model whose readings arise from such draws under a family, with the family's own parameters as they are.
    /// </summary>
    /// <exception cref="GraphFieldsException">
    /// The family has a power to be fitted, or a noise of its own beside the field's.
    /// </exception>
    public static IndependentModel<TVertex> From<TVertex>(GraphField<TVertex> field, Family family)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(field);
        ArgumentNullException.ThrowIfNull(family);
        if (family is not (LatentFamily or GaussianFamily { Power: not null }))
            throw new GraphFieldsException($"The family {family} is fitted to readings. Give some, or name another family.");
        if (family is LatentFamily && (field.NoiseVariance > 0 || field.IsPosterior))
        {
            throw new GraphFieldsException(
                $"The {family} family has a noise of its own, so the field must have none, and no readings.");
        }
        var law = new ReadingLaw(family) { Transform = family == Family.LogNormal ? new(Power: 0, Shift: 0) : null };
        return new(new RowModel<TVertex>(new(1, field) { Family = family as LatentFamily }) { Law = law }, isNonNegative: false);
    }
}
