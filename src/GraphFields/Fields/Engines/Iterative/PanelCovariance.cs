using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Products with a sum of components, and draws from it, four at a time.</summary>
internal sealed class PanelCovariance(FilterEngine engine, SpectralPart[] scaled, MarkovBlock[] blocks, double accuracy)
{
    private readonly Once<PanelMap[]> filters = new(), roots = new();

    /// <summary>Replaces each lane x by K x.</summary>
    public void Multiply(Panel x, CancellationToken cancellation)
    {
        var maps = filters.Get(() => Filters(value => value));
        var sum = new Panel(x.Size);
        for (int i = 0; i < scaled.Length; i++)
        {
            var term = i == scaled.Length - 1 && blocks.Length == 0 ? x : x.Copy();
            term.ScaleRows(scaled[i].VertexScale);
            maps[i](term, cancellation);
            term.ScaleRows(scaled[i].VertexScale);
            sum.Add(term);
        }

        foreach (var block in blocks)
            sum.Add(EachLane(x.Copy(), block.Multiply, cancellation));
        sum.Values.CopyTo(x.Values);
    }

    /// <summary>
    /// Draws in the first lanes. They use symmetric square roots, so two similar models turn one stream into similar draws.
    /// </summary>
    public Panel Draw(NormalStream random, int lanes, CancellationToken cancellation)
    {
        var maps = roots.Get(() => Filters(Math.Sqrt));
        var sum = new Panel(engine.Size);
        Panel White() => new Panel(engine.Size).Load(random.Next(lanes * engine.Size));
        for (int i = 0; i < scaled.Length; i++)
        {
            var term = White();
            maps[i](term, cancellation);
            term.ScaleRows(scaled[i].VertexScale);
            sum.Add(term);
        }

        foreach (var block in blocks)
            sum.Add(EachLane(White(), block.Colour, cancellation));
        return sum;
    }

    private static Panel EachLane(Panel x, Action<Span<double>, CancellationToken> map, CancellationToken cancellation)
    {
        x.AsColumns((columns, count) =>
        {
            for (int j = 0; j < count; j++)
                map(columns.AsSpan(j * x.Size, x.Size), cancellation);
        });
        return x;
    }

    private PanelMap[] Filters(Func<double, double> outer) => Array.ConvertAll(scaled, part =>
        engine.Filter(part.Operator, x => outer(part.Density.Evaluate(x, part.Operator.Top)), accuracy));
}
