using System.CommandLine;
using System.Globalization;

namespace GraphFields.Cli;

/// <summary>The flags that say which Markov fields may stand for a covariance, and which is closest.</summary>
internal sealed class ApproximationFlags(Command command)
{
    private static readonly (string Name, ApproximationCriterion Value)[] Criteria =
    [
        ("v", ApproximationCriterion.V), ("u", ApproximationCriterion.U), ("c", ApproximationCriterion.C),
        ("d", ApproximationCriterion.D), ("kl", ApproximationCriterion.KullbackLeibler),
        ("matched", ApproximationCriterion.MatchedCorrelation),
    ];

    private static readonly (string Name, NeighbourClasses Value)[] Kinds =
    [
        ("isotropic", NeighbourClasses.Isotropic), ("anisotropic", NeighbourClasses.Anisotropic),
        ("rings", NeighbourClasses.HopRings), ("powers", NeighbourClasses.Powers),
    ];

    private readonly Option<string> size = command.Text(
        "--size", "KxK", "The neighbourhood on a grid: 3x3, 5x5 (the default), 7x7...");
    private readonly Option<string> hops = command.Text("--hops", "H", "The neighbourhood on a graph; 2 by default.");

    private readonly Option<string> classes = command.Text(
        "--classes", string.Join('|', Kinds.Select(kind => kind.Name)),
            "Which pairs share a coefficient; chosen to suit by default.");

    private readonly Option<string> categories = command.Text(
        "--categories", "N",
            "Kinds of site with their own coefficients, by distance from the boundary or by degree; 1 by default.");

    private readonly Option<string> criterion = command.Text(
        "--criterion", string.Join('|', Criteria.Select(kind => kind.Name)),
        "Conditional-mean least squares (v by default), Kullback-Leibler, or matched correlation on a torus.");

    private readonly Option<string> floor = command.Text(
        "--floor", "ALPHA", "The precision's least eigenvalue; by default half the true one. 0 admits an intrinsic field.");

    private readonly Option<string> matchingRange = command.Text(
        "--matching-range", "R", "For matched: a distance d has the weight (1 + R/d)/d. The neighbourhood's radius by default.");

    public static string Name(ApproximationCriterion value) => Array.Find(Criteria, kind => kind.Value == value).Name;

    public static string Name(NeighbourClasses value) => Array.Find(Kinds, kind => kind.Value == value).Name;

    public ApproximationOptions Options(ParseResult line)
    {
        if (line.Has(size) && line.Has(hops))
            throw new UsageException("--size and --hops both set the neighbourhood. Leave out one of the two.");
        if (line.Has(matchingRange) && line.Choice(criterion) != "matched")
            throw new UsageException("--matching-range goes with --criterion matched.");
        var defaults = new ApproximationOptions();
        return new()
        {
            Radius = Radius(line) ?? line.Whole(hops, least: 0) ?? defaults.Radius,
            Classes = line.Choice(classes) is { } name ? Array.Find(Kinds, kind => kind.Name == name).Value : null,
            Categories = line.Whole(categories, least: 1) ?? defaults.Categories,
            Criterion = line.Choice(criterion) is { } letter
                ? Array.Find(Criteria, kind => kind.Name == letter).Value
                : defaults.Criterion,
            Floor = CorrelationFlags.AtLeastZero(line, floor),
            MatchingRange = CorrelationFlags.AtLeastZero(line, matchingRange),
        };
    }

    private int? Radius(ParseResult line) => line.GetValue(size) is not { } text ? null
        : text.Split('x', 'X', '×').Distinct().ToArray() is [var only]
            && int.TryParse(only, CultureInfo.InvariantCulture, out int side) && side % 2 == 1 ? side / 2
        : throw new UsageException($"--size takes a square with an odd side, such as 5x5, not \"{text}\".");
}
