using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// Named numbers or categories at the vertices, such as a speed limit or a road's class, on which the mean depends.
/// </summary>
public sealed class Covariates
{
    private readonly Term[] terms;

    private Covariates(Term[] terms) =>
        (this.terms, Names) = (terms, Array.AsReadOnly(Array.ConvertAll(terms, term => term.Name)));

    /// <summary>No covariates.</summary>
    public static Covariates None { get; } = new([]);

    /// <summary>The covariates' names, in the order they were added.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>
    /// These covariates and one more, whose values name no graph and so follow the order of the one they are used on. NaN marks
    /// an unknown value. A dataset's model allows for those, whereas a field needs a value wherever it is read or estimated.
    /// </summary>
    public Covariates With(string name, ReadOnlySpan<double> values) => With(new Term(name, values.ToArray()));

    /// <summary>
    /// These covariates and one more, with its value at each vertex of a graph; NaN where it is unknown. On any other graph it is
    /// matched by vertex.
    /// </summary>
    public Covariates With<TVertex>(string name, FieldGraph<TVertex> graph, Func<TVertex, double> valueAt)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(valueAt);
        return With(new Term(name, [.. graph.Vertices.Select(valueAt)]) { Order = graph.Order });
    }

    /// <summary>These covariates and a category, with its level at each vertex of a graph; null where it is unknown.</summary>
    public Covariates WithCategory<TVertex>(string name, FieldGraph<TVertex> graph, Func<TVertex, string?> levelAt)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(levelAt);
        return With(Category(name, [.. graph.Vertices.Select(levelAt)]) with { Order = graph.Order });
    }

    /// <summary>
    /// A covariate's value at each vertex. That of a category is its level's place among the <see cref="Levels"/>.
    /// </summary>
    public ReadOnlySpan<double> Values(string name) => Find(name).Values;

    /// <summary>A category's levels, sorted; null for a number.</summary>
    public IReadOnlyList<string>? Levels(string name) => Find(name).Levels?.AsReadOnly();

    internal static GraphFieldsException Unknown(string name, string vertex) =>
        new($"The mean at vertex \"{vertex}\" depends on the covariate {name}, which is unknown there. "
            + "Give it a value, or leave the covariate out.");

    /// <summary>These covariates and a category that names no graph.</summary>
    internal Covariates WithCategory(string name, string?[] levels) => With(Category(name, levels));

    /// <summary>A category's level at each vertex; null where it is unknown.</summary>
    internal string?[] Labels(string name) => Find(name).Labels();

    /// <summary>The values of a covariate that must be a number.</summary>
    internal double[] Column(string name) => Find(name) is { Levels: null } term
        ? term.Values
        : throw new GraphFieldsException(
            $"The covariate \"{name}\" is a category, and this needs numbers. Give a column of 0 and 1 for each level instead.");

    /// <summary>The same covariates in a graph's order. They are unknown at any vertex that their own graph lacks.</summary>
    internal Covariates On<TVertex>(FieldGraph<TVertex> graph)
        where TVertex : notnull
    {
        Term Matched(Term term)
        {
            double[] values = term.Order?.PositionsIn(graph) is { } positions
                ? Moved(term.Values, positions, graph.VertexCount)
                : term.Values;
            return values.Length == graph.VertexCount
                ? term with { Values = values, Order = graph.Order }
                : throw new ArgumentException(
                    Invariant($"The covariate {term.Name} has {values.Length} values, ")
                    + Invariant($"and the graph has {graph.VertexCount} vertices."));
        }

        return Array.TrueForAll(terms, term => term.Order == graph.Order) ? this : new(Array.ConvertAll(terms, Matched));
    }

    /// <summary>
    /// These covariates, with the values of newer ones of the same names wherever those are known; themselves if none changes.
    /// Both must be in one order.
    /// </summary>
    internal Covariates UpdatedBy(Covariates newer)
    {
        Term Updated(Term own)
        {
            if (!newer.Names.Contains(own.Name))
                return own;
            var updated = own.Levels is null
                ? own with
                {
                    Values = [.. own.Values.Zip(newer.Column(own.Name), (old, value) => double.IsNaN(value) ? old : value)],
                }
                : Category(own.Name, [.. own.Labels().Zip(newer.Labels(own.Name), (old, label) => label ?? old)]);
            bool isSame = updated.Values.AsSpan().SequenceEqual(own.Values) && updated.Levels.AsSpan().SequenceEqual(own.Levels);
            return isSame ? own : updated with { Order = own.Order };
        }

        var all = Array.ConvertAll(terms, Updated);
        return all.SequenceEqual(terms) ? this : new(all);
    }

    /// <summary>The values at some vertices, numbered in that order.</summary>
    internal Covariates At(int[] vertices) => new(Array.ConvertAll(terms, term =>
        term with { Values = Array.ConvertAll(vertices, vertex => term.Values[vertex]), Order = null }));

    private static Term Category(string name, string?[] labels)
    {
        // Sorted as R sorts them in most locales, so that the first level is the same one.
        string[] levels =
            [.. labels.OfType<string>().Distinct()
                .Order(StringComparer.OrdinalIgnoreCase)
                .ThenByDescending(level => level, StringComparer.Ordinal)];
        var places = levels.Index().ToDictionary(level => level.Item, level => level.Index);
        return new(name, Array.ConvertAll(labels, label => label is null ? double.NaN : places[label])) { Levels = levels };
    }

    private static double[] Moved(double[] values, int[] positions, int vertexCount)
    {
        var moved = new double[vertexCount];
        Array.Fill(moved, double.NaN);
        for (int i = 0; i < positions.Length; i++)
        {
            if (positions[i] >= 0)
                moved[positions[i]] = values[i];
        }

        return moved;
    }

    private Covariates With(Term term)
    {
        var (name, values) = term;
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (name == Trend.InterceptName || Names.Contains(name))
            throw new GraphFieldsException($"The mean already has a term named \"{name}\". Give the covariate another name.");
        if (Array.FindIndex(values, value => Math.Abs(value) > ReadingsBuilder.MaxMagnitude) is >= 0 and int at)
        {
            throw new GraphFieldsException(
                Invariant($"A covariate must be finite, but {name} is {values[at]} at position {at}. ")
                + "Use NaN where it is unknown.");
        }

        return new([.. terms, term]);
    }

    private Term Find(string name) => Array.Find(terms, term => term.Name == name) ?? throw new GraphFieldsException(
        $"The mean depends on the covariate \"{name}\", which was not given. Supply it with the data.");

    private sealed record Term(string Name, double[] Values)
    {
        /// <summary>Set for a category, whose values are places among these.</summary>
        public string[]? Levels { get; init; }

        /// <summary>The vertices that the positions stand for; null if it names no graph.</summary>
        public VertexOrder? Order { get; init; }

        /// <summary>A file cannot tell a category whose levels are numbers from a number, so a number's are its digits.</summary>
        public string?[] Labels() =>
            Array.ConvertAll(Values, value => double.IsNaN(value) ? null : Levels?[(int)value] ?? Invariant($"{value}"));
    }
}
