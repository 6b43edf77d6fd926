using System.Collections.ObjectModel;

namespace GraphFields;

/// <summary>
/// A mean, a field and a way of reading it, with values for their parameters. Given any dataset on its graph, it gives a
/// <see cref="Posterior{TVertex}"/>. It is immutable, and safe to share between threads.
/// </summary>
public abstract class Model<TVertex>
    where TVertex : notnull
{
    private IReadOnlyList<string> warnings = [];

    private protected Model(FieldGraph<TVertex> graph, TimeModel time, bool isNonNegative) =>
        (Graph, Time, IsNonNegative) = (graph, time, isNonNegative);

    /// <summary>The graph, whose vertex order every vector follows.</summary>
    public FieldGraph<TVertex> Graph { get; }

    /// <summary>How its rows are related. It is never <see cref="TimeModel.Automatic"/>.</summary>
    public TimeModel Time { get; }

    /// <summary>How a reading arises from the field.</summary>
    public virtual Family Family => Family.Gaussian;

    /// <summary>Whether estimates and intervals stop at 0, as long as no reading that it is given is negative.</summary>
    public bool IsNonNegative { get; }

    /// <summary>The parameters of the field or the dynamics, with standard errors where the estimator gives them.</summary>
    public abstract IReadOnlyDictionary<string, ParameterEstimate> Parameters { get; }

    /// <summary>The mean's <c>intercept</c>, and each covariate's coefficient. A temporal model has none.</summary>
    public abstract IReadOnlyDictionary<string, ParameterEstimate> Coefficients { get; }

    /// <summary>
    /// The posterior of each parameter and coefficient that was fitted. It is empty where the best values are plugged in, and for
    /// a temporal model or a raster's, whose intervals are calibrated on hidden readings instead.
    /// </summary>
    public virtual IReadOnlyDictionary<string, PosteriorSummary> Summaries => ReadOnlyDictionary<string, PosteriorSummary>.Empty;

    /// <summary>The values of the covariates that its mean depends on.</summary>
    public virtual Covariates Covariates => Covariates.None;

    /// <summary>For a series, each compared model's RMSE on readings that were set aside while it was fitted.</summary>
    public IReadOnlyDictionary<TimeModel, double> Validation { get; internal init; } =
        ReadOnlyDictionary<TimeModel, double>.Empty;

    /// <summary>What the fit did.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>What a user should know about the fit.</summary>
    public IReadOnlyList<string> Warnings { get => warnings; internal init => warnings = value; }

    /// <summary>
    /// Whether wild readings in the data that it is given are treated as gaps, as they were when it was fitted.
    /// </summary>
    public bool SetsOutliersAside => ReadingScreen?.SetsAside == true;

    /// <summary>The rows in one turn of the profile; null if there is no profile.</summary>
    public virtual double? Period => null;

    /// <summary>
    /// What it does about wild readings; null if it looks for none. A model that is made from another must take it over.
    /// </summary>
    internal ReadingScreen? ReadingScreen { get; private set; }

    /// <summary>
    /// What is known given some readings, which need not be those that it was fitted to. The work is done as it is asked for.
    /// Where the data have values for the model's covariates, those replace its own. They are screened first.
    /// </summary>
    /// <exception cref="GraphFieldsException">The rows of a series are not at the step that the model was fitted to.</exception>
    /// <exception cref="ArgumentException">The model's graph lacks a vertex that is read.</exception>
    public Posterior<TVertex> Given(Dataset<TVertex> data)
    {
        var screened = Screen(data);
        var known = Condition(screened.Kept);
        known.Screened = screened;
        return known;
    }

    /// <summary>
    /// Finds the wild readings in some data, by each other and by those that it was fitted to, and warns if the data as a whole
    /// are implausible under it. A model that was made from a field looks for none until <see cref="WithOutliers"/> is called.
    /// </summary>
    /// <exception cref="GraphFieldsException">The rows of a series are not at the step that the model was fitted to.</exception>
    public ScreenedData<TVertex> Screen(Dataset<TVertex> data)
    {
        data = Accept(data);
        return ReadingScreen?.Apply(data, this) ?? new(data);
    }

    /// <summary>
    /// The same model, which names the wild readings that it is given and treats them as told.
    /// <see cref="OutlierHandling.Automatic"/> leaves their treatment as it is.
    /// </summary>
    public Model<TVertex> WithOutliers(OutlierHandling handling) =>
        WithScreen(new(ReadingScreen.SetsAsideUnder(handling, otherwise: SetsOutliersAside), ReadingScreen?.Range));

    /// <summary>
    /// Hides readings and scores the predictions, without refitting. If it was fitted to them, the scores flatter it.
    /// </summary>
    /// <exception cref="GraphFieldsException">
    /// There are too few readings to hide some, or the plan does not suit the model.
    /// </exception>
    public Evaluation Evaluate(Dataset<TVertex> data, EvaluationPlan? plan = null, CancellationToken cancellation = default)
    {
        data = Accept(data);
        var options = new ModelOptions { Time = Time, Period = data.Timeline?.Step is null ? (int?)Period : null };
        var silent = WithScreen(ReadingScreen?.Silent());
        return Evaluator.Run(MaskDesign.For(data, plan ?? new(), options, cancellation), _ => silent, cancellation, Screen);
    }

    /// <summary>
    /// Tests the model against a periodogram, as <see cref="FieldChecking"/> does: that of the residuals, or under a temporal
    /// model that of the sensors' usual levels.
    /// </summary>
    /// <param name="data">The readings.</param>
    /// <param name="seed">Fixes the simulation.</param>
    /// <param name="draws">How many sets of readings to simulate.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>
    /// Null where there are no Gaussian residuals: under Laplace's method, or for a temporal model whose vertices are all sensors.
    /// </returns>
    /// <exception cref="GraphFieldsException">There are too few readings.</exception>
    public abstract FitCheck? Check(
        Dataset<TVertex> data, int seed = 0, int? draws = null, CancellationToken cancellation = default);

    /// <summary>
    /// The same model with its best parameters plugged in, as <see cref="ParameterUncertainty.PlugIn"/> fits it.
    /// </summary>
    public virtual Model<TVertex> PlugIn() => this;

    /// <summary>A feed that has no readings yet, and whose first row will be the timeline's.</summary>
    /// <exception cref="GraphFieldsException">The timeline's step is not the one that the model was fitted to.</exception>
    public LiveFeed<TVertex> Follow(Timeline timeline)
    {
        ArgumentNullException.ThrowIfNull(timeline);
        Require(timeline);
        return new(this, WithScreen(null).StartFeed(timeline));
    }

    /// <summary>The model in one line.</summary>
    public abstract override string ToString();

    /// <summary>The same model with another screen, and with any warnings of its fit's screen before its own.</summary>
    internal Model<TVertex> WithScreen(ReadingScreen? screen, IReadOnlyList<string>? found = null)
    {
        if (screen == ReadingScreen && found is null)
            return this;
        var copy = (Model<TVertex>)MemberwiseClone();
        (copy.ReadingScreen, copy.warnings) = (screen, [.. found ?? [], .. warnings]);
        return copy;
    }

    /// <summary>A feed for the data's rows from one on, which knows their exposures.</summary>
    internal virtual LiveFeed<TVertex> FollowFrom(Dataset<TVertex> data, int firstRow) => Follow(data.Times.Skip(firstRow));

    /// <summary>The data in the graph's order, if the model can take them.</summary>
    internal Dataset<TVertex> Accept(Dataset<TVertex> data)
    {
        ArgumentNullException.ThrowIfNull(data);
        Require(data.Times);
        return data.On(Graph);
    }

    /// <summary>The model as one of independent rows, for work that has no form through time.</summary>
    /// <param name="work">That work, as the subject of a sentence.</param>
    internal virtual IndependentModel<TVertex> RequireRows(string work) =>
        throw new GraphFieldsException(
            $"{work} works on independent rows, and this model is temporal. Fit one of independent rows.");

    /// <summary>
    /// Readings that are worth a second look, each with its prediction by all the others. No vertex repeats in a row.
    /// </summary>
    internal abstract IEnumerable<HiddenReading> Residuals(Dataset<TVertex> data, CancellationToken cancellation);

    /// <summary>The model to which every day is new, as it is in live use, even one that it was fitted to.</summary>
    internal virtual Model<TVertex> ForNewDays() => this;

    private protected abstract Posterior<TVertex> Condition(Dataset<TVertex> data);

    private protected abstract IFeed<TVertex> StartFeed(Timeline timeline);

    private protected virtual void Require(Timeline timeline)
    {
    }
}
