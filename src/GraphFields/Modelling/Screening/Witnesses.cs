namespace GraphFields;

/// <summary>A reading beyond a break.</summary>
/// <param name="Place">Its place on the sheet.</param>
/// <param name="Excess">How far it is beyond the last ordinary value.</param>
/// <param name="IsAbsurd">Whether that is too far for a neighbour to bear it out.</param>
internal readonly record struct Suspect(int Place, double Excess, bool IsAbsurd);

/// <summary>
/// Clears the suspects that their covariates or their neighbours bear out, as those of a motorway's sensors do.
/// </summary>
internal sealed class Witnesses(ScreenSheet sheet, Covariates covariates)
{
    /// <summary>A sensor's neighbours are those first met on the way out from it, within these limits on the search.</summary>
    private const int NearbySensors = 4, MostVisited = 2000;

    /// <summary>Two suspects agree if neither's excess is more than this many times the other's.</summary>
    private const double Agreement = 3;

    /// <summary>The suspects that nothing bears out.</summary>
    /// <param name="suspects">All that lie beyond one break.</param>
    /// <param name="tail">The values that have it.</param>
    /// <param name="acrossRows">Whether each suspect stands for its sensor, so that its row does not matter.</param>
    public List<Suspect> Unsupported(List<Suspect> suspects, Tail tail, bool acrossRows = false)
    {
        if (suspects.Count == 0)
            return suspects;
        var byVertex = suspects.ToLookup(suspect => sheet.VertexOf(suspect.Place));
        var cleared = Explained([.. byVertex.Select(own => own.Key)]);

        // A field that has both signs may vary many times more at a vertex that no neighbour holds in place.
        if (!tail.IsLogarithmic)
        {
            cleared.UnionWith(byVertex.Where(own => sheet.Graph.Degree(own.Key) == 0 && !own.Any(suspect => suspect.IsAbsurd))
                .Select(own => own.Key));
        }

        var agreed = Agreed(byVertex, tail.IsCoarse, acrossRows);

        // Among many wild readings a few are neighbours by chance, so agreement counts only where it is the rule.
        if (2 * agreed.Count > byVertex.Count(own => own.Any(suspect => !suspect.IsAbsurd)))
        {
            double furthest = agreed.Max(vertex => byVertex[vertex].Where(own => !own.IsAbsurd).Max(own => own.Excess));
            suspects = suspects.FindAll(suspect => suspect.Excess > furthest);
        }

        return suspects.FindAll(suspect => !cleared.Contains(sheet.VertexOf(suspect.Place)));
    }

    /// <summary>The vertices with a suspect that a neighbour's agrees with. One number copied about is no agreement.</summary>
    private List<int> Agreed(ILookup<int, Suspect> byVertex, bool isCoarse, bool acrossRows)
    {
        Dictionary<(int Row, int Vertex), Suspect> cells = [];
        int RowOf(Suspect suspect) => acrossRows ? 0 : sheet.RowOf(suspect.Place);
        foreach (var suspect in byVertex.SelectMany(own => own).Where(suspect => !suspect.IsAbsurd))
            cells[(RowOf(suspect), sheet.VertexOf(suspect.Place))] = suspect;

        bool Agree(Suspect one, Suspect other) =>
            Math.Max(one.Excess, other.Excess) <= Agreement * Math.Min(one.Excess, other.Excess)
            && (one.Excess != other.Excess || isCoarse || sheet.Values[one.Place] == 0);
        bool IsAgreed(IGrouping<int, Suspect> own) => Nearby(own.Key).Any(vertex => own.Any(suspect =>
            !suspect.IsAbsurd && cells.TryGetValue((RowOf(suspect), vertex), out var other) && Agree(suspect, other)));
        return cells.Count < 2 ? [] : [.. byVertex.Where(IsAgreed).Select(own => own.Key)];
    }

    private List<int> Nearby(int vertex)
    {
        List<int> passed = [vertex], met = [];
        HashSet<int> seen = [vertex];
        for (int next = 0; next < passed.Count && met.Count < NearbySensors && seen.Count < MostVisited; next++)
        {
            foreach (int neighbour in sheet.Graph.Pattern.Row(passed[next]))
            {
                if (seen.Add(neighbour))
                    (sheet.PlacesOf(neighbour).IsEmpty ? passed : met).Add(neighbour);
            }
        }

        return met;
    }

    /// <summary>The vertices that a covariate sets apart from nearly all the sensors that are not under suspicion.</summary>
    private HashSet<int> Explained(HashSet<int> suspected)
    {
        HashSet<int> explained = [];
        foreach (string name in covariates.Names)
        {
            double[] values = covariates.Values(name).ToArray();
            double[] ordinary =
                [.. sheet.Sensors.Except(suspected).Select(vertex => values[vertex]).Where(double.IsFinite).Order()];
            var alike = ordinary.CountBy(value => value).ToDictionary();
            bool isCategory = covariates.Levels(name) is not null;
            foreach (var group in suspected.Where(vertex => double.IsFinite(values[vertex])).GroupBy(vertex => values[vertex]))
            {
                bool isAtEnd = ordinary.Length == 0 || group.Key <= ordinary[0] || group.Key >= ordinary[^1];
                if ((isCategory || isAtEnd) && alike.GetValueOrDefault(group.Key) <= group.Count())
                    explained.UnionWith(group);
            }
        }

        return explained;
    }
}
