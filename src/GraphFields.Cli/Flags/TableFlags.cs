using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>The flags that say how the table of readings is read.</summary>
internal sealed class TableFlags(Command command)
{
    private readonly Option<string> value = command.Text(
        "--value", "COLUMN", "The column of readings, where the table has several.");
    private readonly Option<string> nodeColumn = command.Text(
        "--node-column", "COLUMN", "The column of node ids, where it is not recognised.");
    private readonly Option<string[]> timeColumns = command.Repeated(
        "--time-column", "A,B", "The column or columns of the time, where they are not recognised; or none.");
    private readonly Option<string[]> covariates = command.Repeated(
        "--covariates", "A,B",
        "Columns of the readings, or attributes of the roads, that the mean depends on. Text is a category.");
    private readonly Option<string[]> categories = command.Repeated(
        "--categories", "A,B", "Those of the covariates that are categories, though they look like numbers or names.");
    private readonly Option<string> exposure = command.Text(
        "--exposure", "COLUMN", "Each count's expected size, such as a population or a road's traffic.");
    private readonly Option<string> trials = command.Text(
        "--trials", "COLUMN", "The number of trials among which each reading counts the successes; 1 if left out.");
    private readonly Option<string> noiseSd = command.Text(
        "--noise-sd", "COLUMN", "The standard deviation of each reading's own known error.");
    private readonly Option<string[]> missing = command.Repeated(
        "--missing", "CODE", "A value that marks a gap, besides empty, NA, NaN and null.");
    private readonly Option<bool> ignoreUnknown = command.Switch(
        "--ignore-unknown", "Drop the readings of ids that the graph lacks.");
    private readonly Option<string> sheet = command.Text(
        "--sheet", "NAME", "The sheet of readings, where a workbook has several tables.");
    private readonly Option<string> shape = command.Text(
        "--shape", "snapshot|wide|long", "The table's shape, where ids cannot be told from readings.");
    private readonly Option<string> decimalMark = command.Text(
        "--decimal", "point|comma", "The decimal mark, where numbers such as 1,234 do not show it.");
    private readonly Option<string> dateOrder = command.Text(
        "--date-order", "dmy|mdy|ymd", "The order of day, month and year, where dates such as 01/02/24 do not show it.");

    /// <summary>The flag, if it is given, that describes a model of one row.</summary>
    public string? RowFlag(ParseResult line) => line.Has(covariates) ? covariates.Name : null;

    /// <summary>The flag, if one is given, that names a column of exposures, trials or known errors.</summary>
    public string? SizeFlag(ParseResult line) => Array.Find([exposure, trials, noiseSd], line.Has)?.Name;

    public DataOptions Options(ParseResult line, bool hasData, ModelFile? model)
    {
        Option[] flags =
        [
            value, nodeColumn, timeColumns, covariates, categories, exposure, trials, noiseSd, missing, ignoreUnknown, sheet,
            shape, decimalMark, dateOrder,
        ];
        if (!hasData && Array.Find(flags, line.Has) is { } idle)
            throw new UsageException($"{idle.Name} says how to read --data, which is not given.");
        if (model is not null && line.Items(covariates).Except(model.CovariateNames).FirstOrDefault() is { } unused)
        {
            throw new UsageException(
                $"The saved model has no covariate \"{unused}\". Leave out --covariates, or fit again with it.");
        }

        if (Array.FindAll([exposure, trials, noiseSd], line.Has) is [var one, var other, ..])
            throw new UsageException($"{one.Name} and {other.Name} are for different families. Leave out one of the two.");
        string[] known = [.. line.Items(covariates), .. model?.CovariateNames ?? []];
        if (line.Items(categories).Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } stranger)
            throw new UsageException($"--categories names \"{stranger}\", which is no covariate. Add it to --covariates.");

        return new()
        {
            ValueColumn = line.GetValue(value),
            NodeColumn = line.GetValue(nodeColumn),
            TimeColumns = line.Has(timeColumns) ? [.. line.Items(timeColumns).Where(name => name != "none")] : null,
            Covariates = line.Items(covariates),
            Categories = [.. line.Items(categories).Union(model?.CategoryNames ?? [])],
            ExposureColumn = line.GetValue(exposure),
            TrialsColumn = line.GetValue(trials),
            KnownErrorColumn = line.GetValue(noiseSd),
            OptionalCovariates = model?.CovariateNames ?? [],
            MissingCodes = line.Items(missing),
            IgnoreUnknown = line.GetValue(ignoreUnknown),
            Sheet = line.GetValue(sheet),
            Shape = line.Choice(shape) is { } name ? Enum.Parse<TableShape>(name, ignoreCase: true) : null,
            DecimalMark = Enum.Parse<DecimalMark>(line.Choice(decimalMark) ?? "automatic", ignoreCase: true),
            DateOrder = line.Choice(dateOrder) switch
            {
                "dmy" => DateOrder.DayFirst,
                "mdy" => DateOrder.MonthFirst,
                "ymd" => DateOrder.YearFirst,
                _ => null,
            },
        };
    }
}
