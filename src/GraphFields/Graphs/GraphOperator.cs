namespace GraphFields;

/// <summary>
/// The matrix W that a spectral density is a function of. A is the weighted adjacency and D the weighted degrees. Every
/// operator's spectrum lies in [−1, 1].
/// </summary>
public enum GraphOperator
{
    /// <summary>D^−½ A D^−½. An isolated vertex has a zero row.</summary>
    Symmetric,

    /// <summary>I − (D − A)/d_max.</summary>
    Laplacian,

    /// <summary>A/d_max, whose largest eigenvalue is below 1 unless the graph is regular.</summary>
    Adjacency,
}
