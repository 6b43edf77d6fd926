using static System.FormattableString;

namespace GraphFields;

/// <summary>
/// A <see cref="SpectralDensity"/> whose parameters are left to a fit. Families add and multiply. Each term of a sum has its own
/// <c>scale</c>, and the parameters of the second and later formulas are numbered: <c>kappa</c>, <c>2.kappa</c>.
/// </summary>
public sealed class DensityFamily
{
    internal const string ScaleName = "scale";

    private DensityFamily(DensityShape shape)
        : this([shape], [[0]])
    {
    }

    private DensityFamily(DensityShape[] shapes, int[][] terms)
    {
        (Shapes, Terms) = (shapes, terms);
        List<string> names = [];
        for (int i = 0; i < Math.Max(shapes.Length, terms.Length); i++)
        {
            if (i < shapes.Length)
                names.AddRange(shapes[i].ParameterNames.Select(name => Numbered(i, name)));
            if (i < terms.Length)
                names.Add(Numbered(i, ScaleName));
        }

        ParameterNames = names.AsReadOnly();
    }

    /// <summary>See <see cref="SpectralDensity.Matern"/>: <c>kappa</c>, <c>nu</c>.</summary>
    public static DensityFamily Matern { get; } = new(new MaternShape());

    /// <summary>See <see cref="SpectralDensity.Heat"/>: <c>time</c>.</summary>
    public static DensityFamily Heat { get; } = new(new HeatShape());

    /// <summary>See <see cref="SpectralDensity.Car"/>: <c>theta</c>.</summary>
    public static DensityFamily Car { get; } = new(ThetaShape.Car);

    /// <summary>See <see cref="SpectralDensity.Sar"/>: <c>theta</c>.</summary>
    public static DensityFamily Sar { get; } = new(ThetaShape.Sar);

    /// <summary>See <see cref="SpectralDensity.Sma"/>: <c>theta</c>.</summary>
    public static DensityFamily Sma { get; } = new(ThetaShape.Sma);

    /// <summary>The formula's name, such as <c>matern</c> or <c>matern+car</c>.</summary>
    public string Name => string.Join('+', Terms.Select(term => string.Join('*', term.Select(shape => Shapes[shape].Name))));

    /// <summary>The names of all its parameters, scales included.</summary>
    public IReadOnlyList<string> ParameterNames { get; }

    internal DensityShape[] Shapes { get; }

    /// <summary>For each term of the sum, the positions in <see cref="Shapes"/> of its factors.</summary>
    internal int[][] Terms { get; }

    /// <summary>The sum of two families.</summary>
    public static DensityFamily operator +(DensityFamily left, DensityFamily right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        return new([.. left.Shapes, .. right.Shapes], [.. left.Terms, .. right.TermsAfter(left)]);
    }

    /// <summary>The product of two families. Sums are multiplied out.</summary>
    public static DensityFamily operator *(DensityFamily left, DensityFamily right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        return new([.. left.Shapes, .. right.Shapes],
            [.. left.Terms.SelectMany(a => right.TermsAfter(left).Select(b => (int[])[.. a, .. b]))]);
    }

    /// <summary>See <see cref="SpectralDensity.Ar"/>: <c>a1</c>, <c>a2</c>…</summary>
    public static DensityFamily Ar(int order) => Arma(order, 0);

    /// <summary>See <see cref="SpectralDensity.Ma"/>: <c>b1</c>, <c>b2</c>…</summary>
    public static DensityFamily Ma(int order) => Arma(0, order);

    /// <summary>See <see cref="SpectralDensity.Arma"/>. Each order is at most 12.</summary>
    public static DensityFamily Arma(int arOrder, int maOrder) => new(new ArmaShape(arOrder, maOrder));

    /// <summary>A caller's own family. The fit multiplies it by a <c>scale</c>, so leave that out.</summary>
    /// <param name="name">Its name in a fit.</param>
    /// <param name="function">
    /// f(x, parameters), with the parameters in the order given. It may be called from several threads.
    /// </param>
    /// <param name="parameters">Ranges over which the function is positive on the spectrum.</param>
    public static DensityFamily From(
        string name, Func<double, IReadOnlyList<double>, double> function, params IEnumerable<ParameterRange> parameters)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(function);
        ParameterRange[] ranges = [.. parameters];
        string[] names = [ScaleName, "noise", "power", .. ranges.Select(range => range.Name)];
        return names.Distinct().Count() == names.Length
            ? new(new CustomShape(name, function, ranges))
            : throw new ArgumentException(
                "The parameters need distinct names, other than scale, noise and power.", nameof(parameters));
    }

    /// <summary>Reads a name such as <c>car</c>, <c>matern+matern</c> or <c>matern*sma</c>.</summary>
    /// <param name="text">The name.</param>
    /// <param name="arOrder">The order of <c>ar</c>, and the AR order of <c>arma</c>.</param>
    /// <param name="maOrder">The order of <c>ma</c>, and the MA order of <c>arma</c>.</param>
    /// <exception cref="FormatException">A name is unknown.</exception>
    public static DensityFamily Parse(string text, int arOrder = 1, int maOrder = 1)
    {
        ArgumentNullException.ThrowIfNull(text);
        DensityFamily Named(string name) => name.Trim().ToLowerInvariant() switch
        {
            "matern" or "matérn" => Matern,
            "heat" => Heat,
            "car" => Car,
            "sar" => Sar,
            "sma" => Sma,
            "ar" => Ar(arOrder),
            "ma" => Ma(maOrder),
            "arma" => Arma(arOrder, maOrder),
            _ => throw new FormatException(
                $"\"{name.Trim()}\" is not a density. "
                + "Use matern, heat, car, sar, sma, ar, ma or arma, or a sum such as matern+matern."),
        };

        return text.Split('+').Select(term => term.Split('*').Select(Named).Aggregate((a, b) => a * b))
            .Aggregate((a, b) => a + b);
    }

    /// <summary>The member with the given parameters. A scale that is left out is 1.</summary>
    public SpectralDensity Create(IReadOnlyDictionary<string, double> parameters)
    {
        var values = Resolve(parameters);
        double[][] shapeValues = [.. Shapes.Select((shape, i) => shape.ParameterNames
            .Select(name => values.TryGetValue(Numbered(i, name), out double value)
                ? value
                : throw new GraphFieldsException($"The {Name} density needs a value for {Numbered(i, name)}."))
            .ToArray())];
        return new([.. Terms.Select((_, i) => Term(i, values.GetValueOrDefault(Numbered(i, ScaleName), 1), shapeValues))]);
    }

    /// <summary>The name, with the orders of an AR or MA formula.</summary>
    public override string ToString() => string.Join('+', Terms.Select(term =>
        string.Join('*', term.Select(i => Shapes[i] is ArmaShape arma ? arma.NameWithOrders : Shapes[i].Name))));

    internal static string Numbered(int index, string name) => index == 0 ? name : Invariant($"{index + 1}.{name}");

    /// <summary>A parameter's usual name: <c>1.kappa</c> is <c>kappa</c>.</summary>
    internal static string Canonical(string name) => name.StartsWith("1.", StringComparison.Ordinal) ? name[2..] : name;

    internal DensityTerm Term(int index, double scale, double[][] shapeValues) =>
        new(scale, [.. Terms[index].Select(shape => new DensityFactor(Shapes[shape], shapeValues[shape]))]);

    /// <summary>The values under their usual names. A name that the family lacks is refused.</summary>
    internal Dictionary<string, double> Resolve(IReadOnlyDictionary<string, double> parameters)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        Dictionary<string, double> values = [];
        foreach (var (name, value) in parameters)
        {
            if (!ParameterNames.Contains(Canonical(name)))
                throw new GraphFieldsException(
                    $"The {this} density has no parameter \"{name}\". It has: {string.Join(", ", ParameterNames)}.");
            values[Canonical(name)] = value;
        }

        return values;
    }

    private IEnumerable<int[]> TermsAfter(DensityFamily left) =>
        Terms.Select(term => Array.ConvertAll(term, shape => shape + left.Shapes.Length));
}
