namespace GraphFields.Numerics;

/// <summary>The structures of a matrix's powers, and of block matrices made of them, each found once.</summary>
internal sealed class PatternPowers(SparsePattern first)
{
    private readonly RecentValues<int, SparseStructure> powers = new(int.MaxValue);
    private readonly RecentValues<string, SparseStructure> blocks = new(capacity: 8);

    public SparseStructure this[int power] => powers.Get(power, _ => new SparseStructure(power switch
    {
        0 => SparsePatterns.Diagonal(first.Size),
        1 => first,
        _ => SparsePatterns.Product(this[power - 1].Pattern, first),
    }));

    /// <summary>The structure of a square block matrix whose blocks, row by row, are the given powers.</summary>
    public SparseStructure Blocks(int[] blockPowers) => blockPowers is [int only]
        ? this[only]
        : blocks.Get(string.Join(',', blockPowers), _ =>
            new SparseStructure(SparsePatterns.Blocks([.. blockPowers.Select(power => this[power].Pattern)])));
}
