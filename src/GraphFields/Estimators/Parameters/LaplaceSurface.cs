using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The parameters of a field and of a <see cref="LatentFamily"/>, with the field and the coefficients integrated out by Laplace's
/// method. The coordinates are the field's, then those of the family's free parameters.
/// </summary>
internal sealed class LaplaceSurface : ParameterSurface
{
    /// <summary>A family's parameter is within a factor of e² of its start, with the odds of two to one.</summary>
    private const double FamilyPriorDeviation = 2;

    /// <summary>After this many of Newton's steps in the parameters, the field's search gets a nearer start.</summary>
    private const int StepsInARound = 2, MostRounds = 20;

    private readonly LatentData data;
    private readonly LatentField space;
    private readonly LatentFamily family;
    private readonly IReadOnlyDictionary<string, double> held;
    private readonly Action evaluated;

    // Every search for the field starts here. It moves only between rounds, so no result depends on the order of threads.
    private double[][] anchor;

    /// <param name="data">The readings.</param>
    /// <param name="space">The fields to search among.</param>
    /// <param name="family">The family, with its parameters at their starts.</param>
    /// <param name="held">The values of any of its parameters that are fixed.</param>
    /// <param name="evaluated">Is told of each likelihood.</param>
    /// <param name="workers">Share the likelihoods.</param>
    public LaplaceSurface(
        LatentData data, LatentField space, LatentFamily family, IReadOnlyDictionary<string, double> held, Action evaluated,
        Workers workers)
        : base(workers)
    {
        (this.data, this.space, this.family, this.held, this.evaluated) = (data, space, family, held, evaluated);
        var free = family.Parameters.Where(range => !held.ContainsKey(range.Name));
        Axes = [.. space.Axes, .. free.Select(range => range.Coordinate)];
        anchor = Array.ConvertAll(data.Rows, row => row.Links(family));
    }

    public override Coordinate[] Axes { get; }

    public double[] Start => [.. space.Start, .. Axes[space.Axes.Length..].Select(axis => axis.Starts[0])];

    private CancellationToken Cancellation => Workers.Cancellation;

    /// <exception cref="InvalidModelException">No starting point gives a usable model.</exception>
    public override Minimum Mode(double[] start)
    {
        TryAnchor(start);
        for (int axis = 0; axis < Axes.Length && double.IsInfinity(Cost(start)); axis++)
            start = Axes[axis].Starts.Select(value => (double[])[.. start[..axis], value, .. start[(axis + 1)..]]).MinBy(Cost)!;
        if (double.IsInfinity(Cost(start)))
            throw Failure ?? new InvalidModelException($"The readings are impossible under the {family} family.");

        var best = new Minimum(start, Cost(start), SearchEnd.Stalled);
        for (int round = 0; round < MostRounds && best.End == SearchEnd.Stalled; round++)
        {
            best = Descend(best.Point, StepsInARound);
            TryAnchor(best.Point);
        }

        return best;
    }

    public override OrderedDictionary<string, double> Values(double[] point)
    {
        var values = space.Values(FieldPart(point));
        foreach (var (range, value) in family.Parameters.Zip(FamilyValues(point)))
            values[range.Name] = value;
        return values;
    }

    public override ParameterPoint Describe(double[] point) => AtMode(point, (mode, own) =>
        new ParameterPoint(
            space.Components(FieldPart(point)), Noise: 0, Values(point), data.Design.Coefficients(mode.Coefficients),
            data.Design.Covariance(mode.Covariance))
        {
            Family = own,
            Shift = data.Design.Named(MeanShift(mode, own)),
        });

    protected override double LogEvidence(double[] point) => AtMode(point, (mode, own) =>
        LogLikelihood(mode, own) + (SmallMatrix.LogDeterminant(mode.Covariance, mode.Coefficients.Length) / 2)
        + LevelPrior(LevelVariance(mode.Engine), data.Unit * data.Unit));

    protected override double LogPrior(double[] point) => point.Select((value, axis) => axis < space.Axes.Length
        ? space.LogPrior(axis, value) ?? UsualPrior(Axes[axis], value)
        : -Math.Pow(value / FamilyPriorDeviation, 2) / 2).Sum();

    private double LogLikelihood(LaplaceMode mode, LatentFamily own) => mode.LogLikelihood(Cancellation)
        + (own.NeedsCorrection ? mode.Rows.Sum(row => CavityCorrection.Of(row, own, Cancellation)) : 0);

    /// <summary>
    /// The coefficients' share of the step from the mode to the mean, ½ΣAᵀ(ℓ‴v), where v is the variance at each site. The terms
    /// reach the sites as C⁻¹D times the noise.
    /// </summary>
    private double[] MeanShift(LaplaceMode mode, LatentFamily own)
    {
        int terms = mode.Coefficients.Length;
        var forces = new double[terms];
        foreach (var row in mode.Rows)
        {
            double[] thirds = row.Readings.Derivatives(own, row.Latent).Thirds;
            if (terms == 0 || !thirds.AsSpan().ContainsAnyExcept(0))
                continue;
            double[] variances = row.Conditional.Variances(Cancellation);
            foreach (var (site, vertex) in row.Readings.Vertices.Index())
            {
                double[] reach = Array.ConvertAll(row.SolvedTerms, term => term[site] / row.Weights[site]);
                double variance = variances[vertex] + SmallMatrix.Sandwich(reach, mode.Covariance, 1)[0];
                Loops.AddScaled(LaplaceRow.Skew(thirds[site], variance), reach, forces);
            }
        }

        return terms == 0 ? [] : SmallMatrix.Multiply(mode.Covariance, forces, terms);
    }

    /// <summary>The variance of the field's mean over the graph.</summary>
    private double LevelVariance(CovarianceEngine engine)
    {
        var product = new double[engine.Size];
        Array.Fill(product, 1.0 / product.Length);
        engine.Multiply(product, Cancellation);
        return product.Average();
    }

    private void TryAnchor(double[] point)
    {
        try
        {
            anchor = AtMode(point, (mode, _) => Array.ConvertAll(mode.Rows, row => row.Latent));
        }
        catch (InvalidModelException)
        {
            // The cost there is infinite, which the caller sees.
        }
    }

    private T AtMode<T>(double[] point, Func<LaplaceMode, LatentFamily, T> read)
    {
        evaluated();
        var own = family.WithParameters(FamilyValues(point));
        using var engine = space.CreateEngine(FieldPart(point), Cancellation);
        var rows = data.Start(own);
        using var mode = new LaplaceMode(rows, own, engine, anchor, data.Design.Count, data.PriorPrecision, Cancellation);
        return read(mode, own);
    }

    private double[] FieldPart(double[] point) => point[..space.Axes.Length];

    private double[] FamilyValues(double[] point)
    {
        var free = new Queue<double>(point[space.Axes.Length..]);
        double ValueOf(ParameterRange range) =>
            held.TryGetValue(range.Name, out double value) ? value : range.Value(free.Dequeue());
        return [.. family.Parameters.Select(ValueOf)];
    }
}
