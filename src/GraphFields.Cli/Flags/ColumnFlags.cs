using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>The flags that add columns to a table of estimates.</summary>
internal sealed class ColumnFlags(Command command)
{
    private readonly Option<string[]> quantiles = command.Repeated(
        "--quantiles", "P,Q", "Add a column for each of these quantiles, such as q0.85 for 0.85.");

    private readonly Option<string> below = command.Text("--below", "V", "Add p_below, the chance of a reading under V.");

    /// <summary>The first of these flags that is given.</summary>
    public string? Given(ParseResult line) => Array.Find<Option>([quantiles, below], line.Has)?.Name;

    public EstimateColumns Columns(ParseResult line)
    {
        var columns = EstimateColumns.Standard;
        foreach (string text in line.Items(quantiles).DefaultIfEmpty("").Where(_ => line.Has(quantiles)))
        {
            columns = Flag.Number(text) is > 0 and < 1 and double probability
                ? columns.WithQuantile(probability)
                : throw new UsageException($"--quantiles takes probabilities between 0 and 1, such as 0.5,0.85, not \"{text}\".");
        }

        return line.GetValue(below) is not { } value ? columns
            : Flag.Number(value) is double limit ? columns.WithChanceBelow(limit)
            : throw new UsageException($"--below takes a number, not \"{value}\".");
    }

    /// <summary>Refuses these flags beside one that writes only the means.</summary>
    public void RefuseWith(ParseResult line, Option<bool> meansOnly)
    {
        if (line.GetValue(meansOnly) && Given(line) is { } flag)
        {
            throw new UsageException(
                $"{meansOnly.Name} writes only the means, and {flag} adds columns. Leave out one of the two.");
        }
    }
}
