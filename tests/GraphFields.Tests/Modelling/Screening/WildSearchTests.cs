using MathNet.Numerics.Distributions;

namespace GraphFields.Tests.Modelling.Screening;

/// <summary>What the screen finds in simulated data, and what it leaves alone.</summary>
public class WildSearchTests
{
    private static readonly Dictionary<string, Func<Random, double>> Kinds = new()
    {
        ["centred"] = random => Normal.Sample(random, 0, 1),
        ["speeds"] = random => Normal.Sample(random, 50, 8),
        ["free flow with jams"] = random => random.Next(40) == 0 ? random.Next(15) : Normal.Sample(random, 65, 1.5),
        ["pressures"] = random => Normal.Sample(random, 1013, 4),
        ["volumes"] = random => Math.Round(LogNormal.Sample(random, 7, 1.2)),
        ["rare counts"] = random => Poisson.Sample(random, 0.3),
        ["counts"] = random => Poisson.Sample(random, 6),
        ["mostly zeros"] = random => random.Next(5) > 0 ? 0 : Poisson.Sample(random, 40),
        ["labels"] = random => random.Next(20) == 0 ? 1 : 0,
        ["signs"] = random => random.Next(20) == 0 ? -1 : 1,
    };

    public static TheoryData<string> CleanKinds() => [.. Kinds.Keys];

    public static TheoryData<string, double[]> WildValues() => new()
    {
        { "centred", [15, -20] },
        { "speeds", [250, 400, 250, 64375, -60] },
        { "speeds", [-1, -1, -9999, 999] },
        { "pressures", [101.3, 1200] },
        { "volumes", [-1, 9999999, 1e9] },
        { "rare counts", [500, -99] },
        { "counts", [150, 600, -1] },
        { "labels", [99, -9999] },
    };

    [Theory]
    [MemberData(nameof(CleanKinds))]
    public void CleanDataOfAnySizeLoseNextToNothing(string kind)
    {
        var random = new Random(1);
        (int Sensors, int Rows)[] sizes =
            [(1, 1), (3, 1), (6, 1), (12, 1), (25, 1), (100, 1), (1500, 1), (3, 30), (12, 5), (12, 150)];

        int alarms = sizes.Sum(size => Enumerable.Range(0, 40).Count(_ =>
            Spoiled.Drawn(FieldGraph.Path(size.Sensors), size.Rows, (_, _) => Kinds[kind](random)).Screen()
                .WildReadings.Count > 0));

        Assert.InRange(alarms, 0, 2);
    }

    [Theory]
    [MemberData(nameof(WildValues))]
    public void WildValuesAreFoundAndNoOthers(string kind, double[] wild)
    {
        var random = new Random(2);
        var data = Spoiled.Drawn(FieldGraph.Lattice(15, 20), 1, (_, vertex) =>
            vertex % 37 == 0 && vertex / 37 < wild.Length ? wild[vertex / 37] : Kinds[kind](random));

        var screened = data.Screen();

        Assert.Equal(wild, screened.SetAside.Select(reading => reading.Value));
        Assert.Equal(300 - wild.Length, screened.Kept.Readings.Count);
        Assert.Single(screened.Warnings);
    }

    [Theory]
    [InlineData(-9999)]
    [InlineData(32767)]
    [InlineData(-3.4028235e38)]
    [InlineData(0)]
    public void AGapCodeMayFillMostOfARaster(double code)
    {
        var data = Spoiled.Drawn(FieldGraph.Lattice(30, 30), 1, (_, cell) => cell >= 300 ? code : 290 + (5 * Math.Sin(cell)))
            .AsRaster();

        var screened = data.Screen();

        Assert.Equal(Enumerable.Range(300, 600), screened.SetAside.Select(reading => reading.Vertex));
        Assert.Contains("600 times, first at the cell in row 10 and column 0", Assert.Single(screened.Warnings));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(40)]
    public void AMotorwayIsBorneOutByItsOwnSensors(int rows)
    {
        var random = new Random(3);
        var data =
            Spoiled.Drawn(FieldGraph.Lattice(12, 12), rows, (_, vertex) => Normal.Sample(random, vertex < 4 ? 110 : 30, 3));

        Assert.Empty(data.Screen().WildReadings);
        Assert.Equal(77, Assert.Single(data.With(0, 77, 20_000).Screen().WildReadings).Vertex);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(40)]
    public void SoIsALoneMotorwayAmongVolumes(int rows)
    {
        var random = new Random(4);
        double[] levels = [80_000, .. LogNormal.Samples(random, 7.5, 0.6).Take(143)];
        var data =
            Spoiled.Drawn(FieldGraph.Lattice(12, 12), rows, (_, vertex) => levels[vertex] * LogNormal.Sample(random, 0, 0.1));

        Assert.Empty(data.Screen().WildReadings);
    }

    [Fact]
    public void ACovariateMayExplainAReading()
    {
        var (graph, random) = (FieldGraph.Path(100), new Random(5));
        var data = Spoiled.Drawn(graph, 1, (_, vertex) => Normal.Sample(random, vertex is 10 or 60 ? 110 : 30, 3));
        int[] Found(Covariates covariates) =>
            [.. data.WithCovariates(covariates).Screen().WildReadings.Select(wild => wild.Vertex)];

        Assert.Equal([10, 60], Found(Covariates.None.With("lanes", graph, vertex => vertex % 3)));
        Assert.Equal([60], Found(Covariates.None.With("limit", graph, vertex => vertex == 10 ? 120 : 30)));
        Assert.Empty(Found(Covariates.None.WithCategory("class", graph, vertex => vertex is 10 or 60 ? "motorway" : "street")));
    }

    [Fact]
    public void CountsAreJudgedByTheirExposuresAndReadingsByTheirErrors()
    {
        var (graph, random) = (FieldGraph.Path(100), new Random(6));
        var sizes = Spoiled.Drawn(graph, 1, (_, vertex) => vertex switch { 10 => 1000, 20 => 0.001, _ => 1 }).Readings;
        var counts =
            Spoiled.Drawn(graph, 1, (_, vertex) => vertex == 20 ? 1 : Poisson.Sample(random, 8 * sizes.AllValues[vertex]));
        var speeds = Spoiled.Drawn(graph, 1, (_, vertex) => vertex is 10 or 50 ? 900 : Normal.Sample(random, 50, 2));

        Assert.Equal(10, Assert.Single(counts.Screen().WildReadings).Vertex);
        Assert.Equal(50, Assert.Single(counts.With(0, 50, 900).WithExposures(sizes).Screen().WildReadings).Vertex);
        Assert.Equal(50, Assert.Single(speeds.WithKnownErrors(sizes).Screen().WildReadings).Vertex);
    }

    [Fact]
    public void AReadingThatIsSetAsideTakesItsOwnSizeWithIt()
    {
        var graph = FieldGraph.Path(40);
        Readings Table(double first, double second, Func<int, double> other) => Readings.From(
            graph, [[new(0, first), new(0, second),
                .. Enumerable.Range(1, 39).Select(vertex => KeyValuePair.Create(vertex, other(vertex)))]]);
        var data = Dataset.From(graph, Table(-9999, 30, vertex => 8 + (vertex % 5))).WithExposures(Table(1, 3, _ => 1));

        Assert.Equal(3, data.Screen().Kept.Sizes!.At(0, 0));
    }

    [Fact]
    public void EveryKindOfFaultInASeriesTakesTwoWarnings()
    {
        var clean = Spoiled.Week(seed: 1);
        var data = clean.Changed((row, vertex, speed) => (vertex, row) switch
        {
            (0, _) => Spoiled.Flow(row, 48),
            (9, _) when row % 48 < 10 => 0,
            (14, 100) => 64375,
            (23, >= 200 and < 203) => 250 + row,
            (26, _) => 1.609 * speed,
            (30, 7) => -1,
            _ => speed,
        });

        var screened = data.Screen();

        Assert.Empty(clean.Screen().WildReadings);
        Assert.Equal(
            [
                (0, WildCause.WrongSensor, 336), (9, WildCause.FalseZero, 70), (14, WildCause.Extreme, 1),
                    (23, WildCause.Extreme, 3),
                (26, WildCause.WrongSensor, 336), (30, WildCause.GapCode, 1),
            ],
            screened.WildReadings.CountBy(wild => (wild.Vertex, wild.Cause))
                .Select(own => (own.Key.Vertex, own.Key.Cause, own.Value)).Order());
        Assert.Equal(2, screened.Warnings.Count);
    }

    [Fact]
    public void ASensorThatIsWrongForADayKeepsItsOtherDays()
    {
        var data = Spoiled.Week(seed: 2)
            .Changed((row, vertex, speed) => vertex == 5 && row / 48 == 3 ? Spoiled.Flow(row, 48) : speed);

        var wild = data.Screen().WildReadings;

        Assert.All(wild, reading => Assert.Equal((5, 3), (reading.Vertex, reading.Row / 48)));
        Assert.InRange(wild.Count, 36, 48);
    }

    [Fact]
    public void QuietNightsAreRealButAQuietRoadsSpikeAndADeadSensorAreNot()
    {
        var random = new Random(7);
        var counts = Spoiled.Drawn(FieldGraph.Path(20), 240, (row, vertex) =>
            Poisson.Sample(random, (row % 24 < 5 ? 0.002 : 1) * 50 * (1 + vertex)));

        Assert.Empty(counts.Screen().WildReadings);
        Assert.Equal(900, Assert.Single(counts.With(12, 0, 900).Screen().WildReadings).Value);
        Assert.Equal(240, Spoiled.Week(3).Rows([.. Enumerable.Range(0, 240)])
            .Changed((_, vertex, speed) => vertex == 4 ? 0 : speed).Screen().WildReadings.Count(wild => wild.Vertex == 4));
    }
}
