using static System.FormattableString;

namespace GraphFields;

/// <summary>Carries out a plan: searches, and fits the winner to all the data.</summary>
internal sealed class ModelChoice(LikelihoodPlan plan, ModelFitter fitter)
{
    private readonly SpectralFitter spectral = new(plan.Data, fitter);

    public (FinishedFit Fit, FittedModel[] Rivals) Run()
    {
        fitter.Notes.AddRange(plan.Notes);
        bool isExact = plan.Likelihood == Likelihood.Exact;
        var only = plan.Structures[0] with { Density = plan.Densities[0] };
        if (plan.IsSettled && (!plan.HasCoordinates || !isExact))
            return Alone(Finish(only, null));

        var stages = new ChoiceStages(plan, plan.Densities, plan.Structures, fitter, isExact);
        if (!stages.Run(plan.Shortlists ? spectral : null))
            return Alone(Finish(only, null));

        var ranked = stages.Ranked;
        for (int place = 0; ; place++)
        {
            try
            {
                var fit = Finish(stages.FinalForm(ranked[place]), ranked[place]);
                if (plan.IsSettled)
                    return Alone(fit);
                var best = fit.Fitted.Summary;
                bool IsItself(FittedModel model) =>
                    model.Chart.Data == fit.Fitted.Chart.Data && model.Summary.Likelihood == best.Likelihood
                    && (model == ranked[place] || model.Form with { Departures = 0 } == fit.Fitted.Form with { Departures = 0 });
                return (fit, [.. ranked[place..].Where(model => !IsItself(model))]);
            }
            catch (InvalidModelException) when (place + 1 < ranked.Length)
            {
                // It served on a part of the data, but not on the whole. The runner-up takes its place.
            }
        }
    }

    private static (FinishedFit, FittedModel[]) Alone(FinishedFit fit) => (fit, []);

    private FinishedFit Finish(ModelForm form, FittedModel? near)
    {
        var kind = plan.FinalLikelihood(form);
        if (kind != Likelihood.Exact && spectral.Fit(form, kind, near) is { } approximate)
            return approximate;

        var fit = ExactFit.Of(plan.ExactData, form, near ?? StartOnPart(form), fitter);
        if (plan.IsComposite)
        {
            fitter.Notes.Add(
                Invariant($"The parameters and the likelihood are those of {plan.ExactData.Sensors.Length:N0} of the ")
                + Invariant($"{plan.Data.Sensors.Length:N0} sensors, in blocks that are taken as independent. ")
                + "Predictions use all the readings.");
        }

        return fit;
    }

    /// <summary>A start for an exact fit that takes over from an approximate one.</summary>
    private FittedModel? StartOnPart(ModelForm form)
    {
        if (plan.Likelihood == Likelihood.Exact || !plan.HasCoordinates)
            return null;
        var stages = new ChoiceStages(plan, [form.Density], [form], fitter, isExact: true);
        return stages.Run(null) ? stages.Ranked[0] : null;
    }
}
