using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests.Neighbourhoods;

public class SelectionTests
{
    [Theory]
    [InlineData(true, 21, new[] { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 15, 16, 17, 18, 19, 20, 21 })]
    [InlineData(true, 13, new[] { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 })]
    [InlineData(false, 28, new[] { 0, 2, 4, 6, 10, 12, 14, 18, 22, 24, 28 })]
    public void OrbitsAtOneDistanceEnterTogether(bool isotropic, int most, int[] dimensions) =>
        Assert.Equal(dimensions, new OffsetClasses(new([20, 20], wraps: true), isotropic, most).Dimensions);

    [Fact]
    public void HalfWayRoundATorusAnOffsetCountsOnce()
    {
        var classes = new OffsetClasses(new([4, 6], wraps: true), isotropic: false, 400);

        Assert.Equal(23, classes.Classes.Sum(members => members.Length));
        Assert.Equal(3, classes.Classes.Count(members => members.Length == 1));
    }

    [Fact]
    public void ATieGoesToTheLargestPenalty() =>
        Assert.Equal(new(5, 2, 0), new PenaltyPath([0, 2, 4], [20, 10, 8]).Ranked(double.PositiveInfinity)[0]);

    [Fact]
    public void AnAnisotropicFieldIsRecoveredThroughARaggedWindow()
    {
        var truth = new LatticeStencil(
            [new([0, 1], 0.3), new([0, -1], 0.3), new([1, 1], 0.15), new([-1, -1], 0.15)]);
        var window = FieldGraph.Lattice(150, 120);
        var draw = truth.ToField(window, conditionalVariance: 4).Sample(seed: 1)
            .MapIndexed((i, value) => double.Hypot((i / 120) - 75, (i % 120) - 60) is < 10 or > 70 ? double.NaN : value + 1e9);

        var selection = window.SelectNeighbourhood(Readings.From(draw), new() { Classes = NeighbourClasses.Anisotropic });

        Assert.InRange(selection.Dimension, 4, 6);
        Assert.InRange(selection.Stencil!.FrobeniusLoss(truth), 0, 1e-3);
        Assert.InRange(selection.ConditionalVariance, 3.8, 4.2);
        Assert.Equal(1e9, selection.Field.Trend.Intercept, 0.5);
    }

    [Fact]
    public void AnIntrinsicFitFillsGapsAndRefusesPriorSamples()
    {
        var torus = FieldGraph.Torus(16, 16);
        var smooth = GraphField.Create(torus, SpectralDensity.Matern(0.1, 3)).Sample(seed: 1);

        var selection = torus.SelectNeighbourhood(Readings.From(smooth), new() { MaxDimension = 1 });
        var filled = selection.Field.Given(Readings.From(smooth.MapIndexed((i, value) => i == 17 ? double.NaN : value)));

        Assert.True(selection.IsIntrinsic);
        Assert.Contains(selection.Warnings, warning => warning.Contains("intrinsic"));
        Close.To((smooth[1] + smooth[16] + smooth[18] + smooth[33]) / 4, filled.Mean(17));
        Close.To(selection.ConditionalVariance, filled.Variance(17));
        Assert.Contains("intrinsic", Assert.ThrowsAny<GraphFieldsException>(() => selection.Field.Sample(1)).Message);
    }

    [Fact]
    public void TheGuardKeepsStructureThatTheLargestJumpWouldDiscard()
    {
        var torus = FieldGraph.Torus(40, 40);
        var readings = Readings.From(GraphField.Create(torus, SpectralDensity.Car(0.95)).Sample(seed: 1));

        var plain = torus.SelectNeighbourhood(readings, new() { MaxDimension = 1, Rule = SelectionRule.Slope });
        var guarded = torus.SelectNeighbourhood(readings, new() { MaxDimension = 1 });

        Assert.Equal((0, 1), (plain.Dimension, guarded.Dimension));
        Assert.All([plain, guarded], selection => Assert.Contains("jump is unclear", selection.Warnings[0]));
    }

    [Fact]
    public void TheTheoreticalPenaltySelectsByItsFormula()
    {
        var data = new SelectionCase(seed: 4, wraps: true);

        var selection = data.Select(
            data.Options with { Rule = SelectionRule.Theoretical, EigenvalueCap = 3, PenaltyScale = 0.5 });

        Assert.Equal(
            selection.Models.MinBy(model => model.Criterion + (4.5 * model.Dimension / selection.SiteCount))!.Dimension,
            selection.Dimension);
        Assert.Null(selection.MinimalPenalty);
    }

    [Fact]
    public void AGraphsOwnNeighbourhoodIsFound()
    {
        var chain = FieldGraph.RhombusChain(500);
        var readings = Readings.From(GraphField.Create(chain, SpectralDensity.Car(0.8)).Samples(seed: 1, 50));

        var selection = chain.SelectNeighbourhood(readings, new() { Average = true });

        Assert.Equal(0.8, selection.Coefficients[0], 0.03);
        Assert.All(selection.Coefficients.Skip(1), theta => Assert.Equal(0, theta, 0.03));
        Assert.Null(selection.Stencil);
        Close.To(1, selection.Models.Sum(model => model.Weight));
    }

    [Theory]
    [InlineData("constant", "do not vary")]
    [InlineData("plane", "follow exactly")]
    [InlineData("chequered gaps", "too few")]
    public void ReadingsWithoutAFieldAreRefused(string kind, string cause)
    {
        var values = Vector<double>.Build.Dense(144, i => kind switch
        {
            "constant" => 0.1,
            "plane" => i,
            _ => ((i / 12) + i) % 2 == 0 ? Math.Sin(i) : double.NaN,
        });

        Assert.Contains(
            cause, Assert.Throws<GraphFieldsException>(() =>
                FieldGraph.Lattice(12, 12).SelectNeighbourhood(Readings.From(values))).Message);
    }

    [Fact]
    public void FewReadingsAreWarnedOf()
    {
        var window = FieldGraph.Lattice(8, 8);

        var selection = window.SelectNeighbourhood(Readings.From(GraphField.Create(window, SpectralDensity.Car(0.5)).Sample(1)));

        Assert.Contains(selection.Warnings, warning => warning.Contains("too few"));
        Assert.Contains(selection.Warnings, warning => warning.Contains("were not tried"));
    }

    [Fact]
    public void ALargeWindowIsSummedInStrandsAsASmallOneIs()
    {
        var classes = new OffsetClasses(new([300, 300], wraps: false), isotropic: true, 1);
        double[] values = new GraphFields.Numerics.NormalStream(1, 0).Next(90_000);
        double[] residuals = [.. from i in Enumerable.Range(300, 89_400)
            where i % 300 is > 0 and < 299
            select values[i] - (0.1 * (values[i - 1] + values[i + 1] + values[i - 300] + values[i + 300]))];

        double Criterion(int threads) => new WindowSums(classes).Regress([values], new(threads, default))[1].Criterion([0.1]);

        Close.To(residuals.Average(value => value * value), Criterion(1), 1e-12);
        Assert.Equal(Criterion(1), Criterion(3));
    }
}
