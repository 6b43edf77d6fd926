namespace GraphFields.Tests.Cli;

public class DecisionCommandTests : ToolFixture
{
    private const string Model = " --density car --set theta=0.8 --set scale=9 --operator symmetric --weights none "
        + "--equal-variance no --noise none";

    private const string Route = "route --graph @g.csv --speed-unit m/s" + Model, Place = "place --graph @g.csv" + Model;

    public DecisionCommandTests()
    {
        Save("g.csv", "id,from,to,length_km,oneway\nab,a,b,1,yes\nbc,b,c,2,no\nca,c,a,4,no\ncd,c,d,1,yes\nef,e,f,1,no\n");
        Save("n.csv", "id,x,y\na,0,0\nb,1000,0\nc,1000,2000\nd,2000,2000\ne,5000,0\nf,6000,0\n");
        Save("d.csv", "node,speed\na,10\nb,20\nc,40\n");
        Save("t.csv", "time,a,b,c\n2024-05-01 08:00:00,10,20,40\n2024-05-01 09:00:00,20,20,\n");
    }

    [Fact]
    public void ARouteIsATableAnObjectOrAFile()
    {
        const string Line = Route + " --data @d.csv --from b --to a";

        var json = Json(Line);
        Succeed(Line + " --nodes @n.csv --out @r.csv");

        Assert.Equal(["b", "c", "a"], json.GetProperty("path").EnumerateArray().Select(node => node.GetString()));
        Assert.All(["seconds", "median", "lower", "upper"], name => Close.To(325, At(json, name)));
        Assert.Equal(6000, At(json, "metres"));
        Assert.Contains("6.00 km on 2 roads\ntravel time: 5.42 min", Succeed(Line));
        Assert.Equal(
            "node,road,metres,seconds,median,lower,upper,x,y\nb,,0,0,0,0,0,1000,0\nc,bc,2000,75,75,75,75,1000,2000\n"
            + "a,ca,6000,325,325,325,325,0,0\n",
            File.ReadAllText(PathOf("r.csv")));
    }

    [Theory]
    [InlineData("", "2024-05-01 09:00:00", 50)]
    [InlineData("--at 2024-05-01T8:00", "2024-05-01 08:00:00", 75)]
    public void ARouteTakesTheLastRowOrTheOneNamed(string flag, string time, double seconds)
    {
        var json = Json($"{Route} --data @t.csv --from a --to b {flag}");

        Assert.Equal(time, json.GetProperty("time").GetString());
        Close.To(seconds, At(json, "seconds"));
    }

    [Fact]
    public void ARouteRunsBetweenSensorsAndJunctions()
    {
        Save("s.csv", "id,x,y\nmid,250,8\ntwin,250,-8\ncorner,1000,0\n");
        Save("sd.csv", "sensor,speed\nmid,10\ncorner,30\nc,20\n");
        string line = $"{Route} --nodes @n.csv --sensors @s.csv --data @sd.csv";

        Close.To(50, At(Json($"{line} --from twin --to b"), "seconds"));
        Close.To(6250, At(Json($"{line} --from corner --to mid"), "metres"));
        Save("sd.csv", "sensor,speed\nmid,10\ncd,20\n");
        Assert.Contains("Its ends are \"a\" and \"b\"", Run($"{line} --on edges --from mid --to c").Error);
    }

    [Fact]
    public void ARouteOnEdgesTakesEachLinksSpeed()
    {
        Save("e.csv", "link,speed\nab,10\nbc,20\nca,40\ncd,5\n");

        Close.To(100 + 200, At(Json($"{Route} --on edges --data @e.csv --from a --to d"), "seconds"));
    }

    [Fact]
    public void AFloorThatMattersIsReported()
    {
        var (_, output, error) = Run($"{Route} --data @d.csv --from a --to b --min-speed 20");

        Assert.Contains("0.83 min", output);
        Assert.Contains("speed floor: 20 m/s", output);
        Assert.Contains("In 100.0% of the draws", error);
    }

    [Fact]
    public void PlacesAreNewAndAddUp()
    {
        var json = Json(Place + " --data @t.csv --count 5 --nodes @n.csv");
        var sites = json.GetProperty("sites").EnumerateArray().ToArray();

        Assert.Equal(["d", "e", "f"], sites.Select(site => site.GetProperty("node").GetString()).Order());
        Close.To(9 * (1 + 0.64) / (1 - 0.64), At(sites[0], "gain"));
        Close.To(At(json, "totalVariance"), sites.Sum(site => At(site, "gain")));
        Assert.InRange(At(sites[0], "x"), 5000, 6000);
        Assert.Contains("Only 3 nodes", json.GetProperty("warnings").ToString());
        Assert.Equal(2, At(Json(Place + " --data @t.csv --count 1 --at 2024-05-01T09:00"), "presentSensors"));
    }

    [Fact]
    public void PlacingNeedsNoReadings()
    {
        Save("s.csv", "id,x,y\ns1,500,5\ns2,1000,900\ns3,500,1000\ns4,1500,2000\n");

        Succeed(Place + " --nodes @n.csv --sensors @s.csv --on edges --count 1 --out @p.csv");

        Assert.Equal("rank,node,gain,remaining,x,y\n1,ef,9,0,5500,0\n", File.ReadAllText(PathOf("p.csv")));
        Assert.StartsWith("total variance with the 0 present sensors", Succeed(Place + " --count 2"));
    }

    [Theory]
    [InlineData(Route + " --data @d.csv --from d --to a", 1, "against a one-way road")]
    [InlineData(Route + " --data @d.csv --from a --to e", 1, "no road joins")]
    [InlineData(Route + " --data @d.csv --from A --to b", 1, "The nearest id is \"a\"")]
    [InlineData(Route + " --data @t.csv --from a --to b --at noon", 1, "the last \"2024-05-01 09:00:00\"")]
    [InlineData(Route + " --data @d.csv --from a --to b --at 0", 2, "a table with times")]
    [InlineData(Route + " --data @d.csv --from a --to b --min-speed 0", 2, "above 0")]
    [InlineData("place --graph @g.csv --data @t.csv --count 1 --time learned", 2, "independent rows")]
    [InlineData("route --graph g --data d --from a --to b", 2, "--speed-unit")]
    [InlineData("route --graph g --data d --from a --to b --speed-unit knots", 2, "km/h or mph or m/s")]
    [InlineData("route --graph path:2 --data @all.csv --from 0 --to 1 --speed-unit mph", 1, "needs the roads' lengths")]
    [InlineData("place --graph path:2 --data @all.csv --count 1", 1, "Every node has readings")]
    [InlineData("place --graph path:2 --count 1", 2, "There is no model")]
    [InlineData(Place + " --count 0", 2, "a whole number from 1")]
    public void WhatCannotBeDoneIsExplained(string line, int code, string cause)
    {
        Save("all.csv", "node,value\n0,1\n1,2\n");

        var result = Run(line);

        Assert.Equal((code, ""), (result.Code, result.Output));
        Assert.Contains(cause, result.Error);
    }
}
