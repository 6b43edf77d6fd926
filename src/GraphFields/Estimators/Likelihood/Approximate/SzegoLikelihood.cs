using GraphFields.Numerics;

namespace GraphFields;

/// <summary>m∫log F dμ + XᵀK_n(F)⁻¹X. An engine solves for the quadratic form, but is never asked for a determinant.</summary>
internal sealed class SzegoLikelihood(SpectralStatistics statistics, ModelForm form, int degree, int probes)
    : SpectralLikelihood(statistics, form, Likelihood.Szego, degree, statistics.Measure(degree, probes))
{
    public override bool IsCostly => true;

    public override Profile Evaluate(ModelPoint model, CancellationToken cancellation)
    {
        var (logDeterminant, error) = LogDeterminant(Grid.Values(model));
        using var engine = Chart.CreateEngine(model, 1, cancellation);
        var sums = ExactLikelihood.Sums(Data, engine, model.Noise, withDeterminant: false, cancellation);
        sums.LogDeterminant += logDeterminant + error;
        return sums.ToProfile(Chart.ProfilesScale) with { Engine = engine.Kind };
    }

    public override double Truncation(ModelPoint model) => LogDeterminant(Grid.Values(model)).Error;

    public override ScoreForms Forms(int group, double[] full, DensitySlopes slopes)
    {
        var (point, scale) = Grid.Split(full);
        var cancellation = Statistics.Workers.Cancellation;
        var mask = Data.Groups[group].Mask;
        var conditional = Chart.CreateEngine(Chart.Model(point), scale, cancellation)
            .Observe(Sites.Of(mask, slopes.Noise), cancellation);
        var derivatives = new SeriesForms(
            Statistics, [.. Enumerable.Range(0, slopes.Count).Select(axis => slopes.OfDensity(axis)[..(Degree + 1)])], [], null);
        return new SolvingForms(conditional, mask.Vertices, derivatives);
    }

    /// <summary>C⁻¹ ∂C C⁻¹, whose sign does not matter to a covariance, and C⁻¹.</summary>
    private sealed class SolvingForms(Conditional conditional, int[] vertices, SeriesForms derivatives) : ScoreForms
    {
        public override void MultiplyScore(int axis, Panel x, Panel spare, Panel otherSpare, Workers workers)
        {
            MultiplyWeight(x, spare, otherSpare, workers);
            derivatives.MultiplyScore(axis, x, spare, otherSpare, workers);
            MultiplyWeight(x, spare, otherSpare, workers);
        }

        public override void MultiplyWeight(Panel x, Panel spare, Panel otherSpare, Workers workers)
        {
            var columns = new double[Panel.Width * vertices.Length];
            x.Gather(vertices, columns, vertices.Length);
            conditional.Solve(columns, Panel.Width);
            x.Values.Clear();
            for (int lane = 0; lane < Panel.Width; lane++)
                x.Scatter(lane, vertices, columns.AsSpan(lane * vertices.Length));
        }
    }
}
