using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>The flags that describe a model, or name a saved one.</summary>
internal sealed class ModelFlags
{
    private readonly Option<string> saved, density, order, graphOperator, weights, equalVariance,
        noise, mean, likelihood, tolerance, engine;
    private readonly Option<string[]> set;
    private readonly Option<bool> carry;

    public ModelFlags(Command command)
    {
        saved = command.Text("--model", "F", "Use a saved fit, in place of the model flags below.");
        carry = command.Switch("--carry", "Apply --model to a graph that has changed, and say what differs.");
        density = command.Text(
            "--density", "NAME", "matern, heat, car, sar, sma, ar, ma, arma, a sum such as matern+matern, or bym2.");
        order = command.Text("--order", "P[,Q]", "The degree of ar or ma; both degrees of arma.");
        graphOperator = command.Text(
            "--operator", "symmetric|laplacian|adjacency", "The matrix that the density is a function of.");
        weights = command.Text("--weights", "W", "Edge weights: none, COLUMN, 1/COLUMN or COLUMN^P.");
        equalVariance = command.Text("--equal-variance", "yes|no", "Give every node the same variance.");
        noise = command.Text("--noise", "fit|none|VARIANCE", "The error in a reading.");
        mean = command.Text("--mean", "constant|zero", "Whether the mean has a fitted constant.");
        set = command.Repeated("--set", "NAME=VALUE", "Fix theta, kappa, nu, time, scale, a1, b1, 2.kappa... Repeatable.");
        likelihood = command.Text(
            "--likelihood", "exact|szego|whittle|unbiased",
            "The likelihood to maximise. whittle is the quickest; with gaps, use unbiased.");
        tolerance = command.Text(
            "--tolerance", "T", "The numerical error allowed in an approximate fit, in standard errors (0.1).");
        engine = command.Text("--engine", "dense|sparse|fourier|iterative", "Force a way of computing.");
    }

    public static EdgeWeighting? Weighting(string? text) =>
        text is null ? null : AsUsage("--weights", () => EdgeWeighting.Parse(text));

    public string? SavedPath(ParseResult line) =>
        line.GetValue(carry) && !line.Has(saved)
            ? throw new UsageException("--carry applies a saved model to a changed graph. Give --model, or leave out --carry.")
        : line.Has(saved) && line.Choice(likelihood) is not (null or "exact")
            ? throw new UsageException("--model needs no fit, and its likelihood is the exact one. Leave out --likelihood.")
        : line.Has(saved)
            && Array.Find<Option>(
                [density, order, graphOperator, weights, equalVariance, noise, mean, set], line.Has) is { } other
            ? throw new UsageException(
                $"--model holds the whole model, so {other.Name} cannot be given with it. Leave out one of the two.")
            : line.GetValue(saved);

    /// <summary>The saved model on the graph that was read, which may have changed only under --carry.</summary>
    public Model<string> Load(ParseResult line, Session session, ModelFile file, Inputs read, FieldEngine forced)
    {
        if (!line.GetValue(carry))
            return file.ToModel(read.Graph, read.Data?.Covariates, forced, session.Cancellation);
        var carried = file.CarryTo(read.Graph, read.Data?.Covariates, forced, session.Cancellation);
        foreach (string note in carried.Notes)
            session.Say(note);
        session.Warn(carried.Warnings);
        return carried.Model;
    }

    /// <summary>Whether the field is BYM2's, which is no density of an operator.</summary>
    public bool IsBym2(ParseResult line) => line.GetValue(density)?.Trim().ToLowerInvariant() == "bym2";

    /// <summary>The first flag given that describes a model of one row. The operator and the weights serve any model.</summary>
    public string? RowFlag(ParseResult line) =>
        Array.Find<Option>([density, order, set, likelihood, tolerance, engine, noise, mean, equalVariance], line.Has)?.Name;

    /// <summary>What the flags settle, which is checked before any file is read.</summary>
    public FitOptions Options(ParseResult line)
    {
        var values = FixedValues(line);
        var options = new FitOptions
        {
            Densities = Densities(line, values.Keys),
            Operator = line.Choice(graphOperator) is { } name ? Enum.Parse<GraphOperator>(name, ignoreCase: true) : null,
            Weighting = Weighting(line.GetValue(weights)),
            EqualVariance = line.Choice(equalVariance) is { } answer ? answer == "yes" : null,
            NoiseVariance = NoiseVariance(line),
            Intercept = line.Choice(mean) != "zero",
            FixedParameters = values,
            Engine = line.Choice(engine) is { } kind
                ? Enum.Parse<FieldEngine>(kind, ignoreCase: true)
                : FieldEngine.Automatic,
            Likelihood = line.Choice(likelihood) is { } method
                ? Enum.Parse<Likelihood>(method, ignoreCase: true)
                : Likelihood.Automatic,
        };
        if (options is { EqualVariance: true, Likelihood: not (Likelihood.Automatic or Likelihood.Exact) })
            throw new UsageException($"--likelihood {line.Choice(likelihood)} needs --equal-variance no. Change one of the two.");
        return line.GetValue(tolerance) is not { } text ? options
            : Flag.Number(text) is >= 1e-6 and <= 1 and double share ? options with { Tolerance = share }
            : throw new UsageException($"--tolerance takes a number from 1e-6 to 1, not \"{text}\".");
    }

    /// <summary>The field that the flags describe in full, for when there are no readings to choose anything from.</summary>
    public Func<FieldGraph<string>, CancellationToken, GraphField<string>> Described(ParseResult line, FitOptions options)
    {
        if (options.Densities.Count == 0 && !IsBym2(line))
        {
            throw new UsageException(
                "There is no model. Give --model or --data, or describe one, such as: --density car --set theta=0.9");
        }
        if (line.Has(noise) && options.NoiseVariance is null)
            throw new UsageException("--noise fit needs --data. Give a variance, or none.");
        var component = AsUsage<FieldComponent>("--set", () => IsBym2(line)
            ? Bym2(options.FixedParameters)
            : new SpectralComponent(options.Densities[0].Create(options.FixedParameters))
            {
                Operator = options.Operator ?? GraphOperator.Symmetric,
                Weighting = options.Weighting,
                EqualVariance = options.EqualVariance ?? false,
            });
        return (graph, cancellation) =>
            GraphField.Create(graph, [component], null, options.NoiseVariance ?? 0, options.Engine, cancellation);
    }

    private static Bym2Component Bym2(IReadOnlyDictionary<string, double> values) =>
        values.Count == 2 && values.TryGetValue("sigma", out double sigma) && values.TryGetValue("rho", out double rho)
            ? new(sigma, rho)
            : throw new GraphFieldsException("without --data, bym2 needs sigma and rho, and nothing else.");

    private static T AsUsage<T>(string flag, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is FormatException or GraphFieldsException)
        {
            throw new UsageException($"{flag}: {failure.Message}");
        }
    }

    private static int HighestCoefficient(IEnumerable<string> names, char letter) =>
        names.Select(
            name => name.Split('.')[^1] is [var first, .. var rest] && first == letter && int.TryParse(rest, out int k) ? k : 0)
                .DefaultIfEmpty().Max();

    private double? NoiseVariance(ParseResult line) => line.GetValue(noise)?.Trim().ToLowerInvariant() switch
    {
        null or "fit" => null,
        "none" => 0,
        var text => Flag.Number(text) is >= 0 and var variance
            ? variance
            : throw new UsageException($"--noise takes fit, none or a variance of at least 0, not \"{text}\"."),
    };

    private Dictionary<string, double> FixedValues(ParseResult line)
    {
        Dictionary<string, double> values = [];
        foreach (string text in line.GetValue(set) ?? [])
        {
            if (text.ToLowerInvariant().Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var number]
                || Flag.Number(number) is not double value)
                throw new UsageException($"--set takes NAME=VALUE with a finite number, such as theta=0.5, not \"{text}\".");
            if (name == "noise")
                throw new UsageException($"The noise has a flag of its own. Write --noise {number}.");
            if (!values.TryAdd(name.StartsWith("1.", StringComparison.Ordinal) ? name[2..] : name, value))
                throw new UsageException($"--set gives {name} twice.");
        }

        return values;
    }

    private DensityFamily[] Densities(ParseResult line, IReadOnlyCollection<string> fixedNames)
    {
        string? text = line.GetValue(density);
        string[] formulas = text?.ToLowerInvariant().Split(['+', '*'], StringSplitOptions.TrimEntries) ?? [];
        bool hasAr = formulas.Any(name => name is "ar" or "arma"), hasMa = formulas.Any(name => name is "ma" or "arma");
        if (line.Has(order) && !hasAr && !hasMa)
            throw new UsageException("--order goes with --density ar, ma or arma.");
        if (text is null || IsBym2(line))
            return [];

        DensityFamily[] families = AsUsage(
            "--density", () =>
                Orders(line, hasAr, hasMa, fixedNames).Select(pair => DensityFamily.Parse(text, pair.Ar, pair.Ma)).ToArray());
        var ofFamilies = Family.BuiltIn.OfType<LatentFamily>().SelectMany(family => family.Parameters)
            .Select(range => range.Name);
        return fixedNames.Except(families[0].ParameterNames).Except(ofFamilies).FirstOrDefault() is { } unknown
            ? throw new UsageException(
                $"--set: {families[0]} has no parameter \"{unknown}\". It has: {string.Join(", ", families[0].ParameterNames)}.")
            : families;
    }

    // Left out, the degrees are those of the coefficients that are fixed, or else the fit chooses among a few.
    private (int Ar, int Ma)[] Orders(ParseResult line, bool hasAr, bool hasMa, IReadOnlyCollection<string> fixedNames)
    {
        if (line.GetValue(order) is { } text)
        {
            int[] degrees = [.. text.Split(',').Select(part => int.TryParse(part, out int degree) ? degree : -1)];
            return degrees.Length == (hasAr && hasMa ? 2 : 1) && degrees.All(degree => degree >= 0)
                ? [(degrees[0], degrees[^1])]
                : throw new UsageException(
                    $"--order takes {(hasAr && hasMa ? "two whole numbers here, such as 2,1" : "one whole number here")}, "
                    + $"not \"{text}\".");
        }

        var (ar, ma) = (HighestCoefficient(fixedNames, 'a'), HighestCoefficient(fixedNames, 'b'));
        if (ar + ma > 0 || !(hasAr || hasMa))
            return [(Math.Max(ar, 1), Math.Max(ma, 1))];
        return hasAr && hasMa ? [(1, 1), (2, 1), (1, 2)] : [(1, 1), (2, 2), (3, 3)];
    }
}
