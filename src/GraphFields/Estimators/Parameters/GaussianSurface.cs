using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The parameters of a field with Gaussian readings. Flat priors on the coefficients and on the common standard deviation are
/// integrated out exactly, which gives the restricted likelihood, and predictions with Student's tails.
/// </summary>
internal sealed class GaussianSurface(FittedModel fitted, ModelFitter fitter)
    : ParameterSurface(fitter.Workers(fitted.Chart.Data))
{
    private readonly ModelChart chart = fitted.Chart;

    public override Coordinate[] Axes => chart.Coordinates;

    public override double Freedom => FreedomOf(chart);

    public static double FreedomOf(ModelChart chart) =>
        chart.ProfilesScale ? Math.Max(chart.Data.Count - chart.Data.Design.Count - 1, 1) : double.PositiveInfinity;

    /// <summary>The model at a point, given the scale and the mean that are best there.</summary>
    public static ParameterPoint Describe(ModelChart chart, double[] point, Profile profile)
    {
        double growth = Growth(chart), scale = growth * profile.Scale;
        var (model, design) = (chart.Model(point), chart.Data.Design);
        return new(
            chart.Components(point, scale), scale * model.Noise, chart.Parameters(point, scale),
            design.Coefficients(profile.Corrections),
            design.Covariance(Array.ConvertAll(profile.Covariance, entry => growth * entry)));
    }

    public override bool IsScaled(string name) => chart.IsProfiled(name);

    public override OrderedDictionary<string, double> Values(double[] point) =>
        chart.Parameters(point, Growth(chart) * fitter.Evaluate(chart, point).Scale);

    public override ParameterPoint Describe(double[] point) => Describe(chart, point, fitter.Evaluate(chart, point));

    protected override double LogEvidence(double[] point)
    {
        var profile = fitter.Evaluate(chart, point);
        var data = chart.Data;

        // The first orthonormal term is the constant, and each row sees the level afresh.
        double level = data.Options.Intercept && data.Varies
            ? LevelPrior(profile.Covariance[0] * data.Groups.Sum(group => group.RowCount) / data.Readings.Count, data.Variance)
            : 0;
        return profile.LogLikelihood + (SmallMatrix.LogDeterminant(profile.Covariance, profile.Corrections.Length) / 2) + level;
    }

    protected override double LogPrior(double[] point) => Axes.Zip(point, UsualPrior).Sum();

    /// <summary>
    /// Maximum likelihood divides the sum of squares by the readings, and Student's scale by the degrees of freedom.
    /// </summary>
    private static double Growth(ModelChart chart) =>
        FreedomOf(chart) is < StudentT.GaussianFreedom and var freedom ? chart.Data.Count / freedom : 1;
}
