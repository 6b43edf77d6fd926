using GraphFields.IO;
using static GraphFields.Cli.PlainText;

namespace GraphFields.Cli;

/// <summary>What <c>fit</c> shows of a field, whether it was fitted just now or loaded.</summary>
internal sealed class ModelReport
{
    private const int ShownModels = 10;

    private ModelReport(GraphField<string> field) => Field = field;

    public GraphField<string> Field { get; }

    private FieldFit<string>? Fit { get; init; }

    private RasterFit<string>? RasterFit { get; init; }

    private double LogLikelihood { get; init; }

    private int ReadingCount { get; init; }

    private Likelihood Likelihood => Fit?.Model.Likelihood ?? Likelihood.Exact;

    private string? Correction => Fit?.Approximation?.Correction switch
    {
        GapCorrection.Taper => "taper",
        GapCorrection.ExpectedMoments => "expected moments",
        _ => null,
    };

    private string Method => Likelihood is Likelihood.Exact or Likelihood.Szego
        ? $"{Name(Likelihood)}, {Name(Fit?.Engine ?? Field.Engine)} engine"
        : Name(Likelihood) + (Correction is null ? "" : $", by {Correction}");

    private Term[] Parameters { get; init; } = [];

    private Term[] Coefficients { get; init; } = [];

    public static ModelReport Of(FieldFit<string> fit) => new(fit.Field)
    {
        Fit = fit,
        LogLikelihood = fit.LogLikelihood,
        ReadingCount = fit.Model.ReadingCount,
        Parameters = Terms(fit.Parameters),
        Coefficients = Terms(fit.Coefficients),
    };

    /// <summary>A field that was saved, or else chosen for a raster, which gives no standard errors.</summary>
    public static ModelReport Of(
        GraphField<string> field, ModelFile? saved, RasterFit<string>? chosen, Readings readings, CancellationToken cancellation)
    {
        Term Known(string name, double value) => new(name, value, IsFixed: saved is not null);
        var stencils = field.Components.OfType<MarkovComponent>().SelectMany((component, index) =>
            component.Parameters.Select(term => Known(index == 0 ? term.Key : $"{index + 1}.{term.Key}", term.Value)));
        var others = saved?.Parameters.Select(term => Known(term.Key, term.Value))
            ?? (field.NoiseVariance > 0 ? [Known("noise", field.NoiseVariance)] : []);
        return new(field)
        {
            RasterFit = chosen,
            LogLikelihood = field.LogLikelihood(readings, cancellation),
            ReadingCount = readings.Count,
            Parameters = [.. stencils, .. others],
            Coefficients = [Known("intercept", field.Trend.Intercept),
                .. field.Trend.Coefficients.Select(term => Known(term.Key, term.Value))],
        };
    }

    /// <summary>A model that several stages tried counts once.</summary>
    public static int DistinctCount(IEnumerable<ModelSummary> models) => models.DistinctBy(model => model.ToString()).Count();

    public static string Describe(GraphField<string> field) => string.Join("; ", field.Components
        .Select(component => component is SpectralComponent spectral
            ? $"{spectral.Density}, {Name(spectral.Operator)} operator, weights {spectral.Weighting}, "
                + $"{(spectral.EqualVariance ? "equal" : "unequal")} variance"
            : component is MarkovComponent { Parameters: { Count: > 0 } stencil }
                ? $"a lattice field with kappa {Number(stencil["kappa"], "G3")} and anisotropy "
                    + $"{Number(stencil["anisotropy"], "G3")}"
                : "a sparse precision")
        .Append(field.NoiseVariance > 0 ? $"noise variance {Number(field.NoiseVariance)}" : "no noise"));

    public void Write(TextWriter output)
    {
        List<string[]> facts =
        [
            ["model", Fit?.Model.ToString() ?? RasterFit?.Description ?? Describe(Field)],
            ["readings", Number(ReadingCount, "0")],
            ["log likelihood",
                $"{Number(LogLikelihood, "0.0000")} ({Method}{(Fit is { Converged: false } ? ", not converged" : "")})"],
        ];
        if (Fit?.Approximation is { } how)
        {
            string traces = how.Probes == 0 ? "exact traces" : Count(how.Probes, "probe");
            facts.Add(
                ["approximation", $"degree {how.Degree}, {traces}; within {Number(how.EstimateError, "G1")} standard errors, "
                + $"and {Number(how.LogLikelihoodError, "G1")} in the log likelihood"]);
            facts.Add(["standard errors", how.UsesSandwich ? "sandwich" : "Fisher information"]);
        }

        if (Fit is not null)
            facts.AddRange([["AIC", Number(Fit.Model.Aic, "0.00")], ["BIC", Number(Fit.Model.Bic, "0.00")]]);
        output.WriteTable(facts, textColumns: 2);
        output.WriteLine();
        output.WriteTable([["parameter", "value", "std. error"], .. Parameters.Concat(Coefficients).Select(term => (string[])
            [term.Name, Number(term.Value), term.IsFixed ? "fixed" : term.IsOnBound ? "on a bound" : Number(term.Error, "G4")])]);
        if (Fit is { Compared.Count: > 1 })
            WriteCompared(output, Fit.Compared);
        if (RasterFit is not null)
            RasterReport.Write(output, RasterFit);
    }

    public void AddTo(JsonOutput json)
    {
        var spectral = Field.Components[0] as SpectralComponent;
        json.Text("time", Name(TimeModel.Independent));
        json.Text(
            "density", Fit?.Model.Density.Name
                ?? string.Join('+', Field.Components.Select(part => (part as SpectralComponent)?.Density.Name ?? "markov")));
        json.Text("operator", spectral is null ? null : Name(spectral.Operator));
        json.Text("weights", spectral?.Weighting?.ToString());
        json.Flag("equalVariance", spectral is { EqualVariance: true });
        json.Text("likelihood", Name(Likelihood));
        json.Text("engine", Name(Fit?.Engine ?? Field.Engine));
        json.Number("readings", ReadingCount);
        json.Number("logLikelihood", LogLikelihood);
        json.Number("aic", Fit?.Model.Aic);
        json.Number("bic", Fit?.Model.Bic);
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

        json.Texts("notes", Fit?.Notes ?? []);
        AddTerms(json, "parameters", Parameters);
        AddTerms(json, "coefficients", Coefficients);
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

    private static Term[] Terms(IReadOnlyDictionary<string, ParameterEstimate> estimates) =>
        [.. estimates.Select(pair =>
            new Term(pair.Key, pair.Value.Value, pair.Value.StandardError, pair.Value.IsFixed, pair.Value.IsOnBound))];

    private static void AddTerms(JsonOutput json, string name, Term[] terms) =>
        json.Object(name, () => Array.ForEach(terms, term => json.Object(term.Name, () =>
    {
        json.Number("value", term.Value);
        json.Number("se", term.Error);
        json.Flag("fixed", term.IsFixed);
        json.Flag("onBound", term.IsOnBound);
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

    private sealed record Term(string Name, double Value, double? Error = null, bool IsFixed = true, bool IsOnBound = false);
}
