using GraphFields.Numerics;

namespace GraphFields;

/// <summary>The final fit of one form by the exact likelihood.</summary>
internal static class ExactFit
{
    /// <exception cref="InvalidModelException">No starting point gives a usable covariance.</exception>
    public static FinishedFit Of(FitData data, ModelForm form, FittedModel? near, ModelFitter fitter)
    {
        // A held power is freed again where that is cheap, so that it gets a standard error.
        if (form is { Power: WeightPower.Held, Density.IsRational: true })
            form = form with { Power = WeightPower.Fitted };
        var fitted = Polish(data, form, near, fitter);
        var uncertainty = ObservedInformation.Of(data, fitted, fitter);
        if (uncertainty.Profile.Error > 0)
        {
            fitter.Warnings.Add("The determinant is estimated from random probes, so the log likelihood has a standard error of "
                + FormattableString.Invariant($"{uncertainty.Profile.Error:G2}."));
        }

        return new(fitted, uncertainty);
    }

    /// <summary>Where the sparse engine runs out of digits on a small graph, the dense one carries on.</summary>
    private static FittedModel Polish(FitData data, ModelForm form, FittedModel? near, ModelFitter fitter)
    {
        fitter.Stage = "fitting";
        var chart = new ModelChart(data, form);
        bool mayBeDense = data.Options.Engine == FieldEngine.Automatic && chart.Engine == FieldEngine.Sparse
            && data.Moments is null && new GraphCost(data.Graph).HasQuickEigenvectors && form.Power != WeightPower.Fitted;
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
