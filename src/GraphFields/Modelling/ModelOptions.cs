namespace GraphFields;

/// <summary>Whether intervals allow for the uncertainty of the model's own parameters.</summary>
public enum ParameterUncertainty
{
    /// <summary>They do, wherever that can matter.</summary>
    Full,

    /// <summary>The best values are plugged in as if they were known, and both tails are calibrated alike.</summary>
    PlugIn,
}

/// <summary>What becomes of wild readings and wrong sensors. They are named in the warnings either way.</summary>
public enum OutlierHandling
{
    /// <summary>They are set aside, unless the options describe the field or name a family, or there are covariates.</summary>
    Automatic,

    /// <summary>They are treated as gaps.</summary>
    SetAside,

    /// <summary>They are used as they are.</summary>
    Keep,
}

/// <summary>What <see cref="Dataset{TVertex}.Fit"/> is told. Whatever is left out is chosen from the data.</summary>
public sealed record ModelOptions
{
    /// <summary>
    /// How the rows are related. A stationary or learned model of rows without a timeline takes them as numbered.
    /// </summary>
    public TimeModel Time { get; init; }

    /// <summary>
    /// The rows in one turn of the profile. Left out, it is a day on the timeline's clock, or a week for daily rows.
    /// </summary>
    public int? Period { get; init; }

    /// <summary>The operator W, of the field and of any dynamics.</summary>
    public GraphOperator? Operator { get; init; }

    /// <summary>The edge weights in W.</summary>
    public EdgeWeighting? Weighting { get; init; }

    /// <summary>
    /// Describes the field of one row, and how to fit it. Under a temporal model it is the field that carries the sensors'
    /// readings to the other vertices. Its own operator, weighting and covariates, if it has any, come before those given
    /// elsewhere.
    /// </summary>
    public FitOptions? Field { get; init; }

    /// <summary>
    /// How a reading arises from the field. Left out, it is chosen from the data, or is Gaussian if the field is described.
    /// </summary>
    public Family? Family { get; init; }

    /// <summary>
    /// Whether the field is BYM2's: an intrinsic field on the graph plus independent effects. <c>sigma</c> is their joint
    /// standard deviation, and <c>rho</c> the intrinsic part's share of the variance.
    /// </summary>
    public bool Bym2 { get; init; }

    /// <summary>Whether intervals allow for the uncertainty of the parameters.</summary>
    public ParameterUncertainty Uncertainty { get; init; }

    /// <summary>What becomes of wild readings.</summary>
    public OutlierHandling Outliers { get; init; }

    /// <summary>Whether the options ask for rows that depend on each other.</summary>
    public bool AsksForTime =>
        Time is TimeModel.Stationary or TimeModel.Learned || (Time == TimeModel.Automatic && Period is not null);

    /// <summary>Whether wild readings are named. The released verbs and the folds of an evaluation leave them unnamed.</summary>
    internal bool NamesOutliers { get; init; } = true;

    /// <summary>Whether the options say anything about the field of one row.</summary>
    internal bool DescribesField => this is not { Field: null, Operator: null, Weighting: null, Bym2: false };

    /// <summary>The family that is asked for, which may be <see cref="Family.Automatic"/>.</summary>
    internal Family WantedFamily => Family ?? (DescribesField ? Family.Gaussian : Family.Automatic);

    /// <summary>Whether nothing is said about the field of one row, so that its whole form is the library's choice.</summary>
    internal bool LeavesFieldOpen<TVertex>(Dataset<TVertex> data)
        where TVertex : notnull => !DescribesField && data.Covariates.Names.Count == 0;

    /// <summary>All that the options and the data say about the field of one row.</summary>
    internal FitOptions FieldFor<TVertex>(Dataset<TVertex> data)
        where TVertex : notnull => (Field ?? new()) with
        {
            Operator = Field?.Operator ?? Operator,
            Weighting = Field?.Weighting ?? Weighting,
            Covariates = Field?.Covariates is { Names.Count: > 0 } own ? own : data.Covariates,
        };
}
