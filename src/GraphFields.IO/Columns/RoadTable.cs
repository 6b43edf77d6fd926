namespace GraphFields.IO;

/// <summary>The attributes in a network's own file, which serve as covariates or sizes once its roads are the vertices.</summary>
/// <param name="File">Names the file, and its rows as <see cref="RoadOrigin.Row"/> numbers them.</param>
/// <param name="Numbers">How it spells numbers.</param>
/// <param name="Names">The attributes.</param>
/// <param name="Read">For one of those, a row's cell.</param>
internal sealed record RoadTable(
    InputFile File, NumberReader Numbers, string[] Names, Func<string, CancellationToken, Func<int, string>> Read)
{
    /// <summary>The attributes of features, which are numbered from 1.</summary>
    /// <param name="file">Their file.</param>
    /// <param name="noun">What it calls one.</param>
    /// <param name="features">For each, the attributes that it has.</param>
    public static RoadTable Of(InputFile file, string noun, IReadOnlyList<IReadOnlyDictionary<string, string>> features) => new(
        file.ForMessages(noun), new(',', []), [.. features.SelectMany(feature => feature.Keys).Distinct()],
        (name, _) => row => features[row - 1].GetValueOrDefault(name, "").Trim());

    /// <summary>The columns of an edge list, by line. Few runs want any, so the file is opened again for them.</summary>
    public static RoadTable Of(TextTable table)
    {
        var file = table.File.ForMessages();
        var kept = table.File.IsPipe ? table : null;
        Func<int, string> Read(string name, CancellationToken cancellation)
        {
            var again = kept ?? new TextTable(new InputFile(file.Name), cancellation);
            int column = again.Column(name);
            Dictionary<long, string> cells = [];
            using var rows = again.Open(skipFirstRow: true, cancellation);
            while (again.Next(rows))
                cells[rows.Line] = rows[column].ToString();
            return line => cells.GetValueOrDefault(line) ?? throw file.Error("the file has changed since it was read.");
        }

        return new(file, table.Numbers, table.FirstRow, Read);
    }

    public bool Has(string name) => ColumnNames.Find(Names, name) >= 0;

    /// <summary>An attribute of some roads, with the row that each cell is in.</summary>
    public IEnumerable<(string Cell, int Row)> Cells(string name, IEnumerable<Road> roads, CancellationToken cancellation)
    {
        var cellAt = Read(Names[ColumnNames.Find(Names, name)], cancellation);
        return roads.Select(road => (cellAt(road.Origin.Row), road.Origin.Row));
    }
}
