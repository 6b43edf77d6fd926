using System.Runtime.Loader;
using GraphFields.IO;
using static GraphFields.Tests.IO.Workbooks;

namespace GraphFields.Tests.IO;

public class WorkbookTests : SeriesFolder
{
    private const string Speeds = "node|value\na|1.5\nc|3";

    [Theory]
    [InlineData(Speeds, null)]
    [InlineData("a|1.5\nc|3", null)]
    [InlineData("\n\n||node|value\n||a|1.5\n\n||c|3", null)]
    [InlineData("Mean speeds, 2024\n\n|place|mph\n|a|1.5\n|c|3", "row 3: the table starts here")]
    [InlineData("|Mean speeds\nplace|mph\na|1.5\nc|3", "row 2: the table starts here")]
    [InlineData("Source|PeMS\n\n||node|mph\n||a|1.5\n||c|3", "row 3: the table starts here")]
    [InlineData("|mph\na|1.5\nc|3", null)]
    [InlineData("node|value\na|=1.5\nb|#DIV/0!\nb|#N/A\nb|=\nc|=3", null)]
    [InlineData("NODE |Value|note\n a|'1,5|say \"so\", twice\nc|3@6", null)]
    [InlineData("node|value\na|1.5\nc|3\nTotal|=4.5", "row 4: this row repeats the header or sums up")]
    public void ASheetGivesWhatItsCsvWould(string cells, string? warning)
    {
        var data = Read(Xlsx(cells));

        Assert.Equal("a1.5 c3", Show(data));
        AssertWarning(warning, data.Warnings);
    }

    [Theory]
    [InlineData("45382.3333333@1|45382.3368055@1", "2024-03-31 08:00", "2024-03-31 08:10")]
    [InlineData("45381.99999999@1|45382.5@1", "2024-03-31 00:00", "2024-04-01 00:00")]
    [InlineData("45292@2|45293@2", "2024-01-01", "2024-01-03")]
    [InlineData("0@3|0.25@3", "00:00", "12:00")]
    [InlineData("0.5@4|0.53125@4", "12:00:00", "13:30:00")]
    public void DatesAndTimesMakeASeries(string times, string first, string next)
    {
        string[] cells = times.Split('|');

        var series = Read(Xlsx($"when|a|c\n{cells[0]}|1|2\n{cells[1]}|3")).InTime(out _)!;

        Assert.Equal(("a1 c2|a3", first, next), (Show(series), series.TimeAt(0), series.TimeAt(2)));
        Assert.Empty(series.Warnings);
    }

    [Fact]
    public void AMergedTimeBelongsToEachOfItsRows() => Assert.Equal(
        "a1 c3|a2", Show(Read(Xlsx(("S", Sheet("time|node|value\nMon|a|1\n|c|3\nTue|a|2", merged: "A2:A3"))))));

    [Fact]
    public void NumbersAreIdsAsTheSheetShowsThem()
    {
        var file = GraphFile.Read(Save("roads.xlsx", Xlsx("from|to|length\n400001|1E+15|1.234\n1E+15|42@5|2\n'00042|-7|3")));

        Assert.Equal(["400001", "1000000000000000", "00042", "-7"], file.Graph.Vertices);
        Assert.Equal(["length"], file.Graph.EdgeColumns);
    }

    [Fact]
    public void TheDecimalMarkOfTextLeavesNumbersAlone() =>
        Assert.Equal(
            "a1.234 c1234", Show(Read(Xlsx("node|value\na|1.234\nc|'1.234"), new() { DecimalMark = DecimalMark.Comma })));

    [Fact]
    public void TheOnlyVisibleTableNeedsNoName()
    {
        var data = Read(Xlsx(
            ("Notes", Sheet("Counted by\nthe city")), ("Blank", Sheet("")), (".Old", Sheet("a|9\nc|9")), ("May", Sheet(Speeds))));

        Assert.Equal("a1.5 c3", Show(data));
        AssertWarning("the sheet \"May\" was read. These have no table: Notes.", data.Warnings);
    }

    [Fact]
    public void OneOfSeveralTablesMustBeNamed()
    {
        string path = Save("book.xlsx", Xlsx(("Roads", Sheet("from|to\na|c")), ("May 2024", Sheet(Speeds))));
        var graph = GraphFile.Read(path + "#roads");
        string Refusal(string? sheet) =>
            Assert.Throws<GraphFieldsException>(() => DataFile.Read(path, graph, new() { Sheet = sheet })).Message;

        Assert.Equal("a1.5 c3", Show(DataFile.Read(path, graph, new() { Sheet = "may 2024" })));
        Assert.Equal("a1.5 c3", Show(DataFile.Read(path + "#May 2024", graph)));
        Assert.Matches("Roads, May 2024.*\"book.xlsx#Roads\".*--sheet", Refusal(null));
        Assert.EndsWith("there is no sheet \"June\". The sheets are: Roads, May 2024.", Refusal("June"));
    }

    [Fact]
    public void TheContentDecidesWhatIsAWorkbook()
    {
        var graph = GraphFile.Read(Save("roads.xls", "from\tto\na\tc\n"));

        Assert.Equal("a1.5 c3", Show(DataFile.Read(Save("download", Xlsx(Speeds)), graph)));
        Assert.Equal("a1.5 c3", Show(DataFile.Read(Save("old.xls", Xls(["node", "value"], ["a", 1.5], ["c", 3.0])), graph)));
    }

    [Fact]
    public void AFilledSheetIsWrittenAsCsv()
    {
        using var output = new StringWriter();

        Read(Xlsx("Speeds\n|day|a|c\n|45292@2|1\n|45293@2|#N/A|4")).WriteFilled(output, (_, _) => 9);

        Assert.Equal("day,a,c\n2024-01-01,1,9\n2024-01-02,9,4\n", output.ToString());
    }

    [Fact]
    public void BadWorkbooksAreRefusedWithTheCause()
    {
        string Refusal(byte[] bytes) => Assert.Throws<GraphFieldsException>(() => Read(bytes)).Message;
        byte[] whole = Xlsx(Speeds), changed = [.. whole];
        changed[changed.AsSpan().IndexOf("<v>1.5"u8) + 3] = (byte)'7';

        Assert.Contains("row 5: \"fast\" in column \"value\"", Refusal(Xlsx("\nnode|value\na|1\n\nb|fast")));
        Assert.Contains("no visible sheet", Refusal(Xlsx("")));
        Assert.Contains("damaged, cut short", Refusal(whole[..^30]));
        Assert.Contains("damaged, cut short", Refusal(changed));
        Assert.Contains(
            "damaged", Refusal(Xlsx(("S", "<!DOCTYPE worksheet [<!ENTITY e \"a\">]>" + Sheet(Speeds).Replace(">a<", ">&e;<")))));
        Assert.Contains(
            "Delete any stray cells",
                Refusal(Xlsx(("S", Sheet(Speeds).Replace("r=\"3\"", "r=\"1048576\"").Replace("B3", "XFD1048576")))));
    }

    [Fact]
    public void TheWorkbookParserIsNotLoadedForText()
    {
        var context = new Recorder();
        var read = context.LoadFromAssemblyPath(typeof(GraphFile).Assembly.Location).GetType(typeof(GraphFile).FullName!)!
            .GetMethods().First(method => method.Name == nameof(GraphFile.Read));
        void ReadGraph(string path) => read.Invoke(null, [path, .. read.GetParameters().Skip(1).Select(_ => (object?)null)]);

        ReadGraph(Save("roads.csv", "from,to\na,b\n"));
        Assert.DoesNotContain("ExcelDataReader", context.Names);
        ReadGraph(Save("roads.xlsx", Xlsx("from|to\na|b")));
        Assert.Contains("ExcelDataReader", context.Names);
    }

    private DataFile Read(byte[] workbook, DataOptions? options = null) =>
        DataFile.Read(Save("data.xlsx", workbook), GraphFile.Read(Save("roads.csv", "from,to\na,b\nb,c\n")), options);

    private sealed class Recorder : AssemblyLoadContext
    {
        public List<string?> Names { get; } = [];

        protected override System.Reflection.Assembly? Load(System.Reflection.AssemblyName assemblyName)
        {
            Names.Add(assemblyName.Name);
            return null;
        }
    }
}
