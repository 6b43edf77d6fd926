using System.Globalization;
using GraphFields;

namespace PaperTables;

/// <summary>
/// The tables of Cressie and Verzelen, "Conditional-mean least-squares fitting of Gaussian Markov random fields to Gaussian
/// fields".
/// </summary>
internal static class CmlsTables
{
    /// <param name="rongelapGrid">A file of x,y for the 40 m grid on Rongelap Island. Tables 2 and 3 need it.</param>
    public static IEnumerable<Table> Compute(string? rongelapGrid) =>
        rongelapGrid is null ? [Torus()] : [Torus(), .. Rongelap(rongelapGrid)];

    private static Table Torus()
    {
        const double Range = 7;
        var target = TargetCovariance.From(FieldGraph.Torus(64, 64), new VariogramModel(Correlation.Exponential(Range / 3)));
        string[] cmls = ["1.15e-2", "2.32e-5", "7.22e-7"], matched = ["0.22", "1.32e-3", "1.55e-5"];
        (string Name, string[] Published, ApproximationOptions Options)[] methods =
        [
            ("CMLS, unconstrained", cmls, new() { Criterion = ApproximationCriterion.C, Floor = double.NegativeInfinity }),
            ("CMLS, valid fields", cmls, new() { Criterion = ApproximationCriterion.C, Floor = 0 }),
            ("matched, r = the neighbourhood's radius", matched, new() { Criterion = ApproximationCriterion.MatchedCorrelation }),
            ("matched, r = the correlation's range", matched,
                new() { Criterion = ApproximationCriterion.MatchedCorrelation, MatchingRange = Range }),
        ];
        return new("CMLS paper, Table 1: ζ on a 64×64 torus", [
            .. from method in methods
               from radius in Enumerable.Range(1, 3)
               let fit = target.Approximate(method.Options with { Radius = radius })
               select new Cell(method.Name, Square(radius), method.Published[radius - 1], fit.Scores.Zeta!.Value)]);
    }

    private static Table[] Rongelap(string path)
    {
        // The paper's Matérn has the argument 2h√θ₂/θ₁.
        const double Theta1 = 161.7, Theta2 = 52.42;
        var model = new VariogramModel(
            Correlation.Matern(Theta1 / (2 * Math.Sqrt(Theta2)), Theta2), variance: 2.92, nugget: 3.67);
        MapPoint[] sites = [.. File.ReadLines(path).Skip(1).Where(line => line.Length > 0)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .Select(cells => new MapPoint(cells[0], cells[1]))];
        var target = TargetCovariance.From(sites, model);
        var fits = (from radius in Enumerable.Range(1, 4)
                    from categories in Enumerable.Range(1, 4)
                    select (radius, categories, target.Approximate(new() { Radius = radius, Categories = categories }).Scores))
                        .ToArray();

        Table Tabulate(string title, string published, Func<ApproximationScores, double?> score) => new(title, [
            .. fits.Zip(published.Split(' '), (fit, figure) => new Cell(
                Square(fit.radius), fit.categories == 1 ? "1 category" : $"{fit.categories} categories",
                    figure, score(fit.Scores)!.Value))]);
        return
        [
            Tabulate(
                "CMLS paper, Table 2: 10²(c(R) − c(Σ⁻¹)) on Rongelap",
                "23.02 18.45 18.19 18.15 13.40 6.79 5.06 4.18 10.84 5.17 4.12 3.27 8.73 2.89 2.24 1.79", scores =>
                    100 * scores.ExcessC),
            Tabulate(
                "CMLS paper, Table 3: the Kullback–Leibler divergence K(Σ, R⁻¹) on Rongelap",
                "34.05 27.90 27.61 27.63 30.39 16.11 10.71 10.47 21.48 12.28 9.49 7.19 19.76 6.35 4.09 3.79", scores =>
                    scores.KullbackLeibler),
        ];
    }

    private static string Square(int radius) => $"{(2 * radius) + 1}×{(2 * radius) + 1}";
}
