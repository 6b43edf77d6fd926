using System.Numerics;

namespace GraphFields.Cli;

/// <summary>Finds places for nodes that have no coordinates.</summary>
internal static class GraphLayout
{
    private const float Margin = 2, Aspect = 1.5f;

    /// <summary>Turning by it again and again never repeats a direction.</summary>
    private const float GoldenAngle = 2.399963f;

    /// <summary>Lays out each component alone, and packs them on shelves, the tallest first.</summary>
    public static Vector2[] Of(Links links, CancellationToken cancellation)
    {
        var parts = links.Components().Select(part =>
        {
            var points = StressLayout.Of(part.Links, links.Count, cancellation);
            var corner = points.Aggregate(Vector2.Min);
            return (part.Nodes, Points: points, Corner: corner,
                Size: points.Aggregate(Vector2.Max) - corner + new Vector2(Margin));
        }).OrderByDescending(part => part.Size.Y).ToArray();
        float width = MathF.Max(
            parts.Max(part => part.Size.X), MathF.Sqrt(Aspect * parts.Sum(part => part.Size.X * part.Size.Y)));
        var places = new Vector2[links.Count];
        float left = 0, top = 0, bottom = 0;
        foreach (var (nodes, points, corner, size) in parts)
        {
            if (left + size.X > width)
                (left, top) = (0, bottom);
            for (int i = 0; i < points.Length; i++)
                places[nodes[i]] = points[i] - corner + new Vector2(left, top - size.Y);
            (left, bottom) = (left + size.X, MathF.Min(bottom, top - size.Y));
        }

        return places;
    }

    /// <summary>
    /// Puts a node without a place among its placed neighbours, or in rows below the rest if no path leads to one.
    /// </summary>
    public static Vector2[] Complete(Links links, Vector2?[] places)
    {
        Vector2[] known = [.. places.OfType<Vector2>()];
        Vector2 corner = known.Aggregate(Vector2.Min), size = known.Aggregate(Vector2.Max) - corner;
        float step = size == Vector2.Zero ? 1 : size.Length() / 100;
        var pending = new Queue<int>(Enumerable.Range(0, places.Length).Where(node => places[node] is not null));
        while (known.Length < places.Length && pending.TryDequeue(out int placed))
        {
            foreach (var (node, _) in links.Around[placed].Where(link => places[link.Node] is null))
            {
                Vector2[] near = [.. links.Around[node].Select(link => places[link.Node]).OfType<Vector2>()];
                var (sine, cosine) = MathF.SinCos(node * GoldenAngle);
                places[node] = (near.Aggregate(Vector2.Add) / near.Length) + (step / 2 * new Vector2(cosine, sine));
                pending.Enqueue(node);
            }
        }

        int strays = 0;
        return Array.ConvertAll(places, place => place ?? corner + (2 * step * new Vector2(strays % 40, -2 - (strays++ / 40))));
    }
}
