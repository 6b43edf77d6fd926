using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// An approximate likelihood for one form of model, at one degree and number of probes. Wherever a density needs a higher degree,
/// the value is lowered by what the missing terms could be worth, so that a search cannot be drawn there by their absence.
/// </summary>
internal abstract class SpectralLikelihood
{
    protected SpectralLikelihood(
        SpectralStatistics statistics, ModelForm form, Likelihood kind, int degree, ProbeEstimate measure)
    {
        (Statistics, Degree, Measure) = (statistics, degree, measure);
        Chart = new(statistics.Data, form) { Approximation = this, Likelihood = kind };
        Grid = new(Chart, statistics.Operator.Interval, degree, statistics.Data.Coverage.NoiseFactor);
    }

    public SpectralStatistics Statistics { get; }

    public FitData Data => Statistics.Data;

    public ModelChart Chart { get; }

    public DensityGrid Grid { get; }

    public int Degree { get; }

    /// <summary>m∫T_k dμ, summed over the rows.</summary>
    public ProbeEstimate Measure { get; }

    public virtual int Probes => Measure.Probes;

    /// <summary>Whether an evaluation works on the graph, and so is worth a thread.</summary>
    public virtual bool IsCostly => false;

    /// <summary>What a search maximises.</summary>
    /// <exception cref="InvalidModelException">The model gives no usable covariance.</exception>
    public abstract Profile Evaluate(ModelPoint model, CancellationToken cancellation);

    /// <summary>How much the missing terms could change −2 log L.</summary>
    public abstract double Truncation(ModelPoint model);

    /// <summary>The estimate, from the search's maximum; null if there is none.</summary>
    public virtual SpectralEstimate? Finish(FittedModel searched, ModelFitter fitter) =>
        new(searched, fitter.Evaluate(Chart, searched.Minimum.Point));

    /// <summary>The standard error that the probes leave in log L, for F at the nodes.</summary>
    public virtual double ValueError(double[] values)
    {
        double[] logs = DensityGrid.Series(values, Math.Log);
        return Measure.Error(moments => ChebyshevSeries.Integrate(logs, moments)) / 2;
    }

    /// <summary>The error in the gradient of −2 log L, had only one replicate of the probes been used.</summary>
    public virtual double[] ScoreError(DensitySlopes slopes, int replicate) => Array.ConvertAll(slopes.OfLog, slope =>
        ChebyshevSeries.Through(slope) is var series
            ? ChebyshevSeries.Integrate(series, Measure.Replicates[replicate]) - ChebyshevSeries.Integrate(series, Measure.Mean)
            : 0);

    /// <summary>The derivatives of that gradient at a full point, or their expectation.</summary>
    /// <exception cref="InvalidModelException">A point close by gives no usable covariance.</exception>
    public virtual double[] Sensitivity(double[] full, DensitySlopes slopes, ModelFitter fitter)
    {
        double Deviance(double[] at)
        {
            var (point, scale) = Grid.Split(at);
            var profile = fitter.Evaluate(Chart, point);
            double ratio = profile.Scale / scale;
            return (-2 * profile.LogLikelihood) + (Data.Count * (ratio - 1 - Math.Log(ratio)));
        }

        return Stencil.From(
            full.Length, Deviance(full), Array.ConvertAll(Stencil.Points(full, Stencil.Step), Deviance), Stencil.Step)
            .Hessian;
    }

    /// <summary>The matrices in the quadratic forms of the gradient and of the mean's fit, for one group of rows.</summary>
    public abstract ScoreForms Forms(int group, double[] full, DensitySlopes slopes);

    /// <summary>m∫log F dμ, and the size of its missing terms.</summary>
    protected (double Value, double Error) LogDeterminant(double[] values)
    {
        double[] series = DensityGrid.Series(values, Math.Log);
        var moments = Measure.Mean.AsSpan(0, Degree + 1);
        return (ChebyshevSeries.Integrate(series, moments), DensityGrid.Tail(series, Degree) * DensityGrid.LateSize(moments));
    }
}

/// <summary>A fit by an approximate likelihood, with the scale and the mean that go with it.</summary>
internal sealed record SpectralEstimate(FittedModel Fitted, Profile Profile);
