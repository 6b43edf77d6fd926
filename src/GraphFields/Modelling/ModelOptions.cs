namespace GraphFields;

/// <summary>What <see cref="Dataset{TVertex}.Fit"/> is told. Whatever is left out is chosen from the data.</summary>
public sealed record ModelOptions
{
    /// <summary>How the rows are related. A stationary or learned model of rows without a timeline takes them as numbered.</summary>
    public TimeModel Time { get; init; }

    /// <summary>The rows in one turn of the profile. Left out, it is a day on the timeline's clock, or a week for daily rows.</summary>
    public int? Period { get; init; }

    /// <summary>The operator W, of the field and of any dynamics.</summary>
    public GraphOperator? Operator { get; init; }

    /// <summary>The edge weights in W.</summary>
    public EdgeWeighting? Weighting { get; init; }

    /// <summary>
    /// Describes the field of one row, and how to fit it. Under a temporal model it is the field that carries the sensors'
    /// readings to the other vertices. Its own operator, weighting and covariates, if it has any, come before those given elsewhere.
    /// </summary>
    public FitOptions? Field { get; init; }

    /// <summary>Whether the options ask for rows that depend on each other.</summary>
    public bool AsksForTime => Time is TimeModel.Stationary or TimeModel.Learned || (Time == TimeModel.Automatic && Period is not null);

    /// <summary>Whether nothing is said about the field of one row, so that its whole form is the library's choice.</summary>
    internal bool LeavesFieldOpen<TVertex>(Dataset<TVertex> data)
        where TVertex : notnull => this is { Field: null, Operator: null, Weighting: null } && data.Covariates.Names.Count == 0;

    /// <summary>All that the options and the data say about the field of one row.</summary>
    internal FitOptions FieldFor<TVertex>(Dataset<TVertex> data)
        where TVertex : notnull => (Field ?? new()) with
        {
            Operator = Field?.Operator ?? Operator,
            Weighting = Field?.Weighting ?? Weighting,
            Covariates = Field?.Covariates is { Names.Count: > 0 } own ? own : data.Covariates,
        };
}
