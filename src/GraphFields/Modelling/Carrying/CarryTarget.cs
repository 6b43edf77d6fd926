namespace GraphFields;

/// <summary>The graph that a model is being put on, and a record of what that took.</summary>
/// <param name="graph">The graph.</param>
/// <param name="differences">How it differs from the model's own; empty if at most in its order.</param>
/// <param name="covariates">New values of the model's covariates.</param>
/// <param name="engine">The engine for the model's fields.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class CarryTarget<TVertex>(
    FieldGraph<TVertex> graph, IReadOnlyList<string> differences, Covariates? covariates, FieldEngine engine,
    CancellationToken cancellation)
    where TVertex : notnull
{
    public FieldGraph<TVertex> Graph => graph;

    public bool HasChanged => differences.Count > 0;

    public Covariates Covariates { get; } = (covariates ?? Covariates.None).On(graph);

    public FieldEngine Engine => engine;

    public CancellationToken Cancellation => cancellation;

    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    public CarriedModel<TVertex> Result(Model<TVertex> model) => new(
        model, HasChanged,
        HasChanged
            ? [.. differences, .. Notes.Distinct()]
            : ["Nothing differs from the model's own graph, in the nodes, the edges or the weights that it uses."],
        [.. Warnings.Distinct()]);
}
