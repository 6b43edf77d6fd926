using MathNet.Numerics.LinearAlgebra;
using Seed = FsCheck.DoNotSize<int>;

namespace GraphFields.Tests;

public class CovarianceProperties
{
    [SeededProperty]
    public void CovariancesMultiplyAsTheirDensitiesDo(Seed seed)
    {
        var g = new RandomGraph(seed.Item);
        SpectralDensity f = g.RationalDensity(), h = g.Random.Next(2) == 0
            ? g.RationalDensity()
            : SpectralDensity.Heat(g.Between(0.1, 3));
        Close.To(g.Field(f).WholeCovariance() * g.Field(h).WholeCovariance(), g.Field(f * h).WholeCovariance());
    }

    [SeededProperty]
    public void CovariancesAddAsTheirDensitiesDo(Seed seed)
    {
        var g = new RandomGraph(seed.Item);
        SpectralDensity f = g.RationalDensity(), h = SpectralDensity.Matern(g.Between(0.3, 1), g.Between(0.2, 3));
        Close.To(g.Field(f).WholeCovariance() + (2 * g.Field(h).WholeCovariance()), g.Field(f + (2 * h)).WholeCovariance());
    }

    [SeededProperty]
    public void TheInverseCovarianceHasTheReciprocalDensity(Seed seed)
    {
        var g = new RandomGraph(seed.Item);
        var f = g.RationalDensity();
        double top = g.W.Evd().EigenValues.Real().Maximum();
        Close.To(
            g.Field(f).WholeCovariance().Inverse(), g.Field(SpectralDensity.From(x => 1 / f.Evaluate(x, top))).WholeCovariance());
    }

    [SeededProperty]
    public void TheCovarianceIsPositiveDefinite(Seed seed)
    {
        var g = new RandomGraph(seed.Item);
        var k = g.Field(g.RationalDensity(), equalVariance: g.Random.Next(2) == 0).WholeCovariance();
        Assert.True(k.IsSymmetric());
        Assert.True(k.Evd(Symmetricity.Symmetric).EigenValues.Real().Minimum() > 0);
    }

    [SeededProperty]
    public void RelabellingTheVerticesChangesNothing(Seed seed)
    {
        var g = new RandomGraph(seed.Item);
        int[] order = [.. Enumerable.Range(0, g.Size)];
        g.Random.Shuffle(order);
        var field = g.Field(g.RationalDensity(), noise: g.Random.Next(2) * 0.3, equalVariance: g.Random.Next(2) == 0);
        var shuffled = GraphField.Create(g.Relabelled(order), field.Components, noiseVariance: field.NoiseVariance);
        var readings = g.Readings();

        Assert.Equal(order, shuffled.Graph.Vertices);
        Close.To(field.LogLikelihood(readings), shuffled.LogLikelihood(readings));
        GraphField<int> known = field.Given(readings), knownShuffled = shuffled.Given(readings);
        Close.To(known.WholeCovariance(), knownShuffled.WholeCovariance());
        Assert.All(order, vertex => Close.To(known.Mean(vertex), knownShuffled.Mean(vertex)));
    }

    [SeededProperty]
    public void AnArPrecisionAndAnMaCovarianceVanishBeyondTheirOrder(Seed seed)
    {
        var g = new RandomGraph(seed.Item);
        int order = g.Random.Next(1, 4);
        double[] coefficients = [.. Enumerable.Range(0, order).Select(_ => g.Between(0.1, 0.3))];

        // The dense engine knows nothing of hops.
        var precision = g.Field(SpectralDensity.Ar(coefficients), FieldEngine.Dense).WholeCovariance().Inverse();
        var covariance = g.Field(SpectralDensity.Ma(coefficients), FieldEngine.Dense).WholeCovariance();
        foreach (var (i, j, walks) in (g.W.PointwiseAbs().PointwiseSign() + g.Identity).Power(order).EnumerateIndexed())
        {
            Assert.Equal(walks == 0, Math.Abs(precision[i, j]) < 1e-11);
            Assert.Equal(walks == 0, Math.Abs(covariance[i, j]) < 1e-11);
        }
    }

    [SeededProperty]
    public void ConditioningInTwoStepsEqualsOne(Seed seed)
    {
        var g = new RandomGraph(seed.Item);
        var field = g.Field(g.RationalDensity(), noise: g.Random.Next(2) * 0.4);
        var first = g.Readings();
        var second = g.Readings().Where(reading => field.NoiseVariance > 0 || !first.ContainsKey(reading.Key)).ToArray();

        GraphField<int> once = field.Given(first.Concat(second)), twice = field.Given(first).Given(second);
        Close.To(once.Means(), twice.Means());
        Close.To(once.WholeCovariance(), twice.WholeCovariance());
        Close.To(
            field.LogLikelihood(first.Concat(second)), field.LogLikelihood(first) + field.Given(first).LogLikelihood(second));
    }

    [SeededProperty]
    public void EqualVarianceKeepsTheTraceAndTheCorrelations(Seed seed)
    {
        var g = new RandomGraph(seed.Item);
        var field = g.Field(g.RationalDensity());
        var equal = field.WithEqualVariance();
        Assert.All(equal.Variances(), variance => Close.To(field.Variances().Average(), variance));
        Close.To(field.Covariance(0, 1) / (field.StandardDeviation(0) * field.StandardDeviation(1)),
            equal.Covariance(0, 1) / equal.Variance(0));
    }
}
