using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests.Graphs;

/// <summary>Each property holds both for atoms and for the Chebyshev moments that large graphs use.</summary>
public class SpectralMeasureProperties
{
    [SeededProperty]
    public void ALocalMeasureHasThePowersOfWAsItsMoments(int seed, bool byMoments)
    {
        var random = new RandomGraph(seed);
        int i = random.Random.Next(random.Size), j = random.Random.Next(random.Size);

        var measure = random.Graph.LocalMeasure(i, j, Options(random, byMoments));

        Assert.Equal(byMoments, measure.Atoms is null);
        Assert.Equal(i == j ? 1 : 0, measure.TotalMass);
        for (int k = 0; k <= 9; k++)
            Close.To(random.W.Power(k)[i, j], measure.Moment(k).Value, 1e-11);
        Close.To((random.Identity - (0.9 * random.W)).Inverse()[i, j], measure.Integrate(x => 1 / (1 - (0.9 * x))).Value);
    }

    [SeededProperty]
    public void AVertexsOwnMeasureIsAProbabilityMeasure(int seed, bool byMoments)
    {
        var random = new RandomGraph(seed);
        int i = random.Random.Next(random.Size);
        var measure = random.Graph.LocalMeasure(i, i, Options(random, byMoments));
        var (bottom, top) = measure.Support;
        double[] edges = [bottom, .. Enumerable.Range(0, 12).Select(_ => random.Between(bottom, top)).Order(), top];

        double[] masses = [.. edges.Zip(edges.Skip(1), (from, to) => measure.Mass(from, to).Value)];

        Assert.All(masses, mass => Assert.True(mass >= -1e-12));
        Close.To(1, masses.Sum(), 1e-12);
        Assert.Equal((0, 0), (measure.Mass(double.NegativeInfinity, bottom).Value, measure.Mass(top, 2).Value));
    }

    [SeededProperty]
    public void TheMeasureOfASetIsTheMeanOfItsDiagonal(int seed, bool byMoments)
    {
        var random = new RandomGraph(seed);
        int[] set = [.. random.Readings().Keys];
        var inverse = (random.Identity - (0.8 * random.W)).Inverse();
        static double Car(double x) => 1 / (1 - (0.8 * x));

        var part = random.Graph.SpectralMeasure([.. set, set[0]], Options(random, byMoments));
        var whole = random.Graph.SpectralMeasure(Options(random, byMoments));

        Close.To(set.Average(i => inverse[i, i]), part.Integrate(Car).Value);
        Close.To(inverse.Trace() / random.Size, whole.Integrate(Car).Value);
    }

    [SeededProperty]
    public void ThePeriodogramIsTheMeanQuadraticForm(int seed, bool byMoments)
    {
        var random = new RandomGraph(seed);
        KeyValuePair<int, double>[][] rows =
            [[.. random.Readings()], [], [.. random.Readings(), .. random.Readings()], [.. random.Readings()]];
        var inverse = (random.Identity - (0.8 * random.W)).Inverse();
        double[] covariate = [.. Enumerable.Range(0, random.Size).Select(_ => random.Between(-1, 1))];
        double level = rows.SelectMany(row => row).Average(reading => reading.Value);
        double Form(Matrix<double> k, Func<int, double> mean) => rows.Where(row => row.Length > 0).Average(row =>
        {
            var read = row.ToLookup(reading => reading.Key, reading => reading.Value);
            var x = Vector<double>.Build.Dense(random.Size, i => read.Contains(i) ? read[i].Average() - mean(i) : 0);
            return x * k * x / read.Count;
        });
        var readings = Readings.From(random.Graph, rows.Select(row => row.AsEnumerable()));
        var trend = new Trend(2, new Dictionary<string, double> { ["z"] = 3 }, Covariates.None.With("z", covariate));

        var centred = random.Graph.Periodogram(readings, options: Options(random, byMoments));
        var detrended = random.Graph.Periodogram(readings, trend, Options(random, byMoments));

        Close.To(Form(random.Identity, _ => level), centred.TotalMass);
        Close.To(Form(inverse, _ => level), centred.Integrate(x => 1 / (1 - (0.8 * x))).Value);
        Close.To(Form(random.W.Power(3), i => 2 + (3 * covariate[i])), detrended.Moment(3).Value);
    }

    /// <summary>
    /// Σ_ij |K_n(g₁)…K_n(g_k) − K_n(g₁…g_k)|_ij ≤ δ (k−1)/2 Π α(g_i), where α(g) = Σ (h+1)|g_h| rʰ. The proof needs each row of
    /// |W|/r to sum to at most 1, so r is 1 except under the symmetric operator.
    /// </summary>
    [SeededProperty]
    public void SzegosBoundHolds(int seed, bool threeFactors)
    {
        var random = new RandomGraph(seed, maxSize: 12);
        int[] set = [.. random.Readings().Keys];
        double[][] factors = [.. Enumerable.Range(0, threeFactors ? 3 : 2).Select(_ =>
            Enumerable.Range(0, random.Random.Next(2, 5)).Select(_ => random.Random.Next(2) * random.Between(-1, 1)).ToArray())];
        double r = random.Operator == GraphOperator.Symmetric ? Math.Max(1, random.W.InfinityNorm()) : 1;

        Assert.InRange(
            SzegoError(random.Graph, random.Operator, set, factors), 0, SzegoBound(random.Graph, set, factors, r) + 1e-11);
    }

    [Fact]
    public void SzegosBoundNeedsTheRowSumsAtAHub()
    {
        const int Leaves = 40;
        var star = FieldGraph.From(QuikGraph.GraphExtensions.ToUndirectedGraph<int, QuikGraph.Edge<int>>(
            Enumerable.Range(1, Leaves).Select(leaf => new QuikGraph.Edge<int>(0, leaf))));
        int[] half = [.. Enumerable.Range(0, (Leaves / 2) + 1)];
        double[][] squares = [[0, 0, 1], [0, 0, 1]];

        double error = SzegoError(star, GraphOperator.Symmetric, half, squares);

        // W² is 1/40 between any two leaves, and 20³ triples of leaves have only the middle one outside.
        Close.To(Leaves / 8.0, error);
        Assert.InRange(error, SzegoBound(star, half, squares, r: 1), SzegoBound(star, half, squares, Math.Sqrt(Leaves)));
    }

    [SeededProperty]
    public void ABallHoldsTheEndsOfShortWalks(int seed)
    {
        var random = new RandomGraph(seed);
        int centre = random.Random.Next(random.Size), radius = random.Random.Next(5);
        var step = random.W.PointwiseAbs() + random.Identity;
        var all = Enumerable.Range(0, random.Size);

        var ball = random.Graph.Ball(centre, radius);

        Assert.Equal(all.Where(i => step.Power(radius)[centre, i] > 0), ball.Order());
        Assert.Equal(ball, random.Graph.Ball(centre, int.MaxValue).Take(ball.Count));
        Assert.Equal(ball.Count(i => all.Except(ball).Any(j => step[i, j] > 0)), random.Graph.BoundarySize([.. ball, centre]));
    }

    private static SpectralOptions Options(RandomGraph random, bool byMoments) =>
        new() { Operator = random.Operator, ExactSize = byMoments ? 0 : random.Size };

    private static double SzegoBound(FieldGraph<int> graph, int[] set, double[][] factors, double r) =>
        factors.Aggregate(graph.BoundarySize(set) * (factors.Length - 1) / 2.0,
            (product, g) => product * g.Select((term, h) => (h + 1) * Math.Abs(term) * Math.Pow(r, h)).Sum());

    private static double SzegoError(FieldGraph<int> graph, GraphOperator kind, int[] set, double[][] factors)
    {
        var measures = set.Select(i => set.Select(j => graph.LocalMeasure(i, j, new() { Operator = kind })).ToArray()).ToArray();
        Matrix<double> K(params double[][] product) => Matrix<double>.Build.Dense(set.Length, set.Length, (i, j) =>
            measures[i][j].Integrate(x =>
                product.Aggregate(1.0, (value, g) => value * MathNet.Numerics.Polynomial.Evaluate(x, g))).Value);
        return (factors.Select(g => K(g)).Aggregate((left, right) => left * right) - K(factors)).Enumerate().Sum(Math.Abs);
    }
}
