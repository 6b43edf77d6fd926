using static GraphFields.Tests.SimulatedTraffic;

namespace GraphFields.Tests;

public class ForecastTests
{
    private const int Fitted = 24 * 14;

    private static readonly FieldGraph<int> Town = Simulated.Streets(side: 6, seed: 2);
    private static readonly double[][] Truth = Speeds(Town, period: 24, days: 21, seed: 1);
    private static readonly TemporalField<int> Field = Town.FitInTime(Hide(Truth[..Fitted], IsHidden), Clock(24));

    [Fact]
    public void AForecastDoesNotChangeWhenLaterReadingsDo()
    {
        // Only the last row differs. It is forecast, but no forecast is made from it, so that one error is all that can change.
        double[][] changed = [.. Truth[..^1], [.. Truth[^1].Select(speed => speed + 1000)]];
        double[][] higher = [.. Truth[..^1], [.. Truth[^1].Select(speed => speed + 2000)]];
        var trial = new SeriesTrial(SeriesHoldOut.Future);
        PredictionScores first = Town.Evaluate(Hide(changed), Clock(24), trial).Model,
            second = Town.Evaluate(Hide(higher), Clock(24), trial).Model;
        Close.To(1000.0 * Town.VertexCount / first.Count, second.Mae - first.Mae, 1e-9);

        var feed = Field.Follow(Clock(24).Skip(Fitted)).Add(Hide(Truth[Fitted..400], IsHidden));
        var before = feed.Forecast(3).Predictions(2);
        Assert.NotEqual(before, feed.Add(Hide(changed[^1..])).Forecast(2).Predictions(1));
        Assert.Equal(before, feed.Forecast(3).Predictions(2));
    }

    [Fact]
    public void FillingUsesTheFuture()
    {
        double[][] later = [.. Truth.Select((row, at) => at == 401 ? Array.ConvertAll(row, speed => speed + 20) : row)];
        double Filled(double[][] rows) => Field.Fill(Hide(rows, (row, _) => row == 400), Clock(24)).At(400, 5).Mean;
        Assert.True(Filled(later) > Filled(Truth) + 5);
    }

    [Fact]
    public void ALiveFeedGivesWhatTheWholeTableGives()
    {
        var clock = Clock(24).Skip(Fitted);
        var readings = Hide(Truth[Fitted..450], IsHidden);
        var feed = Field.Follow(clock);
        for (int row = 0; row < readings.RowCount; row++)
        {
            var own = readings.Row(row);
            feed = feed.Add(
                own.Vertices(0).ToArray().Zip(own.Values(0).ToArray(), (v, value) => KeyValuePair.Create(Town.Index[v], value)));
        }

        Assert.Equal(Field.Forecast(readings, clock, 30).Predictions(29), feed.Forecast(30).Predictions(29));
        Assert.All(Field.Fill(readings, clock).Predictions(readings.RowCount - 1).Zip(feed.Latest()), pair =>
            Close.To(pair.First.Mean, pair.Second.Mean, 1e-6));
    }

    [Fact]
    public void AFarForecastIsTheUsualRushHour()
    {
        // Five days on from a Sunday midnight is a Friday.
        var forecast = Field.Forecast(Hide(Truth[..Fitted], IsHidden), Clock(24), steps: 24 * 6);
        double Network(int row) => forecast.Predictions(row).Average(cell => cell.Mean);
        double Usual(int hour, bool isWeekend) =>
            Truth.Where((_, row) => row % 24 == hour && row / 24 % 7 >= 5 == isWeekend).Average(row => row.Average());
        Assert.True(Usual(8, isWeekend: false) < Usual(8, isWeekend: true) - 8);
        Assert.Equal(Usual(8, isWeekend: false), Network((4 * 24) + 8), 3.0);
        Assert.Equal(Usual(8, isWeekend: true), Network((5 * 24) + 8), 3.0);
    }

    [Fact]
    public void AStuckSensorAndAWrongReadingRankFirst()
    {
        double[][] faulty = [.. Truth.Select(row => row.ToArray())];
        Array.ForEach(faulty[100..140], row => row[7] = faulty[100][7]);
        faulty[315][20] -= 35;
        var readings = Hide(faulty);
        var found = Town.FitInTime(readings, Clock(24)).Anomalies(readings, Clock(24));
        Assert.Equal(
            [(AnomalyKind.Reading, Town.Index[20], 315, 315), (AnomalyKind.Stuck, Town.Index[7], 100, 139)],
            found.Take(2).Select(anomaly => (anomaly.Kind, anomaly.Vertex, anomaly.FirstRow, anomaly.LastRow)).Order());
        Assert.Equal(Truth[315][20], found.First(anomaly => anomaly.Kind == AnomalyKind.Reading).Expected, 6.0);
        Assert.Single(found, anomaly => Math.Abs(anomaly.FirstRow - 315) <= 1);
        Assert.InRange(found.Count, 2, 12);
    }

    [Fact]
    public void ACountThatRestsEverywhereAtNightIsNotStuck()
    {
        var readings = Hide([.. Truth.Select((row, at) => at % 24 < 6 ? new double[row.Length] : row)]);
        Assert.DoesNotContain(Town.FitInTime(readings, Clock(24)).Anomalies(readings, Clock(24)), anomaly =>
            anomaly.Kind == AnomalyKind.Stuck);
    }

    private static bool IsHidden(int row, int vertex) => vertex % 5 == 0 && vertex != 5 || ((row * 7) + (vertex * 3)) % 11 == 0;
}
