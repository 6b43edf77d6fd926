namespace GraphFields;

/// <summary>How the read vertices lie in the graph, summed over the rows. It decides how good an approximation can be.</summary>
internal sealed class Coverage
{
    public Coverage(FitData data)
    {
        var graph = data.Graph;
        double inverseCounts = 0, boundary = 0, cut = 0, ends = 0;
        bool[]? isRead = null;
        bool isComplete = Array.TrueForAll(data.Groups, group => group.Mask.Vertices.Length == graph.VertexCount);
        Weights = isComplete ? null : new double[graph.VertexCount];
        foreach (var (mask, rowCount, _, _) in data.Groups)
        {
            Rows += rowCount;
            Sites += (double)rowCount * mask.Vertices.Length;
            inverseCounts += rowCount * (mask.Repeats == 0 ? mask.Vertices.Length : mask.Counts.Sum(count => 1.0 / count));
            if (Weights is null)
                continue;

            isRead ??= new bool[graph.VertexCount];
            foreach (int vertex in mask.Vertices)
                isRead[vertex] = true;
            foreach (int vertex in mask.Vertices)
            {
                int unread = 0;
                foreach (int neighbour in graph.Pattern.Row(vertex))
                    unread += isRead[neighbour] ? 0 : 1;
                Weights[vertex] += rowCount;
                boundary += unread > 0 ? rowCount : 0;
                cut += (double)rowCount * unread;
                ends += (double)rowCount * graph.Degree(vertex);
            }

            foreach (int vertex in mask.Vertices)
                isRead[vertex] = false;
        }

        (NoiseFactor, BoundaryShare, CutShare) = (inverseCounts / Sites, boundary / Sites, cut == 0 ? 0 : cut / ends);
    }

    /// <summary>The rows that have a reading.</summary>
    public int Rows { get; }

    /// <summary>The number of read vertices, m, summed over the rows.</summary>
    public double Sites { get; }

    /// <summary>The number of rows that read each vertex; null if every row reads them all.</summary>
    public double[]? Weights { get; }

    /// <summary>The noise of a vertex's mean reading over that of one reading, on average: 1 unless readings repeat.</summary>
    public double NoiseFactor { get; }

    /// <summary>δ/m: the share of read vertices that have an unread neighbour.</summary>
    public double BoundaryShare { get; }

    /// <summary>The share of the read vertices' edges that lead to an unread one.</summary>
    public double CutShare { get; }

    /// <summary>Without a boundary, K_n(f)⁻¹ = K_n(1/f), and every approximation is exact.</summary>
    public bool HasBoundary => BoundaryShare > 0;

    /// <summary>Whether enough neighbours are read together for the periodogram to say much about the density.</summary>
    public bool IsDense => CutShare <= 0.6;
}
