using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// Any sum of sparse terms as one Markov field whose first n coordinates are the field x itself, so that a reading touches one
/// coordinate. One Markov term is the anchor: it is x − Σ S G u over the others, whose latent u are the further coordinates.
/// Where no term is Markov, as in an ARMA field, one is made by splitting white noise off the first.
/// </summary>
internal sealed class JointPrecision : IDisposable
{
    private readonly ScaledBlock anchor;
    private readonly ScaledBlock[] others;
    private readonly SparseBlock? split;

    public JointPrecision(Topology graph, ScaledBlock[] terms)
    {
        if (!terms.Any(term => term.Block.IsMarkov))
        {
            var (white, rest) = ((RationalBlock)terms[0].Block).SplitOffWhite();
            terms = [terms[0] with { Block = white }, terms[0] with { Block = rest }, .. terms[1..]];
            split = rest;
        }

        // The anchor's precision is added to the others' and later cancels, so the least one loses the fewest digits.
        (anchor, var r) = terms.Where(term => term.Block.IsMarkov)
            .Select(term => (Term: term, Precision: OwnPrecision(term)))
            .MinBy(candidate => terms.Length == 1 ? 0 : TensorPrimitives.Max<double>(candidate.Precision.Values));
        others = [.. terms.Where(term => !ReferenceEquals(term, anchor))];
        (Structure, Values) = others.Length == 0 ? (r.Structure, r.Values) : Assemble(graph, r);
    }

    public SparseStructure Structure { get; }

    public double[] Values { get; }

    public double LogDeterminant(CancellationToken cancellation)
    {
        double sum = anchor.Block.LogDeterminant(cancellation) + others.Sum(term => term.Block.LogDeterminant(cancellation));
        if (anchor.Scale is { } scale)
        {
            var logs = new double[scale.Length];
            TensorPrimitives.Log<double>(scale, logs);
            sum -= 2 * TensorPrimitives.Sum<double>(logs);
        }

        return sum;
    }

    public void Dispose() => split?.Dispose();

    private static GraphMatrix OwnPrecision(ScaledBlock term)
    {
        double[]? inverse = term.Scale is null ? null : Array.ConvertAll(term.Scale, scale => 1 / scale);
        return term.Block.Precision().Scaled(inverse, inverse);
    }

    // With R the anchor's precision and B = [I, −S₁G₁, −S₂G₂…], the whole is Bᵀ R B plus each Q on the diagonal.
    private (SparseStructure, double[]) Assemble(Topology graph, GraphMatrix r)
    {
        int count = others.Length + 1, n = graph.VertexCount;
        GraphMatrix[] loadings = [.. others.Select(term => term.Block.Loading())];
        List<(int Row, int Column, double Sign, GraphMatrix Matrix)> pieces = [];
        for (int column = 0; column < count; column++)
        {
            var right = column == 0 ? r : r.Times(loadings[column - 1].Scaled(others[column - 1].Scale, null), graph);
            pieces.Add((0, column, column == 0 ? 1 : -1, right));
            for (int row = 1; row < count; row++)
                pieces.Add((row, column, column == 0 ? -1 : 1,
                    loadings[row - 1].Scaled(null, others[row - 1].Scale).Times(right, graph)));
            if (column > 0)
                pieces.Add((column, column, 1, others[column - 1].Block.Precision()));
        }

        var blocks = pieces.GroupBy(piece => (piece.Row * count) + piece.Column, piece => piece.Matrix)
            .OrderBy(block => block.Key).ToArray();
        var structure = pieces.All(piece => piece.Matrix.Hops is not null)
            ? graph.Hops.Blocks([.. blocks.Select(block => block.Max(matrix => matrix.Hops!.Value))])
            : new SparseStructure(SparsePatterns.Blocks([.. blocks.Select(block => SparsePatterns.FromRows(n, (row, columns) =>
            {
                foreach (var matrix in block)
                    columns.Add(matrix.Pattern.Row(row));
            }))]));
        var values = new double[structure.Pattern.EntryCount];
        foreach (var (row, column, sign, matrix) in pieces)
            SparseMatrices.AddBlock(matrix.Pattern, matrix.Values, structure.Pattern, values, row * n, column * n, sign);
        return (structure, values);
    }
}
