namespace GraphFields.IO;

/// <summary>Opens a file of readings as a table, whatever it is stored as.</summary>
internal static class DataTables
{
    public static TextTable Open(InputFile file, DataOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(options);
        if (TntpFlows.Recognises(file))
            file = TntpFlows.ToText(file, cancellation);
        else
            OtherFormats.Refuse(file, "Readings are a table: node,value or time,node,value, or a column for each node.");
        return new(file, options.Sheet, options.DecimalMark, cancellation);
    }
}
