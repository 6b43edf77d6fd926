using System.CommandLine;
using GraphFields.IO;

namespace GraphFields.Cli;

/// <summary>The flags that name the graph and the readings, and say how to read them.</summary>
internal sealed class InputFlags(Command command, bool needsData)
{
    private readonly Option<string> graph = command.Text(
        "--graph", "G", "An edge list, matrix, GAL or TNTP file; or lattice:RxC, torus:RxC, path:N, rhombus:N.",
        required: true);

    private readonly Option<string> data = command.Text(
        "--data", "D", "Readings: node,value or time,node,value, or a column for each node.", required: needsData);

    private readonly Option<string> value = command.Text(
        "--value", "COLUMN", "The column of readings, where the table has several.");
    private readonly Option<string> nodeColumn = command.Text(
        "--node-column", "COLUMN", "The column of node ids, where it is not recognised.");
    private readonly Option<string[]> timeColumns = command.Repeated(
        "--time-column", "A,B", "The column or columns of the time, where they are not recognised; or none.");
    private readonly Option<string[]> covariates = command.Repeated(
        "--covariates", "A,B", "Columns that the mean depends on linearly.");
    private readonly Option<string[]> missing = command.Repeated(
        "--missing", "CODE", "A value that marks a gap, besides empty, NA, NaN and null.");
    private readonly Option<bool> ignoreUnknown = command.Switch(
        "--ignore-unknown", "Drop the readings of ids that the graph lacks.");

    public bool HasData(ParseResult line) => line.Has(data);

    public IEnumerable<string> Paths(ParseResult line) => new[] { line.GetValue(graph), line.GetValue(data) }.OfType<string>();

    /// <summary>The flag, if it is given, that describes a model of one row.</summary>
    public string? RowFlag(ParseResult line) => line.Has(covariates) ? covariates.Name : null;

    /// <summary>Reads the files. The caller reports the data's warnings, which depend on whether it is a series.</summary>
    public Inputs Read(ParseResult line, Session session, string? weightColumn = null, ModelFile? model = null)
    {
        Option[] dataFlags = [value, nodeColumn, timeColumns, covariates, missing, ignoreUnknown];
        if (!HasData(line) && Array.Find(dataFlags, line.Has) is { } idle)
            throw new UsageException($"{idle.Name} says how to read --data, which is not given.");
        if (model is not null && line.Items(covariates).Except(model.CovariateNames).FirstOrDefault() is { } unused)
        {
            throw new UsageException(
                $"The saved model has no covariate \"{unused}\". Leave out --covariates, or fit again with it.");
        }

        session.Status("Reading the graph");
        var graphFile = GraphFile.Read(line.GetValue(graph)!, weightColumn, session.Cancellation);
        session.Warn(graphFile.Warnings);
        if (line.GetValue(data) is not { } path)
            return new(graphFile, null);

        session.Status("Reading the data");
        var options = new DataOptions
        {
            ValueColumn = line.GetValue(value),
            NodeColumn = line.GetValue(nodeColumn),
            TimeColumns = line.Has(timeColumns) ? [.. line.Items(timeColumns).Where(name => name != "none")] : null,
            Covariates = line.Items(covariates),
            OptionalCovariates = model?.CovariateNames ?? [],
            MissingCodes = line.Items(missing),
            IgnoreUnknown = line.GetValue(ignoreUnknown),
        };
        return new(graphFile, DataFile.Read(path, graphFile, options, session.Cancellation));
    }
}

/// <summary>What a command has read.</summary>
internal sealed record Inputs(GraphFile GraphFile, DataFile? Data)
{
    public FieldGraph<string> Graph => Data?.Graph ?? GraphFile.Graph;
}
