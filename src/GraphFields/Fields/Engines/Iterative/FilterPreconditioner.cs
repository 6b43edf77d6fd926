using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Approximates C⁻¹ by the sites' rows and columns of (f + τ)⁻¹(W), which needs no factor. It is exact if every vertex is read
/// alike, and good while gaps are few or scattered. The first component gives the operator and the shape of S.
/// </summary>
internal static class FilterPreconditioner
{
    public static PanelMap Create(FilterEngine engine, Sites sites, CancellationToken cancellation)
    {
        var parts = engine.ScaledParts(cancellation);
        var w = parts[0].Operator;
        double[] weights = Array.ConvertAll(parts, part => part.VertexScale?.Average(scale => scale * scale) ?? 1);
        double Density(double x)
        {
            double sum = 0;
            for (int i = 0; i < parts.Length; i++)
                sum += weights[i] * parts[i].Density.Evaluate(Along(parts[i].Operator, w, x), parts[i].Operator.Top);
            return sum;
        }

        // Sites at a share p of the vertices resolve that share of the spectrum. The rest reaches them as noise.
        double[] values = Array.ConvertAll(w.Graph.IsTorus ? w.Eigenvalues(cancellation) : w.Interval.Nodes(256), Density);
        Array.Sort(values);
        double unread = 1 - ((double)sites.Count / engine.Size);
        double shift = sites.Noise.Average() + (unread * values[(int)(unread * values.Length)]) + (1e-12 * values[^1]);

        var filter = engine.Filter(w, x => 1 / (Density(x) + shift), accuracy: 1e-3);
        double[]? unscale = parts[0].VertexScale is { } first ? Array.ConvertAll(sites.Vertices, site => 1 / first[site]) : null;
        return (x, token) =>
        {
            x.ScaleRows(unscale);
            var whole = x.Spread(sites.Vertices, engine.Size);
            filter(whole, token);
            whole.Pick(sites.Vertices).Values.CopyTo(x.Values);
            x.ScaleRows(unscale);
        };
    }

    /// <summary>The point that lies as far along one operator's spectrum as x does along another's.</summary>
    private static double Along(OperatorMatrix own, OperatorMatrix other, double x) =>
        own == other ? x : own.Top - ((other.Top - x) * own.Interval.HalfWidth / other.Interval.HalfWidth);
}
