using static System.FormattableString;

namespace GraphFields;

/// <summary>Named numbers at the vertices, such as a speed limit, on which the mean depends linearly.</summary>
public sealed class Covariates
{
    private readonly double[][] columns;

    private Covariates(string[] names, double[][] columns) => (Names, this.columns) = (Array.AsReadOnly(names), columns);

    /// <summary>No covariates.</summary>
    public static Covariates None { get; } = new([], []);

    /// <summary>The covariates' names, in the order they were added.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>
    /// These covariates and one more, with a value for each vertex in the graph's order. NaN marks an unknown value: a fit needs
    /// values only where there are readings, but an estimate needs one wherever it is made.
    /// </summary>
    public Covariates With(string name, ReadOnlySpan<double> values)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (name == Trend.InterceptName || Names.Contains(name))
            throw new GraphFieldsException($"The mean already has a term named \"{name}\". Give the covariate another name.");
        for (int i = 0; i < values.Length; i++)
        {
            if (Math.Abs(values[i]) > ReadingsBuilder.MaxMagnitude)
                throw new GraphFieldsException(
                    Invariant($"A covariate must be finite, but {name} is {values[i]} at position {i}. ")
                    + "Use NaN where it is unknown.");
        }

        return new([.. Names, name], [.. columns, values.ToArray()]);
    }

    /// <summary>A covariate's value at each vertex.</summary>
    public ReadOnlySpan<double> Values(string name) => Column(name);

    internal static GraphFieldsException Unknown(string name, string vertex) =>
        new($"The mean at vertex \"{vertex}\" depends on the covariate {name}, which is unknown there. "
            + "Give it a value, or leave the covariate out.");

    internal double[] Column(string name)
    {
        for (int i = 0; i < columns.Length; i++)
        {
            if (Names[i] == name)
                return columns[i];
        }

        throw new GraphFieldsException(
            $"The mean depends on the covariate \"{name}\", which was not given. Supply it with the data.");
    }

    internal void RequireGraph(int vertexCount)
    {
        if (Array.FindIndex(columns, column => column.Length != vertexCount) is >= 0 and int wrong)
            throw new ArgumentException(
                Invariant($"The covariate {Names[wrong]} has {columns[wrong].Length} values, ")
                + Invariant($"and the graph has {vertexCount} vertices."));
    }

    /// <summary>The values at some vertices, numbered in that order.</summary>
    internal Covariates At(int[] vertices) =>
        new([.. Names], [.. columns.Select(column => Array.ConvertAll(vertices, v => column[v]))]);
}
