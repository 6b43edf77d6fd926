using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>Decides whether and on what data to search, and fits the winner to all the data.</summary>
internal static class ModelChoice
{
    /// <summary>Fewer readings, or fewer sensors on a graph that has unread vertices, cannot tell models apart.</summary>
    private const int LeastReadings = 20, LeastSensors = 10;

    public static (FittedModel Fitted, ModelSummary[] Compared) Choose(FitData data, ModelFitter fitter)
    {
        var structures = ModelSearch.Structures(data.Graph, data.Options);
        bool isTiny = data.Count < LeastReadings || data.Sensors.Length < Math.Min(LeastSensors, data.Graph.VertexCount);
        var densities = DensityCandidates.For(data.Options, data.Graph, structures.Length > 1 && !isTiny);
        if (isTiny)
            (structures, densities) = (structures[..1], densities[..1]);
        var first = new ModelChart(data, structures[0] with { Density = densities[0] });
        if (!data.Varies && (first.ProfilesScale || first.Coordinates.Length > 0))
        {
            throw new GraphFieldsException(
                (data.Count == 1
                    ? "There is only one reading"
                    : Invariant($"The {data.Count} readings do not vary around their mean"))
                + ", so no covariance can be fitted. Add readings, use a saved model, or fix every parameter and the noise.");
        }

        // What is wrong whatever the parameters must show now, not after a search on a part of the graph.
        var engine = data.Options.Engine;
        bool needsSpectrum = engine == FieldEngine.Automatic && densities.All(density => !density.IsRational || density.IsScout);
        bool usesFourier = engine == FieldEngine.Fourier || (needsSpectrum && data.Graph.IsTorus);
        if (engine == FieldEngine.Dense || (needsSpectrum && !usesFourier))
            DenseLimit.Require(data.Graph.VertexCount, matrices: 5);
        bool isSettled = structures.Length == 1 && densities.Length == 1;
        var sample = isSettled && first.Coordinates.Length == 0 ? data : SearchSample.Of(data, keepGraph: usesFourier);
        if (isSettled && sample == data)
        {
            var only = Polish(data, first.Form, null, fitter);
            return (only, [only.Summary]);
        }

        FittedModel[] ranked;
        try
        {
            ranked = new ModelSearch(sample, densities, structures, fitter).Run();
        }
        catch (InvalidModelException) when (sample != data)
        {
            // A fixed θ can be valid on the graph, but not on a part with another largest degree.
            ranked = new ModelSearch(sample = data, densities, structures, fitter).Run();
        }

        for (int place = 0; ; place++)
        {
            try
            {
                // A held power is freed again where that is cheap, so that it gets a standard error.
                var form = ranked[place].Form;
                if (form is { Power: WeightPower.Held, Density.IsRational: true })
                    form = form with { Power = WeightPower.Fitted };
                var best = Polish(data, form, ranked[place], fitter);
                if (isSettled)
                    return (best, [best.Summary]);
                var winner = sample == data ? best : ranked[place];
                return (best, [winner.Summary, .. ranked[(place + 1)..].Select(model => model.Summary)]);
            }
            catch (InvalidModelException) when (place + 1 < ranked.Length)
            {
                // It served on a part of the data, but not on the whole. The runner-up takes its place.
            }
        }
    }

    /// <summary>The final fit. Where the sparse engine runs out of digits on a small graph, the dense one carries on.</summary>
    private static FittedModel Polish(FitData data, ModelForm form, FittedModel? near, ModelFitter fitter)
    {
        fitter.Stage = "fitting";
        var chart = new ModelChart(data, form);
        bool mayBeDense = data.Options.Engine == FieldEngine.Automatic && chart.Engine == FieldEngine.Sparse
            && data.Graph.VertexCount <= CovarianceEngine.QuickDenseSize && form.Power != WeightPower.Fitted;
        FittedModel? sparse = null;
        try
        {
            sparse = fitter.Polish(data, chart, near);
            if (sparse.Minimum.End == SearchEnd.Converged || !mayBeDense)
                return sparse;
        }
        catch (InvalidModelException) when (mayBeDense)
        {
            // If the model itself is at fault, the dense engine says so too.
        }

        try
        {
            return fitter.Polish(data, new ModelChart(data, form) { Engine = FieldEngine.Dense }, sparse ?? near);
        }
        catch (InvalidModelException) when (sparse is not null)
        {
            return sparse;
        }
    }
}
