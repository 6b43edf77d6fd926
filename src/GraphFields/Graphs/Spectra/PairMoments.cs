namespace GraphFields;

/// <summary>
/// The moments T_k(W)_ij of the local measures between one vertex i and each j within some hops of it. One instance serves one
/// thread, for many vertices in turn.
/// </summary>
internal sealed class PairMoments(OperatorMatrix w, int hops)
{
    private readonly LocalWalk walk = new(w);
    private double[] moments = [];
    private int length;

    /// <summary>The vertices j. The first is i itself.</summary>
    public ReadOnlySpan<int> Partners => walk.Vertices[..walk.Within(hops)];

    /// <summary>The matrix entries visited and the moments written for the last vertex.</summary>
    public long Work { get; private set; }

    /// <summary>The moments for one of the <see cref="Partners"/>, by its place among them.</summary>
    public ReadOnlySpan<double> this[int partner] => moments.AsSpan(partner * length, length);

    /// <summary>Finds a vertex's moments up to a degree of at least the hops. False if the work exceeds the limit.</summary>
    public bool TryWalk(int vertex, int degree, long limit)
    {
        for (walk.Start(vertex); walk.Degree < hops && walk.Work <= limit;)
            walk.Advance();
        length = degree + 1;
        long size = (long)Partners.Length * length, before = walk.Work + size;
        if ((Work = before) > limit || size > Array.MaxLength)
            return false;
        if (moments.Length < size)
            moments = new double[size];
        moments.AsSpan(0, (int)size).Clear();

        walk.Start(vertex);
        moments[0] = 1;
        for (int k = 1; k <= degree && Work <= limit; k++)
        {
            walk.Advance(hopsNeeded: hops + degree - k);
            var values = walk.Values[..walk.Within(hops)];
            for (int partner = 0; partner < values.Length; partner++)
                moments[(partner * length) + k] = values[partner];
            Work = before + walk.Work;
        }

        return Work <= limit;
    }
}
