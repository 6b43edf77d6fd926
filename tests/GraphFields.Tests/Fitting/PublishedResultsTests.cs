using System.Globalization;
using GraphFields.IO;

namespace GraphFields.Tests;

/// <summary>Fits to public data, against what R's spatialreg 1.2.6 and MetricGraph give.</summary>
public class PublishedResultsTests
{
    public static TheoryData<string, FieldEngine, double, double, double, double, double[]> Spatialreg()
    {
        TheoryData<string, FieldEngine, double, double, double, double, double[]> cases = [];
        foreach (var engine in (FieldEngine[])[FieldEngine.Sparse, FieldEngine.Dense])
        {
            cases.Add("ny8 sar", engine, 0.040487, 0.01720, -276.10692, 0.413877, [-0.618193, 0.071014, 3.754200, -0.419890]);
            cases.Add("ny8 car", engine, 0.084123, 0.03085, -275.82834, 0.407576, [-0.648362, 0.077899, 3.703830, -0.382789]);
            cases.Add("ny8 sma", engine, 0.037252, 0.01816, -276.47458, 0.421951, [-0.589316, 0.064405, 3.812600, -0.458576]);
            cases.Add("wheat sar", engine, 0.160579, 0.01098, -244.96830, 0.139439, [3.942850]);
            cases.Add("wheat car", engine, 0.238535, 0.00787, -243.90506, 0.132137, [3.936994]);
        }

        return cases;
    }

    [RealDataTheory]
    [MemberData(nameof(Spatialreg))]
    public void SpatialregsFitsAreMatched(
        string name, FieldEngine engine, double lambda, double error, double logLikelihood, double scale, double[] coefficients)
    {
        var options = new FitOptions
        {
            Densities = [DensityFamily.Parse(name.Split(' ')[1])],
            Operator = GraphOperator.Adjacency,
            Weighting = EdgeWeighting.None,
            NoiseVariance = 0,
            EqualVariance = false,
            Engine = engine,
        };
        var (fit, maxDegree) = name.StartsWith("ny8", StringComparison.Ordinal) ? (FitNy8(options), 11) : (FitWheat(options), 4);

        Assert.Equal((engine, true), (fit.Engine, fit.Converged));
        Assert.Equal(lambda * maxDegree, fit.Parameters["theta"].Value, 1e-4);
        Assert.Equal(logLikelihood, fit.LogLikelihood, 1e-4);
        Assert.Equal(scale, fit.Parameters["scale"].Value, 1e-4);
        Assert.Equal(1, fit.Parameters["theta"].StandardError!.Value / (error * maxDegree), 0.05);
        Assert.Equal(coefficients, fit.Coefficients.Values.Select(estimate => estimate.Value), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [RealDataTheory]
    [InlineData("laplacian", "1/length_m", 2, false, 3.551, 4.532, 5.855, 8.305)]
    [InlineData("laplacian", "1/length_m", 1, false, 3.605, 4.738, 6.177, 8.612)]
    [InlineData("laplacian", "1/length_m", 2, true, 3.524, 4.435, 5.744, 8.222)]
    [InlineData("symmetric", "none", 2, true, 3.520, 4.458, 5.865, 8.208)]
    [InlineData("adjacency", "none", 2, false, 3.732, 5.486, 7.607, 9.811)]
    public void SanJosesLeaveOneOutScoresAreMatched(
        string kind, string weights, int nu, bool equalVariance, params double[] expected)
    {
        var scores = SanJose(new FitOptions
        {
            Densities = [DensityFamily.Matern],
            FixedParameters = new Dictionary<string, double> { ["nu"] = nu },
            Operator = Enum.Parse<GraphOperator>(kind, ignoreCase: true),
            Weighting = EdgeWeighting.Parse(weights),
            EqualVariance = equalVariance,
        });
        Assert.Equal(expected, [scores.LogScore, scores.Crps, scores.Mae, scores.Rmse], (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [RealDataFact]
    public void TheAutomaticChoiceBeatsMetricGraphsBestOnSanJose()
    {
        var scores = SanJose(new FitOptions());
        Assert.Equal(325, scores.Count);
        Assert.InRange(scores.Rmse, 0, 8.21);
        Assert.InRange(scores.LogScore, 0, 3.521);
    }

    private static PredictionScores SanJose(FitOptions options)
    {
        var data = DataFile.Read(RealData.Path("san-jose/mean-speed.csv"), GraphFile.Read(RealData.Path("san-jose/edges.csv")));
        return data.Graph.Fit(data.Readings, options).Field.LeaveOneOut(data.Readings).Model;
    }

    private static FieldFit<string> FitNy8(FitOptions options)
    {
        var columns = new DataOptions { ValueColumn = "Z", Covariates = ["PEXPOSURE", "PCTAGE65P", "PCTOWNHOME"] };
        var data = DataFile.Read(RealData.Path("ny8/leukemia.csv"), GraphFile.Read(RealData.Path("ny8/tracts.gal")), columns);
        return data.Graph.Fit(data.Readings, options with { Covariates = data.Covariates });
    }

    private static FieldFit<string> FitWheat(FitOptions options)
    {
        var plots = File.ReadLines(RealData.Path("wheat/mercer-hall.tsv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split('\t'), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .ToDictionary(plot => (((plot[0] - 1) * 25) + plot[1] - 1).ToString(CultureInfo.InvariantCulture), plot => plot[2]);
        return GraphFile.Read("lattice:20x25").Graph.Fit(plots, options);
    }
}
