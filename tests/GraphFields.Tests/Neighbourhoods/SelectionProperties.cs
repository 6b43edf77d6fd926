using GraphFields.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests.Neighbourhoods;

public class SelectionProperties
{
    [SeededProperty(MaxTest = 40)]
    public void TheCriterionEqualsTheDirectSum(int seed, bool wraps, bool withGaps)
    {
        var data = new SelectionCase(seed, wraps, withGaps);
        var selection = data.Select();

        foreach (var model in selection.Models)
        {
            var (criterion, sites) = data.DirectSum(model.Stencil!, selection.Models[^1].Stencil!);
            Assert.Equal(sites, selection.SiteCount);
            Close.To(1, model.Criterion / criterion, 1e-7);
        }

        Close.To(1, selection.ConditionalVariance / data.DirectSum(selection.Stencil!, selection.Stencil!).Criterion, 1e-7);
    }

    [SeededProperty(MaxTest = 30)]
    public void EveryFitIsValidAndTheCriterionFalls(int seed, bool wraps)
    {
        var data = new SelectionCase(seed, wraps);
        var selection = data.Select(data.Options with { Average = seed % 2 == 0 });

        foreach (var stencil in new[] { selection.Models[^1].Stencil!, selection.Models[1].Stencil!, selection.Stencil! })
        {
            double cap = data.Options.EigenvalueCap ?? double.MaxValue;
            Assert.All(data.Frequencies(), at => Assert.InRange(SelectionCase.Eigenvalue(stencil, at), -1e-12, cap + 1e-9));
        }

        Assert.All(selection.Models.Zip(selection.Models.Skip(1)), pair =>
            Assert.True(pair.Second.Criterion <= pair.First.Criterion * (1 + 1e-6)));
    }

    // For a convex program, the Karush–Kuhn–Tucker conditions prove the minimum.
    [SeededProperty(MaxTest = 60)]
    public void EveryFitMeetsItsOptimalityConditions(int seed, bool wraps)
    {
        var data = new SelectionCase(seed, wraps);
        var family = NeighbourhoodFamily.Of(data.Graph.Topology, data.Options, default);
        var factor = family.Regress(data.Rows.Select(row => row.ToArray()), new(1, default))[^1].Factor;
        int size = factor.Size - 1;
        var r = Matrix<double>.Build.Dense(size, size, (i, j) => factor[i, j]);
        var target = Vector<double>.Build.Dense(size, i => factor[i, size]);
        double cap = data.Options.EigenvalueCap ?? double.PositiveInfinity;

        var (x, active) = QuadraticProgram.Minimise(factor, [.. target], at =>
            family.Spectrum.Cuts(at, 1 - cap, 1, 1e-10), default);

        var gradient = r.TransposeThisAndMultiply((r * Vector<double>.Build.Dense(x)) - target);
        foreach (var (cut, multiplier) in active)
        {
            Assert.True(multiplier >= 0);
            Close.To(cut.Bound, cut.Normal.Zip(x, (a, b) => a * b).Sum());
            gradient += multiplier * Vector<double>.Build.Dense(cut.Normal);
        }

        Assert.InRange(gradient.InfinityNorm(), 0, 1e-10 * r.TransposeThisAndMultiply(target).InfinityNorm());
        Close.To(
            Vector<double>.Build.Dense(x), Vector<double>.Build.DenseOfEnumerable(data.Select().Models[^1].Coefficients), 1e-7);
    }

    [SeededProperty]
    public void ThePenaltyPathEqualsBruteForce(int seed)
    {
        var random = new Random(seed);
        int[] dimensions = [0, .. Enumerable.Range(1, 25).Where(_ => random.Next(4) > 0)];
        double total = 1000;
        double[] totals = Array.ConvertAll(dimensions, _ => total -= Math.Pow(random.NextDouble(), 3) * 10);
        int Best(double penalty) => dimensions.Index().MinBy(model => totals[model.Index] + (penalty * model.Item)).Item;

        var path = new PenaltyPath(dimensions, totals);

        Assert.All(Enumerable.Range(1, 300).Select(step => step / 30.0), at => Assert.Equal(Best(at), path.DimensionAt(at)));
        Assert.All(path.Jumps, jump =>
            Assert.Equal((jump.Below, jump.Above), (Best(jump.Penalty - 1e-9), Best(jump.Penalty + 1e-9))));
    }

    [SeededProperty(MaxTest = 20)]
    public void NoFrequencyIsAboveThePeakThatIsFound(int seed, bool isotropic)
    {
        // Coefficients from a fit on the boundary have several peaks of nearly one height, and some are moved between grid
        // points.
        var random = new Random(seed);
        var draw = Correlation.Matern(3, 3).WithAnisotropy(isotropic ? 1 : 2, random.NextDouble())
            .Samples(24, 24, seed, 1).First();
        var classes = new OffsetClasses(new([24, 24], wraps: false), isotropic, 12);
        var family = new LatticeFamily(classes);
        double[] theta =
            [.. family.Regress([draw.ToArray()], new(1, default))[^1].Fit(classes.Count, family.Spectrum, 20, default)
            .Theta.Select(value => value + (1e-5 * (random.NextDouble() - 0.5)))];
        double highest = new TorusSpectrum(classes, new([240, 240], wraps: true)).Eigenvalues(theta).Max();

        Assert.NotEmpty(family.Spectrum.Above(theta, highest - 1e-13));
    }

    [SeededProperty(MaxTest = 40)]
    public void OnAnyGraphTheFitIsTheBestValidOne(int seed, bool powers)
    {
        var graph = new RandomGraph(seed, maxSize: 30);
        var rows = graph.Field(SpectralDensity.Matern(0.2, 2)).Samples(seed, 12).ToArray();
        var options = new SelectionOptions
        {
            Classes = powers ? NeighbourClasses.Powers : NeighbourClasses.HopRings,
            Operator = graph.Operator,
            MaxDimension = 2,
            Intercept = false,
        };
        var model = graph.Graph.SelectNeighbourhood(Readings.From(rows), options).Models[^1];
        var classes = powers ? [graph.W, graph.W * graph.W] : Rings(graph);
        Matrix<double> Precision(IEnumerable<double> theta) => theta.Zip(classes).Aggregate(
            graph.Identity, (sum, term) =>
                sum - (term.First * (term.Second - Matrix<double>.Build.DenseOfDiagonalVector(term.Second.Diagonal()))));
        double Least(Matrix<double> q) => q.Evd(Symmetricity.Symmetric).EigenValues.Real().Minimum();
        double Criterion(Matrix<double> q) => rows.Average(row => Math.Pow((q * row).L2Norm(), 2)) / graph.Size;

        var fitted = Precision(model.Coefficients);
        Close.To(1, model.Criterion / Criterion(fitted));
        Assert.InRange(Least(fitted), -1e-9, model.IsIntrinsic ? 1e-9 : 1);
        for (int trial = 0; trial < 30; trial++)
        {
            var moved = Precision([.. model.Coefficients.Select(theta => theta + graph.Between(-0.01, 0.01))]);
            double least = Math.Min(0, Least(moved));
            Assert.True(Criterion((moved - (least * graph.Identity)) / (1 - least)) >= model.Criterion * (1 - 1e-7));
        }
    }

    [SeededProperty(MaxTest = 20)]
    public void TheFourNeighbourModelIsCarOnTheTorus(int seed)
    {
        var random = new Random(seed);
        var torus = FieldGraph.Torus(random.Next(5, 9), random.Next(5, 9));
        var readings = Readings.From(GraphField.Create(torus, SpectralDensity.Car(0.95)).Samples(seed, 20));

        var selection = torus.SelectNeighbourhood(
            readings, new() { Rule = SelectionRule.Aic, MaxDimension = 1, Intercept = false });
        var car = GraphField.Create(torus, SpectralDensity.Car(4 * selection.Coefficients[0], selection.ConditionalVariance));
        var fit = torus.Fit(readings, new()
        {
            Densities = [DensityFamily.Car],
            Operator = GraphOperator.Adjacency,
            NoiseVariance = 0,
            Intercept = false,
            EqualVariance = false,
        });

        Close.To(car.WholeCovariance(), selection.Field.WholeCovariance());
        Close.To(-2 * car.LogLikelihood(readings), selection.Models[1].Criterion);
        Close.To(fit.Parameters["theta"].Value, 4 * selection.Coefficients[0], 1e-4);
    }

    private static Matrix<double>[] Rings(RandomGraph graph)
    {
        var first = graph.W.MapIndexed((i, j, value) => i != j && value != 0 ? 1.0 : 0, Zeros.Include);
        var second = (first * first)
            .MapIndexed((i, j, paths) => i != j && paths > 0 && first[i, j] == 0 ? 1.0 : 0, Zeros.Include);
        return [.. new[] { first, second }.Select(ring =>
            ring.MapIndexed((i, j, one) => one == 0 ? 0 : 1 / Math.Sqrt(ring.Row(i).Sum() * ring.Row(j).Sum())))];
    }
}
