using static System.FormattableString;

namespace GraphFields;

/// <summary>Decides how large a neighbourhood the readings can support.</summary>
internal static class UsableModels
{
    private const int FewSites = 100;

    /// <summary>The sites for each coefficient, below which a fit is doubtful, and below which none is made.</summary>
    private const int Comfortable = 5, Least = 2;

    /// <summary>The position of the largest neighbourhood to compare.</summary>
    /// <param name="dimensions">The neighbourhoods' dimensions.</param>
    /// <param name="regressions">Their regressions.</param>
    /// <param name="isAsked">Whether the user set the largest, which is then kept if it can be fitted at all.</param>
    /// <param name="warnings">Receives what was left out, and why.</param>
    public static int Largest(int[] dimensions, Regression[] regressions, bool isAsked, List<string> warnings)
    {
        long readings = regressions[0].Count;
        if (!regressions[0].Identifies(0))
            throw new GraphFieldsException("The readings do not vary about their mean, so there is no field to select.");

        // All are compared on the largest one's sites, so it must not discard nearly everything.
        bool HasSites(int model) => regressions[model].Count > Least * dimensions[model] && (isAsked || model == 1
            || regressions[model].Count >= Math.Max(Comfortable * dimensions[model], Math.Min(readings / 5, 2000)));
        int supported = Enumerable.Range(0, dimensions.Length).Last(model => model == 0 || HasSites(model));
        if (supported == 0 && dimensions.Length > 1)
        {
            throw new GraphFieldsException(
                Invariant($"Only {regressions[1].Count} of the {readings} readings have all their nearest neighbours read too, ")
                + "which is too few to select a neighbourhood. Fit a density instead, which takes any gaps.");
        }

        int last = Enumerable.Range(0, supported + 1).Last(model => regressions[model].Identifies(dimensions[model]));
        if (last == 0 && supported > 0)
        {
            throw new GraphFieldsException(
                "The readings follow exactly from their nearest neighbours, as a plane's do, "
                + "or are alike wherever those are read. "
                + "There is no field to select.");
        }

        if (last < dimensions.Length - 1)
        {
            warnings.Add(Invariant($"Neighbourhoods above dimension {dimensions[last]} were not tried: ") + (last < supported
                ? "the readings do not tell their coefficients apart."
                : Invariant($"only {regressions[last + 1].Count} of the {readings} readings have all of the next one read.")));
        }

        if (regressions[last].Count < Math.Max(FewSites, Comfortable * dimensions[last]))
        {
            warnings.Add(
                Invariant($"The data are too few for a reliable selection: {regressions[last].Count} sites, for up to ")
                + Invariant($"{dimensions[last]} coefficients. ")
                + Invariant($"It takes {FewSites} sites, and {Comfortable} for each."));
        }

        return last;
    }
}
