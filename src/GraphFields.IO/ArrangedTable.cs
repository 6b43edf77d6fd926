namespace GraphFields.IO;

/// <summary>How much some work needs the rows of a table to be a series. A temporal model always needs it.</summary>
public enum TimeUse
{
    /// <summary>It takes any series, unless the options describe the field of one row or ask for independent rows.</summary>
    IfSeries,

    /// <summary>It takes the file's own rows, unless the options ask for a temporal model.</summary>
    IfAsked,

    /// <summary>It takes any series whatever the options, and other tables as independent rows.</summary>
    Preferred,

    /// <summary>It is a forecast, and refuses a table that is not a series.</summary>
    Required,
}

/// <summary>A table's readings in the rows that a model works on: those of a regular series, or else the file's own.</summary>
public sealed class ArrangedTable
{
    private readonly DataFile own;

    private ArrangedTable(DataFile own, DataFile table, string? note = null)
    {
        (this.own, Table, Note) = (own, table, note);
        var data = Dataset.From(table.Graph, table.Readings).WithCovariates(table.Covariates).WithRowNames(table.Times);
        data = table.Times is null ? data.WithSource(table.LineOf) : data;
        data = table.WithSizes(data);
        data = table.Raster is not null && table.Graph.Topology.Grid is { Dimension: 2 } ? data.AsRaster() : data;
        Data = table.Timeline is { } timeline ? data.WithTimeline(timeline) : data;
    }

    /// <summary>The table in those rows, with their times as the file spells them.</summary>
    public DataFile Table { get; }

    /// <summary>The same readings, for a model.</summary>
    public Dataset<string> Data { get; }

    /// <summary>Why rows that could have served as a series do not, as a sentence; else null.</summary>
    public string? Note { get; }

    /// <summary>
    /// The rows in which to give a model's estimates. To independent rows times are only labels, so they get the file's own.
    /// </summary>
    public ArrangedTable For(Model<string> model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return model.Time == TimeModel.Independent && Table != own ? new(own, own) : this;
    }

    internal static ArrangedTable Of(DataFile data, ModelOptions options, TimeUse use, CancellationToken cancellation)
    {
        string? insisting = use == TimeUse.Required ? "A forecast" : options.AsksForTime ? "A temporal model" : null;
        bool isDeclined = use == TimeUse.IfAsked
            || (use == TimeUse.IfSeries && (options.Time == TimeModel.Independent || options.Field is not null));
        if (insisting is null && isDeclined)
            return new(data, data);
        if (data.InTime(out string whyNot, cancellation) is { } series)
            return new(data, series);
        if (insisting is not null)
        {
            throw new GraphFieldsException(
                $"{insisting} needs rows at a regular step in time, but {whyNot}. "
                + "Give each row a date or a time at a fixed step, or number the rows.");
        }

        return new(data, data, data.Readings.RowCount > 1 ? $"The rows are taken as independent, because {whyNot}." : null);
    }
}
