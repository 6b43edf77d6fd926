namespace GraphFields.IO;

/// <summary>How a table holds its readings.</summary>
public enum TableShape
{
    /// <summary>A row for each node, at one time: <c>node,value</c>.</summary>
    Snapshot,

    /// <summary>A row for each time, and a column for each node, with its id on top.</summary>
    Wide,

    /// <summary>A row for each reading: <c>time,node,value</c>.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "Statisticians call it so.")]
    Long,
}
