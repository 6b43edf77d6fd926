using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>A model of independent rows, whether it was fitted by likelihood, chosen for a raster, or loaded.</summary>
internal sealed class FieldReport(IndependentModel<string> model) : ModelReport(model)
{
    private const int ShownModels = 10;

    public override string Specification => model.Family == Family.Gaussian ? Field.ToString()
        : $"{model.Family} readings; " + (model.Family is LatentFamily ? string.Join("; ", Field.Components) : Field.ToString());

    public override string Idea => "Values are alike at nodes that are close in the network, and the density says how alike. "
        + "Each row of readings is estimated by itself.";

    protected override int ComparedCount => RasterFit?.Compared.Count ?? DistinctCount(Fit?.Compared ?? []);

    protected override string? Validation => RasterFit is null ? base.Validation : RasterReport.Validation(RasterFit);

    private GraphField<string> Field => model.Field;

    private FieldFit<string>? Fit => model.LikelihoodFit;

    private RasterFit<string>? RasterFit => model.HoleFit;

    private Likelihood Likelihood => Fit?.Model.Likelihood ?? Likelihood.Exact;

    private string? Correction => Fit?.Approximation?.Correction switch
    {
        GapCorrection.Taper => "taper",
        GapCorrection.ExpectedMoments => "expected moments",
        _ => null,
    };

    /// <summary>The fit's likelihood and criteria, if they are those of the readings as they are.</summary>
    private ModelSummary? Summary => model.Family == Family.Gaussian ? Fit?.Model : null;

    private string Method => model.Family is LatentFamily ? $"Laplace's method, {Name(Field.Engine)} engine"
        : Likelihood is Likelihood.Exact or Likelihood.Szego
        ? $"{Name(Likelihood)}, {Name(Fit?.Engine ?? Field.Engine)} engine"
        : Name(Likelihood) + (Correction is null ? "" : $", by {Correction}");

    public override void Write(TextWriter output, Dataset<string> data, CancellationToken cancellation)
    {
        List<string[]> facts =
        [
            ["model", Fit?.Model.ToString() ?? RasterFit?.Description ?? Specification],
            ["family", model.Family.Name],
            ["readings", Number(ReadingCount(data), "0")],
            ["log likelihood",
                $"{Number(LogLikelihood(data, cancellation), "0.0000")} "
                + $"({Method}{(Fit is { Converged: false } ? ", not converged" : "")})"],
        ];
        if (Fit?.Approximation is { } how)
        {
            string traces = how.Probes == 0 ? "exact traces" : Count(how.Probes, "probe");
            facts.Add(
                ["approximation", $"degree {how.Degree}, {traces}; within {Number(how.EstimateError, "G1")} standard errors, "
                + $"and {Number(how.LogLikelihoodError, "G1")} in the log likelihood"]);
            facts.Add(["standard errors", how.UsesSandwich ? "sandwich" : "Fisher information"]);
        }

        if (Summary is not null)
            facts.AddRange([["AIC", Number(Summary.Aic, "0.00")], ["BIC", Number(Summary.Bic, "0.00")]]);
        output.WriteTable(facts, textColumns: 2);
        output.WriteLine();
        var terms = model.Parameters.Concat(model.Coefficients);
        output.WriteTable(
            [
                ["parameter", "value", "std. error"],
                .. terms.Select(term => (string[])[term.Key, Number(term.Value.Value), Error(term.Value)]),
            ]);
        WritePosterior(output);
        if (Fit is { Compared.Count: > 1 })
            WriteCompared(output, Fit.Compared);
        if (RasterFit is not null)
            RasterReport.Write(output, RasterFit);
    }

    public override void AddTo(JsonOutput json, Dataset<string> data, CancellationToken cancellation)
    {
        var spectral = Field.Components[0] as SpectralComponent;
        json.Text("time", Name(TimeModel.Independent));
        json.Text(
            "density", Fit?.Model.Density.Name
                ?? string.Join('+', Field.Components.Select(part => part switch
                {
                    SpectralComponent own => own.Density.Name,
                    Bym2Component => "bym2",
                    _ => "markov",
                })));
        json.Text("family", model.Family.Name);
        json.Text("operator", spectral is null ? null : Name(spectral.Operator));
        json.Text("weights", spectral?.Weighting?.ToString());
        json.Flag("equalVariance", spectral is { EqualVariance: true });
        json.Text("likelihood", model.Family is LatentFamily ? "laplace" : Name(Likelihood));
        json.Text("engine", Name(Fit?.Engine ?? Field.Engine));
        json.Number("readings", ReadingCount(data));
        json.Number("logLikelihood", LogLikelihood(data, cancellation));
        json.Number("aic", Summary?.Aic);
        json.Number("bic", Summary?.Bic);
        json.Flag("converged", Fit?.Converged ?? true);
        if (Fit?.Approximation is { } how)
        {
            json.Object("approximation", () =>
            {
                json.Text("correction", Correction ?? "none");
                json.Text("standardErrors", how.UsesSandwich ? "sandwich" : "fisher");
                json.Number("degree", how.Degree);
                json.Number("probes", how.Probes);
                json.Number("estimateError", how.EstimateError);
                json.Number("logLikelihoodError", how.LogLikelihoodError);
            });
        }

        json.Texts("notes", model.Notes);
        AddTerms(json, "parameters", model.Parameters);
        AddTerms(json, "coefficients", model.Coefficients);
        json.Object("posterior", () => model.Summaries.ToList().ForEach(summary => json.Object(summary.Key, () =>
        {
            json.Number("mean", summary.Value.Mean);
            json.Number("sd", summary.Value.StandardDeviation);
            json.Number("lower", summary.Value.Lower);
            json.Number("upper", summary.Value.Upper);
        })));
        if (RasterFit is not null)
        {
            RasterReport.AddTo(json, RasterFit);
            return;
        }

        json.Objects("compared", Fit?.Compared ?? [], model =>
        {
            json.Text("density", model.Name);
            json.Text("operator", Name(model.Operator));
            json.Text("weights", model.Weighting.ToString());
            json.Flag("equalVariance", model.EqualVariance);
            json.Text("likelihood", Name(model.Likelihood));
            json.Number("readings", model.ReadingCount);
            json.Number("parameterCount", model.ParameterCount);
            json.Number("logLikelihood", model.LogLikelihood);
            json.Number("aic", model.Aic);
            json.Number("bic", model.Bic);
            json.Number("criterion", model.Criterion);
        });
    }

    private static string Rounded(EdgeWeighting weighting) =>
        (weighting.Column is { } column ? EdgeWeighting.From(column, Math.Round(weighting.Power, 3)) : weighting).ToString();

    /// <summary>A model that several stages tried counts once.</summary>
    private static int DistinctCount(IEnumerable<ModelSummary> models) => models.DistinctBy(model => model.ToString()).Count();

    private static string Error(ParameterEstimate estimate) =>
        estimate.IsFixed ? "fixed" : estimate.IsOnBound ? "on a bound" : Number(estimate.StandardError, "G4");

    private static void AddTerms(JsonOutput json, string name, IReadOnlyDictionary<string, ParameterEstimate> terms) =>
        json.Object(name, () => terms.ToList().ForEach(term => json.Object(term.Key, () =>
        {
            json.Number("value", term.Value.Value);
            json.Number("se", term.Value.StandardError);
            json.Flag("fixed", term.Value.IsFixed);
            json.Flag("onBound", term.Value.IsOnBound);
        })));

    private static void WriteCompared(TextWriter output, IReadOnlyList<ModelSummary> models)
    {
        output.WriteLine(
            $"\n{DistinctCount(models)} models compared; the lowest criterion, "
            + "BIC plus a charge for each change from the default, wins"
            + $"{(models.Count > ShownModels ? " (--json lists all)" : "")}:");
        var stages = models.GroupBy(model => (model.Likelihood, model.ReadingCount)).ToArray();
        foreach (var stage in stages)
        {
            if (stages.Length > 1)
                output.WriteLine(
                    $"\nby the {Name(stage.Key.Likelihood)} likelihood of {Count(stage.Key.ReadingCount, "reading")}:");
            WriteStage(output, stage.Take(stages.Length > 1 ? ShownModels / 2 : ShownModels));
        }
    }

    private static void WriteStage(TextWriter output, IEnumerable<ModelSummary> models)
    {
        output.WriteTable(
            [
                ["density", "operator", "weights", "equal variance", "parameters", "log likelihood", "BIC", "criterion"],
                .. models.Select(model => (string[])
                [
                    model.Name, Name(model.Operator), Rounded(model.Weighting), model.EqualVariance ? "yes" : "no",
                    Number(model.ParameterCount), Number(model.LogLikelihood, "0.00"),
                    Number(model.Bic, "0.00"), Number(model.Criterion, "0.00"),
                ]),
            ],
            textColumns: 4);
    }

    private void WritePosterior(TextWriter output)
    {
        if (model.Summaries.Count == 0)
            return;
        output.WriteLine();
        output.WriteTable(
        [
            ["posterior", "mean", "s.d.", "2.5%", "97.5%"],
            .. model.Summaries.Select(summary => (string[])
            [
                summary.Key, Number(summary.Value.Mean, "G4"), Number(summary.Value.StandardDeviation, "G4"),
                Number(summary.Value.Lower, "G4"), Number(summary.Value.Upper, "G4"),
            ]),
        ]);
    }

    private int ReadingCount(Dataset<string> data) => Fit?.Model.ReadingCount ?? data.Readings.Count;

    private double LogLikelihood(Dataset<string> data, CancellationToken cancellation) =>
        Summary?.LogLikelihood ?? model.LogLikelihood(data, cancellation);
}
