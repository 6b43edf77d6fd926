using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Nested neighbourhoods, each made of the first classes of one list: all that the selector knows of a graph.</summary>
internal abstract class NeighbourhoodFamily
{
    /// <summary>The number of classes in each neighbourhood, ascending from 0.</summary>
    public abstract int[] Dimensions { get; }

    public abstract IClassSpectrum Spectrum { get; }

    public static NeighbourhoodFamily Of(Topology graph, SelectionOptions options, CancellationToken cancellation)
    {
        const int Hops = 10, IsotropicClasses = 21, AnisotropicClasses = 28;
        var kind = options.Classes ?? (graph.Grid is null ? NeighbourClasses.HopRings : NeighbourClasses.Isotropic);
        if (kind == NeighbourClasses.HopRings)
            return new GraphFamily(EdgeClasses.HopRings(graph, options.MaxDimension ?? Hops), cancellation);
        if (kind == NeighbourClasses.Powers)
        {
            var w = graph.Operator(options.Operator, options.Weighting ?? graph.DefaultWeighting);
            return new GraphFamily(EdgeClasses.Powers(w, options.MaxDimension ?? Hops), cancellation);
        }

        bool isotropic = kind == NeighbourClasses.Isotropic;
        var grid = graph.Grid ?? throw new GraphFieldsException(
            "Classes of offsets need a lattice or a torus, and this graph is neither. Use hop rings or powers of W.");
        return new LatticeFamily(
            new(grid, isotropic, options.MaxDimension ?? (isotropic ? IsotropicClasses : AnisotropicClasses)));
    }

    /// <summary>Each neighbourhood's regression, on the sites whose neighbours are all read.</summary>
    /// <param name="rows">Each replicate's value at every vertex, or NaN.</param>
    /// <param name="workers">The threads.</param>
    public abstract Regression[] Regress(IEnumerable<double[]> rows, Workers workers);

    /// <summary>The precision (I − Σθ_k A_k) / variance.</summary>
    public abstract MarkovComponent Component(double[] theta, double variance);

    public virtual LatticeStencil? Stencil(double[] theta) => null;
}
