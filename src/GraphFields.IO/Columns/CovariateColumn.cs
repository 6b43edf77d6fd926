using static System.FormattableString;

namespace GraphFields.IO;

/// <summary>Collects a covariate's cells, and once it has seen them all, takes it for a number or a category.</summary>
internal sealed class CovariateColumn
{
    /// <summary>Text with more levels than this is more likely names, or numbers with a unit, than a classification.</summary>
    private const int ManyLevels = 50;

    private static readonly char[] Signs = [.. "()-<>%$€£ "];

    private readonly string name;
    private readonly CellSource source;
    private readonly bool isCategory;
    private readonly double[] numbers;
    private readonly IdList words = new();
    private readonly Lazy<string?[]> wordAt;
    private readonly List<string> strayWords = [];
    private int strayCount;
    private long firstStrayLine;

    // Which of these matters is known only at the end.
    private GraphFieldsException? faultAsNumber, faultAsCategory;

    public CovariateColumn(string name, CellSource source, DataOptions options)
    {
        int vertexCount = source.Vertices.Count;
        (this.name, this.source, wordAt) = (name, source, new(() => new string?[vertexCount]));
        isCategory = options.Categories.Contains(name, StringComparer.OrdinalIgnoreCase);
        numbers = new double[vertexCount];
        Array.Fill(numbers, double.NaN);
    }

    public void Add(int vertex, ReadOnlySpan<char> cell, long line)
    {
        var kind = source.Numbers.Read(cell, out double value);

        // "None" is no number, but it is an ordinary level, as in a column of cycle lanes.
        bool isGap = kind == CellKind.Gap && !cell.Equals("none", StringComparison.OrdinalIgnoreCase);
        if (isGap || source.Missing.MarkBeside(cell, value))
            return;
        if (Math.Abs(value) <= ReadingsBuilder.MaxMagnitude)
            AddNumber(vertex, value, line);
        else
            AddWord(vertex, cell, kind, line);
    }

    /// <summary>Some covariates and this one.</summary>
    public Covariates AddTo(Covariates others) =>
        isCategory || IsMostlyText() ? others.WithCategory(name, Levels()) : others.With(name, Numbers());

    private void AddNumber(int vertex, double value, long line)
    {
        if (!double.IsNaN(numbers[vertex]) && numbers[vertex] != value)
            throw Conflict(vertex, Invariant($"{value}"), Invariant($"{numbers[vertex]}"), line);
        if (wordAt.IsValueCreated && wordAt.Value[vertex] is { } earlier)
            faultAsCategory ??= Conflict(vertex, Invariant($"{value}"), earlier, line);
        numbers[vertex] = value;
    }

    private void AddWord(int vertex, ReadOnlySpan<char> cell, CellKind kind, long line)
    {
        int knownCount = words.Count, place = words.Add(cell);
        string word = words.Ids[place];
        string? earlier = LevelAt(vertex);
        if (word == earlier)
            return;
        if (earlier is not null)
            faultAsCategory ??= Conflict(vertex, word, earlier, line);
        wordAt.Value[vertex] = word;

        // Cells such as (1.5), 1.5- and <2 are no strays. As gaps they would take out all the values at one end.
        if (kind is CellKind.Number or CellKind.Ambiguous || source.Numbers.IsNumber(word.Trim(Signs)))
        {
            faultAsNumber ??= source.BadNumber(cell, kind, name, line, " If the column is a category, name it in --categories.");
            return;
        }

        if (kind == CellKind.Gap)
            return;
        if (strayCount++ == 0)
            firstStrayLine = line;
        if (place == knownCount)
            strayWords.Add(word);
    }

    /// <summary>Lanes stay a number though most cells say "unknown", so the distinct cells count too.</summary>
    private bool IsMostlyText()
    {
        var known = numbers.Where(value => !double.IsNaN(value));
        return strayCount > 0 && strayCount >= known.Count() && strayWords.Count >= known.Distinct().Count();
    }

    /// <summary>A level that is a number has one spelling, so that 2 and 2.0 are the same.</summary>
    private string? LevelAt(int vertex) =>
        (wordAt.IsValueCreated ? wordAt.Value[vertex] : null)
        ?? (double.IsNaN(numbers[vertex]) ? null : Invariant($"{numbers[vertex]}"));

    private double[] Numbers()
    {
        if (faultAsNumber is not null)
            throw faultAsNumber;
        if (strayCount > 0)
        {
            source.File.Warn(
                firstStrayLine,
                $"the covariate {InputFile.Quote(name)} was read as numbers, with a gap where it has text "
                + Invariant($"({ColumnNames.List(strayWords)}): here{(strayCount > 1 ? $" and in {strayCount - 1} more" : "")}. ")
                + "Correct the text, or pass it to --missing. If the column is a category, name it in --categories.");
        }

        return numbers;
    }

    private string?[] Levels()
    {
        if (faultAsCategory is not null)
            throw faultAsCategory;
        string?[] labels = [.. Enumerable.Range(0, numbers.Length).Select(LevelAt)];
        string[] levels = [.. labels.OfType<string>().Distinct()];
        if (!isCategory && levels.Length > ManyLevels)
        {
            throw source.File.Error(
                Invariant($"the covariate {InputFile.Quote(name)} is text with {levels.Length} different values, ")
                + $"such as {InputFile.Quote(levels[0])}. If they are numbers, write them without units or signs. "
                + "If it is a category with that many levels, name it in --categories.");
        }

        var spellings = levels.GroupBy(level => level.TrimEnd('.'), StringComparer.OrdinalIgnoreCase);
        if (spellings.FirstOrDefault(alike => alike.Count() > 1) is { } twins)
        {
            source.File.Warn(
                $"the covariate {InputFile.Quote(name)} has levels that are spelled almost alike ({ColumnNames.List(twins)}). "
                + "If they are one level, spell them the same.");
        }

        return labels;
    }

    private GraphFieldsException Conflict(int vertex, string here, string above, long line) => source.File.Error(
        line,
        $"a covariate has one value for each {source.Vertices.Noun}, "
        + $"but {name} at {source.Vertices.NameOf(vertex)} is {here} here and {above} above.");
}
