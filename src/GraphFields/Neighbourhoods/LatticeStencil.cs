using System.Runtime.InteropServices;
using GraphFields.Numerics;
using static System.FormattableString;

namespace GraphFields;

/// <summary>The weight of one neighbour in a <see cref="LatticeStencil"/>.</summary>
/// <param name="Offset">The steps along each axis: in two dimensions, rows and then columns.</param>
/// <param name="Theta">The weight.</param>
public readonly record struct StencilTerm(IReadOnlyList<int> Offset, double Theta);

/// <summary>The predictor Σ θ_h X_h of a site from its neighbours, which is the same all over a lattice.</summary>
public sealed class LatticeStencil
{
    /// <summary>Copies terms. Those with the weight 0 are dropped.</summary>
    /// <exception cref="ArgumentException">
    /// An offset is zero or has another length than the first, or a weight is not finite.
    /// </exception>
    public LatticeStencil(IEnumerable<StencilTerm> terms)
    {
        ArgumentNullException.ThrowIfNull(terms);
        Weights = [.. terms.Where(term => term.Theta != 0).Select(term => (term.Offset.ToArray(), term.Theta))];
        if (Array.Exists(Weights, term =>
            term.Offset.Length != Weights[0].Offset.Length || !term.Offset.AsSpan().ContainsAnyExcept(0)
                || !double.IsFinite(term.Theta)))
        {
            throw new ArgumentException(
                "Offsets must be alike in length and not zero, and weights must be finite.", nameof(terms));
        }

        Terms = Array.AsReadOnly(Array.ConvertAll(Weights, term => new StencilTerm(Array.AsReadOnly(term.Offset), term.Theta)));
    }

    /// <summary>Every neighbour with its weight.</summary>
    public IReadOnlyList<StencilTerm> Terms { get; }

    internal (int[] Offset, double Theta)[] Weights { get; }

    /// <summary>The weight at an offset; 0 if it has none.</summary>
    public double At(params int[] offset) =>
        Weights.Where(term => term.Offset.AsSpan().SequenceEqual(offset)).Sum(term => term.Theta);

    /// <summary>The sum of the squared differences between the two stencils' weights.</summary>
    public double FrobeniusLoss(LatticeStencil other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return Weights.Concat(other.Weights.Select(term => (term.Offset, Theta: -term.Theta)))
            .GroupBy(term => string.Join(',', term.Offset), term => term.Theta).Sum(alike => Math.Pow(alike.Sum(), 2));
    }

    /// <summary>
    /// The mean squared error of its predictions, for a field of mean 0 and variance 1 on the plane's lattice, where x is the
    /// column. The prediction loss is what this exceeds the error of <see cref="BestFor"/> by.
    /// </summary>
    public double PredictionError(Correlation correlation)
    {
        ArgumentNullException.ThrowIfNull(correlation);
        RequireAxes(2);
        (int[] Offset, double Theta)[] residual = [([0, 0], -1), .. Weights];
        var products = new Dictionary<(int Rows, int Columns), double>();
        foreach (var (i, (first, weight)) in residual.Index())
        {
            foreach (var (second, other) in residual.AsSpan(0, i))
                CollectionsMarshal.GetValueRefOrAddDefault(
                    products, (first[0] - second[0], first[1] - second[1]), out _) += weight * other;
        }

        return residual.Sum(term => term.Theta * term.Theta)
            + (2 * products.Sum(lag => lag.Value * correlation.At(lag.Key.Columns, lag.Key.Rows)));
    }

    /// <summary>The stencil with the least <see cref="PredictionError"/> within a square: simple kriging.</summary>
    /// <param name="correlation">The field.</param>
    /// <param name="reach">The longest step along an axis, from 1 to 40.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static LatticeStencil BestFor(Correlation correlation, int reach, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(correlation);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(reach);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(reach, 40);
        var steps = Enumerable.Range(-reach, (2 * reach) + 1);
        MapPoint[] sites = [.. steps.SelectMany(_ => steps, (y, x) => new MapPoint(x, y)).Where(site => site != default)];
        double[] factor = PlaneSites.Factor(sites, correlation.Remembering(), nugget: 0, cancellation);
        double[] weights = Array.ConvertAll(sites, site => correlation.At(site.X, site.Y));
        DenseKernels.Default.SolveLower(transpose: false, sites.Length, 1, factor, weights);
        DenseKernels.Default.SolveLower(transpose: true, sites.Length, 1, factor, weights);
        return new(sites.Zip(weights, (site, weight) => new StencilTerm([(int)site.Y, (int)site.X], weight)));
    }

    /// <summary>The field with the precision (I − C(θ))/σ² on a torus, or cut off at the edge of a lattice.</summary>
    /// <exception cref="GraphFieldsException">The graph is no such grid, or an offset's opposite has another weight.</exception>
    public GraphField<TVertex> ToField<TVertex>(FieldGraph<TVertex> grid, double conditionalVariance = 1)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(grid);
        var shape = grid.Topology.Grid ?? throw new GraphFieldsException("A stencil needs a lattice or a torus.");
        return GraphField.Create(grid, [On(shape, conditionalVariance)]);
    }

    internal static LatticeStencil Of(OffsetClasses classes, double[] theta) =>
        new(theta.SelectMany((value, k) => classes.Classes[k].Select(offset => new StencilTerm(offset, value))));

    internal MarkovComponent On(GridShape grid, double variance)
    {
        RequireAxes(grid.Dimension);
        RequireVariance(variance);
        var (pattern, values) = EdgeClasses.Stencil(
            grid, [(new int[grid.Dimension], 1 / variance), .. Weights.Select(term => (term.Offset, -term.Theta / variance))]);
        return new(new(pattern), values);
    }

    internal static void RequireVariance(double variance)
    {
        if (!(variance > 0 && double.IsFinite(variance)))
            throw new GraphFieldsException(
                Invariant($"A conditional variance must be positive and finite, and it is {variance}."));
    }

    internal void RequireAxes(int count)
    {
        if (Weights is [var (offset, _), ..] && offset.Length != count)
            throw new GraphFieldsException(Invariant($"The stencil has {offset.Length} axes, and the grid has {count}."));
    }
}
