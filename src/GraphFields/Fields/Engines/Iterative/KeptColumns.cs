using System.Collections.Concurrent;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// K's columns at the vertices that have been read, and draws from the prior. They take many products to find, and rows with
/// different gaps can all use the same ones.
/// </summary>
internal sealed class KeptColumns(IterativeEngine engine)
{
    private readonly ConcurrentDictionary<int, double[]> columns = [];
    private readonly Once<double[]> draws = new();

    /// <summary>Whether the columns of that many sites, with the draws, fit within the engine's limits.</summary>
    public bool CanHold(int sites) =>
        sites <= engine.Limits.KeptColumns && (double)engine.Size * (sites + PairedDraws.Most) <= engine.Limits.KeptNumbers;

    /// <summary>K's column at each vertex. The caller must not change them.</summary>
    public double[][] At(int[] vertices, CancellationToken cancellation)
    {
        double[]?[] found = Array.ConvertAll(vertices, vertex => columns.GetValueOrDefault(vertex));
        int[][] missing = [.. Enumerable.Range(0, vertices.Length).Where(i => found[i] is null).Chunk(Panel.Width)];
        var covariance = engine.Products(cancellation);
        engine.Limits.Sharing(engine.Size, cancellation).AmongPanels.For(missing.Length, job =>
        {
            var panel = new Panel(engine.Size);
            foreach (var (lane, i) in missing[job].Index())
                panel[vertices[i], lane] = 1;
            covariance.Multiply(panel, cancellation);
            var lanes = new double[missing[job].Length * engine.Size];
            panel.Store(lanes);
            foreach (var (lane, i) in missing[job].Index())
                found[i] = lanes.AsSpan(lane * engine.Size, engine.Size).ToArray();
        });

        if (!CanHold(columns.Count + missing.Sum(job => job.Length)))
            columns.Clear();
        foreach (var (vertex, column) in vertices.Zip(found))
            columns[vertex] = column!;
        return found!;
    }

    /// <summary><see cref="PairedDraws.Most"/> draws, vertex after vertex. The caller must not change them.</summary>
    /// <remarks>
    /// They come from the streams that estimate f(W)'s diagonal, so that under equal variance the errors cancel.
    /// </remarks>
    public double[] Draws(CancellationToken cancellation) => draws.Get(() =>
    {
        var all = new double[engine.Size * PairedDraws.Most];
        var covariance = engine.Products(engine.ScaledParts(cancellation), FilterEngine.Rough);
        engine.Limits.Sharing(engine.Size, cancellation).AmongPanels.For(PairedDraws.Most / Panel.Width, job =>
        {
            var rows = covariance.Draw(PairedDraws.Stream(job), Panel.Width, cancellation).Values;
            var own = all.AsSpan(job * Panel.Width);
            for (int vertex = 0; vertex < engine.Size; vertex++)
                rows.Slice(vertex * Panel.Width, Panel.Width).CopyTo(own[(vertex * PairedDraws.Most)..]);
        });
        return all;
    });
}
