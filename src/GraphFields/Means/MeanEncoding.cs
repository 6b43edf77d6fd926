using static System.FormattableString;

namespace GraphFields;

/// <summary>How one covariate enters a mean.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Levels">The levels of a category that were read, sorted; null for a number.</param>
/// <param name="Typical">What stands in for a gap: a number's mean, or each level's share.</param>
/// <param name="Variance">A number's variance.</param>
/// <param name="HasBase">Whether a category's first level has no column, since an earlier term is its mean.</param>
internal sealed record EncodedCovariate(string Name, string[]? Levels, double[] Typical, double Variance, bool HasBase)
{
    /// <summary>The names of its columns, such as <c>class=minor</c>.</summary>
    public IEnumerable<string> Columns => Levels?.Skip(HasBase ? 1 : 0).Select(level => $"{Name}={level}") ?? [Name];
}

/// <summary>What a mean does not know, since covariates have gaps or levels that were never read.</summary>
/// <param name="Variances">At each vertex, a variance of its own; null if there is none.</param>
/// <param name="Shared">For each level that was never read, the standard deviation that its vertices share.</param>
internal sealed record MeanUnknowns(double[]? Variances, double[][] Shared);

/// <summary>
/// Turns covariates with categories and gaps into the plain numbers that a <see cref="Trend"/> needs. A level has a column of 0
/// and 1. A gap, or a level that no reading has, gets what is typical of the vertices that were read, and a wider interval.
/// </summary>
/// <param name="Terms">The covariates.</param>
/// <param name="Spread">The variance of the readings around their mean, on the field's scale.</param>
internal sealed record MeanEncoding(EncodedCovariate[] Terms, double Spread)
{
    private const int MostNamed = 5;

    /// <exception cref="GraphFieldsException">A covariate is unknown wherever there are readings.</exception>
    public static MeanEncoding Of(Covariates covariates, int[] sensors, bool hasIntercept)
    {
        List<EncodedCovariate> terms = [];
        foreach (string name in covariates.Names)
        {
            double[] all = covariates.Values(name).ToArray();
            double[] read = [.. sensors.Select(vertex => all[vertex]).Where(double.IsFinite)];
            if (read.Length == 0 && sensors.Length > 0)
                throw new GraphFieldsException($"The covariate {name} is unknown wherever there are readings. Leave it out.");
            if (covariates.Levels(name) is not { } levels)
            {
                double mean = read.DefaultIfEmpty().Average();
                double variance = read.DefaultIfEmpty().Average(value => (value - mean) * (value - mean));
                terms.Add(new(name, null, [mean], variance, HasBase: false));
                continue;
            }

            var counts = read.CountBy(place => (int)place).OrderBy(count => count.Key).ToArray();
            string[] readLevels = [.. counts.Select(count => levels[count.Key])];
            double[] shares = [.. counts.Select(count => (double)count.Value / read.Length)];
            terms.Add(new(
                name, readLevels, shares, Variance: 0,
                HasBase: hasIntercept || terms.Exists(term => term.Levels is not null)));
        }

        return new([.. terms], Spread: 0);
    }

    /// <summary>The columns, without gaps. They name no graph, and follow the order of the covariates.</summary>
    public Covariates Encode(Covariates covariates)
    {
        var encoded = Covariates.None;
        foreach (var term in Terms)
        {
            if (term.Levels is null)
            {
                encoded = encoded.With(
                    term.Name,
                    Array.ConvertAll(covariates.Column(term.Name), value => double.IsNaN(value) ? term.Typical[0] : value));
                continue;
            }

            int[] places = Places(term, covariates);
            foreach (var (index, column) in term.Columns.Index())
            {
                int level = index + (term.HasBase ? 1 : 0);
                double[] indicator = Array.ConvertAll(places, place => place < 0 ? term.Typical[level] : place == level ? 1 : 0);
                encoded = encoded.With(column, indicator);
            }
        }

        return encoded;
    }

    /// <summary>
    /// A gap may hide any value that was read. A new level may differ as the known ones do, and as readings do.
    /// </summary>
    public MeanUnknowns Unknowns(Covariates covariates, Trend trend)
    {
        double[]? variances = null;
        List<double[]> shared = [];
        foreach (var term in Terms)
        {
            double[] ofBase = term.HasBase ? [0] : [];
            double[] effects = [.. ofBase, .. term.Columns.Select(name => trend.Coefficients[name])];
            double typical = effects.Zip(term.Typical, (effect, share) => effect * share).Sum();
            double ofGap = term.Levels is null
                ? effects[0] * effects[0] * term.Variance
                : effects.Zip(term.Typical, (effect, share) => share * (effect - typical) * (effect - typical)).Sum();
            var values = covariates.Values(term.Name);
            for (int vertex = 0; vertex < values.Length; vertex++)
            {
                if (double.IsNaN(values[vertex]))
                    (variances ??= new double[values.Length])[vertex] += ofGap;
            }

            double between = effects.Sum(effect => (effect - typical) * (effect - typical)) / Math.Max(effects.Length - 1, 1);
            double deviation = Math.Sqrt((between * (1 + (1.0 / effects.Length))) + Spread);
            foreach (string level in Unread(term, covariates))
                shared.Add(Array.ConvertAll(covariates.Labels(term.Name), label => label == level ? deviation : 0));
        }

        return new(variances, [.. shared]);
    }

    /// <summary>Names the levels that no reading had, and the covariates that have gaps.</summary>
    public IEnumerable<string> Warnings(Covariates covariates)
    {
        List<string> gaps = [];
        foreach (var term in Terms)
        {
            if (covariates.Values(term.Name).Count(double.NaN) is > 0 and int count)
                gaps.Add(Invariant($"{term.Name} at {count:N0}"));
            if (Unread(term, covariates) is { Length: > 0 } levels)
            {
                string named = string.Join(", ", levels.Take(MostNamed).Select(level => $"\"{level}\""));
                yield return $"No reading has the {term.Name} {named}"
                    + (levels.Length > MostNamed ? Invariant($" or {levels.Length - MostNamed} more") : "")
                    + ", so the estimates there assume a typical one, with wide intervals.";
            }
        }

        if (gaps.Count > 0)
        {
            yield return $"Covariates are unknown at some nodes ({string.Join(", ", gaps)}). "
                + "Those get typical values and wider intervals.";
        }
    }

    /// <summary>Each vertex's place among the levels that were read, or −1.</summary>
    private static int[] Places(EncodedCovariate term, Covariates covariates)
    {
        var places = term.Levels!.Index().ToDictionary(level => level.Item, level => level.Index);
        return Array.ConvertAll(covariates.Labels(term.Name), label => label is null ? -1 : places.GetValueOrDefault(label, -1));
    }

    private static string[] Unread(EncodedCovariate term, Covariates covariates) =>
        term.Levels is null
            ? []
            : [.. covariates.Labels(term.Name).OfType<string>().Except(term.Levels).Order(StringComparer.Ordinal)];
}
