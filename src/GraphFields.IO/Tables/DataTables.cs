namespace GraphFields.IO;

/// <summary>Opens a file of readings as a table, whatever it is stored as.</summary>
internal static class DataTables
{
    public static TextTable Open(InputFile file, DataOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(options);
        OtherFormats.Refuse(file, "Give the readings as a CSV table: node,value or time,node,value, or a column for each node.");
        return new(file, cancellation);
    }
}
