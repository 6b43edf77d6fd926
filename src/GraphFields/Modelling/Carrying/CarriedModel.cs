namespace GraphFields;

/// <summary>A model that was carried to another graph, with an account of what differs.</summary>
public sealed class CarriedModel<TVertex>
    where TVertex : notnull
{
    internal CarriedModel(Model<TVertex> model, bool hasChanged, IReadOnlyList<string> notes, IReadOnlyList<string> warnings) =>
        (Model, HasChanged, Notes, Warnings) = (model, hasChanged, notes, warnings);

    /// <summary>The model on the new graph.</summary>
    public Model<TVertex> Model { get; }

    /// <summary>Whether the vertices, the edges or the weights that the model uses differ. Their order does not count.</summary>
    public bool HasChanged { get; }

    /// <summary>What differs, or that nothing does, and what was done about it.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Where the carried model is less sure than a new fit would be.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The model and the notes, in one line.</summary>
    public override string ToString() => $"{Model}. {string.Join(' ', Notes)}";
}
