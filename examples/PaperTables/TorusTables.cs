using GraphFields;
using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace PaperTables;

/// <summary>The selection paper's Tables 1 and 2, on a 20×20 torus, and the adaptive paper's Table 2.</summary>
internal static class TorusTables
{
    private static readonly FieldGraph<int> Torus = FieldGraph.Torus(20, 20);
    private static readonly SelectionOptions Slope = new() { Rule = SelectionRule.Slope, MaxDimension = 21, Intercept = false };

    public static IEnumerable<Table> Compute(int draws)
    {
        yield return new("Selection, Table 1: the cap ρ, at φ = 0.015 (risks ×10²)", [
            .. Capped(2, draws, "4.1 ± 0.1", "1.3 ± 0.1"), .. Capped(4, draws, "4.2 ± 0.2", "1.3 ± 0.1"),
            .. Capped(8, draws, "4.2 ± 0.1", "1.3 ± 0.1"), .. Capped(null, draws, "4.2 ± 0.3", "1.3 ± 0.2")]);
        yield return new("Selection, Table 2: against AIC and BIC (risks ×10²)", [
            .. Rules(0, draws, "1.2 ± 0.2", "0.01 ± 0.01", "1.6 ± 0.2", "∞"),
            .. Rules(0.0125, draws, "3.1 ± 0.2", "1.9 ± 0.1", "3.2 ± 0.2", "1.9 ± 0.7"),
            .. Rules(0.015, draws, "4.3 ± 0.2", "3.7 ± 0.1", "4.2 ± 0.1", "1.3 ± 0.2"),
            .. Rules(0.0175, draws, "6.4 ± 0.2", "9.7 ± 0.3", "7.2 ± 0.3", "1.5 ± 0.3")]);
        yield return new("Adaptive estimation, Table 2: ρ(m) on a 50×50 torus", [
            .. Caps(1, 2, "2.0"), .. Caps(2, 4, "4.0"), .. Caps(3, 6, "5.0"), .. Caps(4, 10, "6.8")]);
    }

    private static Cell[] Capped(double? cap, int draws, string risk, string ratio)
    {
        double[][] losses = Losses(0.015, draws, (draw, loss) =>
            WithModels(Select(draw, Slope with { EigenvalueCap = cap }), loss));
        string column = cap is null ? "ρ = ∞" : Invariant($"ρ = {cap}");
        return [MonteCarlo.Risk("slope heuristic", column, risk, losses[0], 100),
            MonteCarlo.Ratio(column, ratio, losses[0], losses[1..])];
    }

    private static Cell[] Rules(double phi, int draws, string aic, string bic, string slope, string ratio)
    {
        double[][] losses = Losses(phi, draws, (draw, loss) =>
        [
            loss(Select(draw, Slope with { Rule = SelectionRule.Aic }).Stencil!),
            loss(Select(draw, Slope with { Rule = SelectionRule.Bic }).Stencil!),
            loss(Select(draw, Slope with { Average = true }).Stencil!),
            .. WithModels(Select(draw, Slope), loss),
        ]);
        string column = Invariant($"φ = {phi}");
        return
        [
            MonteCarlo.Risk("AIC", column, aic, losses[0], 100), MonteCarlo.Risk("BIC", column, bic, losses[1], 100),
            MonteCarlo.Risk("slope heuristic", column, slope, losses[3], 100),
            MonteCarlo.Ratio(column, ratio, losses[3], losses[4..]),
            MonteCarlo.Risk("averaged", column, "", losses[2], 100),
        ];
    }

    private static Cell[] Caps(int isotropicDimension, int dimension, string published)
    {
        var (torus, column) = (FieldGraph.Torus(50, 50), Invariant($"m{isotropicDimension}"));
        return
        [
            new("anisotropic", column, published, TorusRisks.LargestCap(torus, dimension, isotropic: false)),
            new("isotropic", column, published, TorusRisks.LargestCap(torus, isotropicDimension, isotropic: true)),
        ];
    }

    /// <summary>Runs trials on the field whose coefficient is φ at every offset within √17.</summary>
    private static double[][] Losses(double phi, int draws, Func<Vector<double>, Func<LatticeStencil, double>, double[]> trial)
    {
        var truth = new LatticeStencil(
            from row in Enumerable.Range(-4, 9)
            from column in Enumerable.Range(-4, 9)
            where (row * row) + (column * column) is > 0 and <= 17
            select new StencilTerm([row, column], phi));
        var risks = new TorusRisks(Torus, truth);
        return MonteCarlo.Run(truth.ToField(Torus).Samples(seed: 1, draws), draw =>
            trial(draw, fit => risks.PredictionLoss(fit)));
    }

    private static NeighbourhoodSelection<int> Select(Vector<double> draw, SelectionOptions options) =>
        Torus.SelectNeighbourhood(Readings.From(draw), options);

    private static double[] WithModels(NeighbourhoodSelection<int> selection, Func<LatticeStencil, double> loss) =>
        [loss(selection.Stencil!), .. selection.Models.Select(model => loss(model.Stencil!))];
}
