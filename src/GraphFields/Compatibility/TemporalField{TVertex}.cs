using System.Collections.ObjectModel;
using System.ComponentModel;

namespace GraphFields;

/// <summary>A field on a graph through time. Superseded by <see cref="Model{TVertex}"/>, which it forwards to.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TemporalField<TVertex>
    where TVertex : notnull
{
    internal TemporalField(Model<TVertex> model) => Inner = model.WithScreen(null);

    /// <inheritdoc cref="Model{TVertex}.Graph"/>
    public FieldGraph<TVertex> Graph => Inner.Graph;

    /// <inheritdoc cref="Model{TVertex}.Time"/>
    public TimeModel Model => Inner.Time;

    /// <summary>The field of each row, if the rows are independent; else null.</summary>
    public GraphField<TVertex>? Independent => (Inner as IndependentModel<TVertex>)?.Field;

    /// <summary>The fit that gave <see cref="Independent"/>, if one did.</summary>
    public FieldFit<TVertex>? IndependentFit => (Inner as IndependentModel<TVertex>)?.LikelihoodFit;

    /// <inheritdoc cref="TemporalModel{TVertex}.Order"/>
    public int Order => (Inner as TemporalModel<TVertex>)?.Order ?? 0;

    /// <inheritdoc cref="Model{TVertex}.Period"/>
    public double? Period => Inner.Period;

    /// <inheritdoc cref="TemporalModel{TVertex}.Parameters"/>
    public IReadOnlyDictionary<string, double> Parameters =>
        (Inner as TemporalModel<TVertex>)?.Fit.Parameters ?? ReadOnlyDictionary<string, double>.Empty;

    /// <inheritdoc cref="Model{TVertex}.Validation"/>
    public IReadOnlyDictionary<TimeModel, double> Validation => Inner.Validation;

    /// <inheritdoc cref="Model{TVertex}.Notes"/>
    public IReadOnlyList<string> Notes => Inner.Notes;

    /// <inheritdoc cref="Model{TVertex}.Warnings"/>
    public IReadOnlyList<string> Warnings => Inner.Warnings;

    internal Model<TVertex> Inner { get; }

    /// <summary>Estimates every vertex in every row, from all the readings.</summary>
    /// <exception cref="GraphFieldsException">The timeline's step is not the one that the field was fitted to.</exception>
    public SeriesEstimate<TVertex> Fill(Readings readings, Timeline timeline, CancellationToken cancellation = default)
    {
        var known = Inner.Given(Data(readings, timeline));
        SeriesPosterior.RequireRows(Graph.VertexCount, known.RowCount);
        return known.Tabulate(0, known.RowCount, cancellation);
    }

    /// <summary>Estimates every vertex in the rows that follow the readings.</summary>
    /// <exception cref="GraphFieldsException">The timeline's step is not the one that the field was fitted to.</exception>
    public SeriesEstimate<TVertex> Forecast(
        Readings readings, Timeline timeline, int steps, CancellationToken cancellation = default)
    {
        var known = Inner.Given(Data(readings, timeline));
        ArgumentOutOfRangeException.ThrowIfLessThan(steps, 1);
        SeriesPosterior.RequireSteps(Graph.VertexCount, steps);
        return known.Tabulate(known.RowCount, steps, cancellation);
    }

    /// <inheritdoc cref="Model{TVertex}.Follow"/>
    public LiveFeed<TVertex> Follow(Timeline timeline) => Inner.Follow(timeline);

    /// <summary>The model in one line.</summary>
    public override string ToString() =>
        Inner is IndependentModel<TVertex> { LikelihoodFit: null } ? "independent rows" : Inner.ToString();

    internal Dataset<TVertex> Data(Readings readings, Timeline timeline) => Dataset.From(Graph, readings).WithTimeline(timeline);
}
