using System.CommandLine;

namespace GraphFields.Cli;

/// <summary>The flags that describe a covariance by its correlation function.</summary>
internal sealed class CorrelationFlags(Command command)
{
    private readonly Option<string> family = command.Text(
        "--correlation", "exponential|circular|spherical|matern", "A correlation function, on a lattice, a torus or --sites.");

    private readonly Option<string> range = command.Text(
        "--range", "R", "What it divides distances by: exponential is exp(-d/R).");
    private readonly Option<string> smoothness = command.Text("--smoothness", "KAPPA", "The smoothness of matern.");
    private readonly Option<string> variance = command.Text("--variance", "V", "Its variance; 1 by default.");
    private readonly Option<string> nugget = command.Text("--nugget", "V", "A variance added at each site; 0 by default.");

    private readonly Option<string> anisotropy = command.Text(
        "--anisotropy", "RATIO[,DEGREES]", "Multiply the range along a direction, measured from the x axis towards the y axis.");

    /// <summary>The covariance; null if no correlation is asked for.</summary>
    public VariogramModel? Model(ParseResult line)
    {
        if (line.Choice(family) is not { } name)
        {
            return Array.Find([range, smoothness, variance, nugget, anisotropy], line.Has) is { } stray
                ? throw new UsageException($"{stray.Name} goes with --correlation.")
                : null;
        }

        if (line.Has(smoothness) && name != "matern")
            throw new UsageException($"--smoothness goes with --correlation matern, not {name}.");
        double Required(Option<string> flag) =>
            AtLeastZero(line, flag) ?? throw new UsageException($"--correlation {name} needs {flag.Name}.");
        var (ratio, degrees) = Array.ConvertAll((line.GetValue(anisotropy) ?? "1").Split(','), Flag.Number) switch
        {
            [{ } only] => (only, 0),
            [{ } first, { } second] => (first, second),
            _ => throw new UsageException(
                $"--anisotropy takes a ratio and perhaps an angle, such as 2,45, not \"{line.GetValue(anisotropy)}\"."),
        };
        try
        {
            var correlation = name switch
            {
                "exponential" => Correlation.Exponential(Required(range)),
                "circular" => Correlation.Circular(Required(range)),
                "spherical" => Correlation.Spherical(Required(range)),
                _ => Correlation.Matern(Required(range), Required(smoothness)),
            };
            return new(
                correlation.WithAnisotropy(ratio, double.DegreesToRadians(degrees)), AtLeastZero(line, variance) ?? 1,
                AtLeastZero(line, nugget) ?? 0);
        }
        catch (GraphFieldsException failure)
        {
            throw new UsageException($"--correlation: {failure.Message}");
        }
    }

    /// <summary>A flag's number; null if it is absent.</summary>
    public static double? AtLeastZero(ParseResult line, Option<string> flag) => line.GetValue(flag) is not { } text ? null
        : Flag.Number(text) is >= 0 and var number ? number
        : throw new UsageException($"{flag.Name} takes a number of at least 0, not \"{text}\".");
}
