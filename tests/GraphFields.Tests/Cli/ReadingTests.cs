namespace GraphFields.Tests.Cli;

public class ReadingTests : ToolFixture
{
    private const string Model = "--density car --set theta=0.5 --set scale=1 --noise 0.1";

    [Fact]
    public void NodeAndTimeColumnsCanBeNamed()
    {
        Save("data.csv", "node,next,year,shift,value\n0,1,2020,early,1\n0,2,2020,late,2\n");
        const string Inspect = "inspect --graph path:3 --data @data.csv --node-column next --time-column ";

        var data = Json(Inspect + "year,shift").GetProperty("data");

        Assert.Equal((2, "2020 late"), (At(data, "sensors"), data.GetProperty("lastTime").GetString()));
        Assert.Equal("snapshot", Json(Inspect + "none").GetProperty("data").GetProperty("format").GetString());
        Assert.Equal(2, Run("inspect --graph path:3 --time-column year").Code);
    }

    [Fact]
    public void WarningsAboutRowsNameTheFirstAndComeOnce()
    {
        Save("roads.csv", "from,to\na,b\nc,d\ne,f\n");
        Save("data.csv", "time,a,c,e\nMon,1,2,3\nTue,,,\nWed,1,,\nThu,,,\nFri,,2,3\nSat,2,,1\n");

        var warnings = Json($"fill --graph @roads.csv --data @data.csv {Model}").GetProperty("warnings").EnumerateArray()
            .Select(warning => warning.GetString()!).Where(text => text.Contains("prior", StringComparison.Ordinal));

        Assert.Collection(
            warnings,
            text => Assert.StartsWith("There are no readings at 2 of the 6 times, first at time \"Tue\"", text),
            text => Assert.StartsWith("At time \"Wed\": There are no readings in 2 of the graph's 3 components", text));
    }

    [Fact]
    public void AModelOnABareMatrixSaysHowToGiveItTheIds()
    {
        const string Matrix = "0,1,0\n1,0,1\n0,1,0\n";
        Save("bare.csv", Matrix);
        Save("named.csv", "x,y,z\n" + Matrix);
        Save("data.csv", "x,y,z\n1,2,4\n2,5,3\n");
        Succeed($"fit --graph @bare.csv --data @data.csv {Model} --out @model.json");

        var (code, _, error) = Run("simulate --graph @bare.csv --model @model.json --seed 1");

        Assert.Equal(1, code);
        Assert.Contains("put that table's ids in a row above the matrix", error);
        Assert.Equal("z", Rows(Succeed("simulate --graph @named.csv --model @model.json --seed 1"))[^1][0]);
    }
}
