using GraphFields;
using MathNet.Numerics.LinearAlgebra;

namespace PaperTables;

/// <summary>
/// A field on the plane that is seen through a square window, and the losses of the two ways to predict a site.
/// </summary>
internal sealed class PlaneTrial(Correlation truth, int side, int draws)
{
    private readonly FieldGraph<int> window = FieldGraph.Lattice(side, side);
    private readonly Vector<double>[] samples = [.. truth.Samples(side, side, seed: 1, draws)];

    // The best prediction from the 20×20 window, or from as much of the larger one as makes any difference.
    private readonly double leastError = LatticeStencil.BestFor(truth, reach: Math.Min(side / 2, 15)).PredictionError(truth);

    /// <summary>Algorithm 5.1's risk and risk ratio.</summary>
    public Cell[] Selection(string column, string risk, string ratio, double unit)
    {
        bool isotropic = truth.AnisotropyRatio == 1;
        var options = new SelectionOptions
        {
            Classes = isotropic ? NeighbourClasses.Isotropic : NeighbourClasses.Anisotropic,
            MaxDimension = isotropic ? 18 : 28,
            Rule = SelectionRule.Slope,
            Intercept = false,
        };
        double[][] losses = MonteCarlo.Run(samples, draw =>
        {
            var selection = window.SelectNeighbourhood(Readings.From(draw), options);
            double[] models = [.. selection.Models.Select(model => Loss(model.Stencil!))];
            return [Loss(selection.Stencil!), models[selection.Models.Index().First(model => model.Item.Weight > 0).Index],
                .. models];
        });
        return [MonteCarlo.Risk("selection", column, risk, losses[0], unit),
            MonteCarlo.Ratio(column, ratio, losses[1], losses[2..])];
    }

    /// <summary>
    /// The risk of ordinary kriging from a square, with a variogram of the given family. The paper does not give its lags, so
    /// there are two fits: to 13 classes over all distances, and to fine classes up to 10.
    /// </summary>
    public Cell[] Variograms(string column, string published, double unit, CorrelationFamily? family = null)
    {
        int reach = truth.Smoothness switch { 4 => 1, 2 => 3, _ => 5 };
        var steps = Enumerable.Range(-reach, (2 * reach) + 1);
        MapPoint[] around = [.. steps.SelectMany(_ => steps, (y, x) => new MapPoint(x, y)).Where(site => site != default)];
        double KrigingLoss(Vector<double> draw, double maxLag, int classes) => Loss(new(around.Zip(
            Variogram.OnLattice(draw, side, side, maxLag, classes, truth.AnisotropyRatio).Fit(family ?? truth.Family)
                .Krige(around, default).Weights,
            (site, weight) => new StencilTerm([(int)site.Y, (int)site.X], weight))));
        double longest = double.Hypot(side - 1, (side - 1) / truth.AnisotropyRatio);
        double[][] losses = MonteCarlo.Run(samples, draw => [KrigingLoss(draw, longest, 13), KrigingLoss(draw, 10, 50)]);
        return
        [
            MonteCarlo.Risk("variogram, all lags", column, published, losses[0], unit),
            MonteCarlo.Risk("variogram, short lags", column, "", losses[1], unit),
        ];
    }

    private double Loss(LatticeStencil stencil) => stencil.PredictionError(truth) - leastError;
}
