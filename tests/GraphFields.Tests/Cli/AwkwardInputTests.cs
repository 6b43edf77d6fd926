using System.Text.Json;
using GraphFields.Tests.IO;

namespace GraphFields.Tests.Cli;

/// <summary>The input that other tools stumble on, and the limits, through the tool.</summary>
public class AwkwardInputTests : ToolFixture
{
    private const string Car = "--density car --set theta=0.5 --set scale=3 --mean zero --equal-variance no";
    private const string Fill = $"fill --graph @g.csv --data @d.csv {Car} --operator laplacian";

    // On one edge, this has the covariance [[4, 2], [2, 4]].
    private const string Pair = $"fill --graph path:2 --data @d.csv {Car} --operator symmetric";

    [Fact]
    public void IslandsAndUnreadComponentsAreKeptAndGetThePrior()
    {
        Save("g.csv", "from,to\na,b\nc,d\ne,e\n");
        Save("d.csv", "node,value\na,10\n");

        var (_, output, error) = Run($"fill --graph @g.csv --data @d.csv {Car} --operator symmetric --noise none");

        Assert.Equal(["a,10,10,0", "b,,5,1.73205080757", "c,,0,2", "d,,0,2", "e,,0,1.73205080757"], Columns(output, 4));
        Assert.Contains("no readings in 2 of the graph's 3 components", error);
    }

    [Theory]
    [InlineData("a,b,1\na,b,2\nb,c,1", "w", "a,b,3\nb,c,1", "parallelEdges")]
    [InlineData("a,b,1\na,b,2\nb,c,1", "none", "a,b,1\nb,c,1", "parallelEdges")]
    [InlineData("a,b,1\na,b,1\nb,c,1", "1/w", "a,b,2\nb,c,1", "parallelEdges")]
    [InlineData("a,b,1\nb,a,5\nb,c,1", "w", "a,b,3\nb,c,1", "twoWayPairs")]
    [InlineData("a,b,3\nb,b,7\nb,c,1", "w", "a,b,3\nb,c,1", "selfLoops")]
    public void RepairedEdgesActAsTheCleanGraphsDo(string arcs, string weights, string clean, string counted)
    {
        string expected = Estimates($"from,to,w\n{clean}", "w");

        Assert.NotEqual(expected, Estimates("from,to,w\na,b,9\nb,c,1", "w"));
        Assert.Equal(expected, Estimates($"from,to,w\n{arcs}", weights));
        Assert.Equal(1, At(Json("inspect --graph @g.csv"), counted));
    }

    [Fact]
    public void ADiagonalOfOnesIsDroppedAndCounted()
    {
        Assert.Equal(Estimates("from,to,w\na,b,3\nb,c,1", "w"), Estimates("a,b,c\n1,3,0\n3,1,1\n0,1,1", "weight"));
        Assert.Equal(3, At(Json("inspect --graph @g.csv"), "selfLoops"));
    }

    [Fact]
    public void AZeroLengthIsRaisedToTheSmallest()
    {
        Assert.Equal(Estimates("from,to,w\na,b,2\nb,c,2\nc,d,8", "1/w"), Estimates("from,to,w\na,b,0\nb,c,2\nc,d,8", "1/w"));
        Assert.Matches("warning: .*(zero|0).*smallest", Run($"{Fill} --noise 1 --weights 1/w").Error);
    }

    [Theory]
    [InlineData("node,value\n1,10\n0,2\n")]
    [InlineData("time,1,0\n0,10,2\n")]
    public void ReadingsAreMatchedById(string table)
    {
        Save("d.csv", table);

        var estimates = Json($"{Pair} --noise none").GetProperty("estimates").EnumerateArray();

        Assert.Equal(
            [("0", 2), ("1", 10)], estimates.Select(each => (each.GetProperty("node").GetString(), At(each, "observed"))));
    }

    [Fact]
    public void ABareMatrixTakesIdsOnlyFromAsManyColumns()
    {
        Save("g.csv", "0,1,0\n1,0,1\n0,1,0\n");
        string[] Nodes(string table)
        {
            Save("d.csv", table);
            return Columns(Succeed($"{Fill} --noise 1"), 1);
        }

        Assert.Equal(["z", "y", "x"], Nodes("z,y,x\n1,2,3\n"));
        Assert.Equal(["0", "1", "2"], Nodes("node,value\n2,5\n"));
        Save("d.csv", "time,z,y\n0,1,2\n");
        Assert.Contains("its vertices are 0 to 2", Refusal($"{Fill} --noise 1"));
    }

    [Fact]
    public void AnUnknownIdIsNamedWithTheNearestOrDropped()
    {
        Save("g.csv", "from,to\n401,517\n");
        Save("d.csv", "node,value\n517,3\n4O1,2\n");

        Assert.Contains("line 3: node \"4O1\" is not in the graph. The nearest id is \"401\".", Refusal($"{Fill} --noise 1"));
        var (_, output, error) = Run($"{Fill} --noise 1 --ignore-unknown");
        Assert.Equal(["401,", "517,3"], Columns(output, 2));
        Assert.Contains("dropped 1 reading of 1 id", error);
    }

    [Fact]
    public void TwoReadingsAtOnceAreBothUsedOrAveraged()
    {
        Save("d.csv", "node,value\n1,8\n1,12\n");

        var (_, exact, error) = Run($"{Pair} --noise none");

        // Two readings with noise 2 are worth one with noise 1, which shrinks 10 by 4 / (4 + 1).
        Assert.Equal(["0,,4", "1,10,8"], Columns(Succeed($"{Pair} --noise 2"), 3));
        Assert.Equal(["0,,5", "1,10,10"], Columns(exact, 3));
        Assert.Contains("averaged", error);
    }

    [Fact]
    public void ManyZerosAreQuestioned()
    {
        Save("d.csv", "time,0,1\n1,0,60\n2,55,0\n3,0,58\n");

        Assert.Contains("--missing 0", Run("inspect --graph path:2 --data @d.csv").Error);
        Assert.Equal(55, At(Json("inspect --graph path:2 --data @d.csv --missing 0"), "data/minimum"));
    }

    [Theory]
    [InlineData("0,5\n1,5\n2,5\n3,5\n5,5")]
    [InlineData("0,0\n1,0\n2,0\n3,0\n5,0")]
    [InlineData("2,5")]
    public void ConstantDataOrOneReadingGivesNumbersOrACause(string rows)
    {
        Save("d.csv", $"node,value\n{rows}\n");

        Assert.All(["fill", "fit", "evaluate", "fill --density car --noise none", $"fill {Car} --noise 1"], command =>
        {
            var (code, output, error) = Run($"{command} --graph path:6 --data @d.csv");

            Assert.DoesNotMatch(@"NaN|Infinity|fault in graphfields|\n +at ", output + error);
            Assert.True(code == 0 ? output.Length > 0 : code == 1 && error.Contains("error: ", StringComparison.Ordinal), error);
            if (code == 0 && command.StartsWith("fill", StringComparison.Ordinal))
                Assert.All(Rows(output)[1..], row => Assert.True(Number(row[3]) >= 0 && Number(row[6]) >= 0));
        });
    }

    [Theory]
    [InlineData("-1", "negative")]
    [InlineData("inf", "infinite")]
    [InlineData("1e999", "infinite")]
    [InlineData("NaN", "missing")]
    public void ABadWeightIsRefusedIfItIsUsed(string weight, string fault)
    {
        Estimates($"from,to,w\na,b,1\nb,c,{weight}", "none");

        Assert.Contains($"line 3: w \"{weight}\" is {fault}", Refusal($"{Fill} --noise 1 --weights w"));
    }

    [Fact]
    public void AJobBeyondMemoryIsRefusedWithTheEstimateAndTheWayOut()
    {
        Save("d.csv", "node,value\n0,1\n7,2\n");

        Assert.Matches(
            @"about [\d,]+ GiB\. Use the iterative engine",
                Refusal($"fill --graph path:400000 --data @d.csv {Car} --noise 1 --engine dense"));
    }

    [Theory]
    [InlineData("path:100000001", null, "100,000,000")]
    [InlineData("torus:99999999999x99999999999", null, "100,000,000")]
    [InlineData("rhombus:40000000", null, "100,000,000")]
    [InlineData("g.gal", "100000001\n1 0\n", "100,000,000")]
    [InlineData("g.gal", "99999999\n1 0\n", "g.gal")]
    [InlineData("g.tntp", "<NUMBER OF NODES> 100000001\n<NUMBER OF LINKS> 1\n1 2\n", "100,000,000")]
    [InlineData("g.tntp", "<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 1000000001\n1 2\n", "1,000,000,000")]
    [InlineData("g.tntp", "<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 999999999\n1 2\n", "cut short")]
    public void ADeclaredSizeIsCheckedBeforeAnythingIsAllocated(string graph, string? text, string cause) =>
        Assert.Contains(
            cause, CheapRefusal($"inspect --graph {(text is null ? graph : "@" + Path.GetFileName(Save(graph, text)))}"));

    [Fact]
    public void MoreValuesThanATableMayHoldAreRefused() => Assert.Contains(
        "2 billion", CheapRefusal("simulate --graph path:2 --density car --set theta=0.5 --seed 1 --replicates 1000000001"));

    [Fact]
    public void ADeepModelIsRefused()
    {
        Save("m.json",
            $"{{\"format\":\"graphfields-model\",\"version\":1,\"graph\":{new string('[', 64)}{new string(']', 64)}}}");

        Assert.Contains("64", CheapRefusal("simulate --graph path:2 --model @m.json --seed 1"));
    }

    [Fact]
    public void AModelsDeclaredSizeAllocatesNothing()
    {
        Save("d.csv", "node,value\n0,2\n1,0\n");
        Succeed($"fit --graph path:2 --data @d.csv {Car} --noise 1 --out @m.json");
        Save("m.json", File.ReadAllText(PathOf("m.json")).Replace("\"nodeCount\": 2", "\"nodeCount\": 2000000000"));

        Assert.Contains("m.json", CheapRefusal("simulate --graph path:2 --model @m.json --seed 1"));
    }

    [Fact]
    public void ReadingsKeyedByLinkNeedTheFieldOnEdges()
    {
        Save("g.csv", "from,to\na,b\nb,c\n");
        Save("d.csv", "from,to,speed\nc,b,10\n");
        string fill = $"fill --graph @g.csv --data @d.csv {Car} --operator symmetric --noise none --wide";

        Assert.Contains("--on edges", Refusal(fill));
        Assert.Equal("from,to,speed\nc,b,10\na,b,5\n", Succeed($"{fill} --on edges"));
    }

    [Fact]
    public void TheFlagsSettleWhatATableLeavesOpen()
    {
        Save("d.xlsx",
            Workbooks.Xlsx(("A", Workbooks.Sheet("0|1\n1|0")), ("B", Workbooks.Sheet("day|0\n'1/1/24|'1,234\n'1/2/24|2"))));
        const string Inspect = "inspect --graph path:2 --data @d.xlsx";
        JsonElement Data(string flags) => Json($"{Inspect} {flags}").GetProperty("data");

        Assert.Contains("--sheet", Refusal(Inspect));
        Assert.Contains("--shape", Refusal($"{Inspect} --sheet A"));
        Assert.Contains("--decimal", Refusal($"{Inspect} --sheet B"));
        Assert.Equal("wide", Data("--sheet A --shape wide").GetProperty("format").GetString());
        Assert.Equal(
            (1234, 1.234), (At(Data("--sheet B --decimal point"), "maximum"), At(Data("--sheet B --decimal comma"), "minimum")));
        string forecast =
            $"forecast --graph path:2 --data @d.xlsx --sheet B --decimal comma --steps 1 {Car} --noise 1 --time independent";
        Assert.Equal("1/3/24", Rows(Succeed($"{forecast} --date-order mdy"))[1][1]);
        Assert.Equal(2, Run($"{Inspect} --decimal dot").Code);
    }

    private static string[] Columns(string csv, int count) => [.. Rows(csv)[1..].Select(row => string.Join(',', row[..count]))];

    private string Estimates(string graph, string weights)
    {
        Save("g.csv", graph);
        Save("d.csv", "node,value\na,10\n");
        return Succeed($"{Fill} --noise 1 --weights {weights}");
    }

    private string Refusal(string line)
    {
        var (code, output, error) = Run(line);
        Assert.Equal((1, ""), (code, output));
        Assert.DoesNotContain("fault in graphfields", error);
        return error;
    }

    private string CheapRefusal(string line)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        string error = Refusal(line);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 16 << 20);
        return error;
    }
}
