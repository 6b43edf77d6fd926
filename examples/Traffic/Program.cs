// Traffic on a simulated ring road: fit, fill an outage, average a day, follow a live feed, forecast, and find faults.
using GraphFields;
using QuikGraph;

const int Places = 30, RowsPerDay = 96, History = 10 * RowsPerDay, Live = 30;

var ring = new UndirectedGraph<int, Edge<int>>();
for (int place = 0; place < Places; place++)
    ring.AddVerticesAndEdge(new(place, (place + 1) % Places));
var graph = FieldGraph.From(ring);
var timeline = Timeline.From(new DateTime(2025, 5, 5), TimeSpan.FromMinutes(15));

// Simulate the truth in km/h: weekday rush hours, and queues that linger and creep upstream.
var random = new Random(1);
double[] queues = new double[Places];
double[][] truth = [.. Enumerable.Range(0, History + Live + 4).Select(row =>
{
    var time = timeline.ClockAt(row)!.Value;
    double Peak(double hour) => Math.Exp(-Math.Pow((time.TimeOfDay.TotalHours - hour) / 1.3, 2));
    double rush = time.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? 0 : Peak(8) + Peak(17.5);
    double[] shocks = Array.ConvertAll(queues, _ => 0.06 * (random.NextDouble() - 0.5));
    queues = [.. queues.Select((queue, at) =>
        (0.55 * queue) + (0.4 * queues[(at + 1) % Places]) + shocks[at] + shocks[(at + 1) % Places])];
    return queues.Select((queue, at) =>
        Math.Round(90 * Math.Exp(-queue - (rush * (0.4 + (0.25 * Math.Sin(2 * Math.PI * at / Places))))), 1)).ToArray();
})];

// Place 12 has no sensor. NaN is a gap: sensor 7 is out for a morning. Sensor 20 sticks, and sensor 3 misreads once.
const int Outage = (8 * RowsPerDay) + 24, Stuck = (3 * RowsPerDay) + 24, Misread = (2 * RowsPerDay) + 50;
Dictionary<int, double> Sensors(int row) => graph.Vertices.Where(place => place != 12).ToDictionary(
    place => place,
    place => (place, row) switch
    {
        (7, >= Outage and < Outage + 20) => double.NaN,
        (20, >= Stuck and < Stuck + 40) => truth[Stuck][place],
        (3, Misread) => 25,
        _ => truth[row][place],
    });

var readings = Readings.From(graph, Enumerable.Range(0, History).Select(Sensors));
var data = Dataset.From(graph, readings).WithTimeline(timeline);
var model = data.Fit();
Console.WriteLine($"Simulated ring road of {Places} places, {History} rows. Chosen: {model}");

void Show(int row, int place, Prediction at) => Console.WriteLine(
    $"  {timeline.ClockAt(row):ddd HH:mm}, place {place}: {at.Mean:F1}, 95% in {at.Lower:F1} to {at.Upper:F1} "
    + $"(truth {truth[row][place]:F1})");

Console.WriteLine("Filling uses the past, the future and the neighbours:");
var known = model.Given(data);
foreach (var (row, place) in new[] { (Outage + 2, 7), (Outage + 8, 7), (Outage + 16, 7), (Outage + 8, 12) })
    Show(row, place, known.Predict(row, place));

// The errors in one outage go together, and a sum's interval allows for that.
int[] day = [.. Enumerable.Range(Outage - (Outage % RowsPerDay), RowsPerDay)];
var average = known.Sum(day.Select(row => (row, 7, 1.0 / RowsPerDay)));
Console.WriteLine(
    $"That day's mean at place 7: {average.Mean:F1}, 95% in {average.Lower:F1} to {average.Upper:F1} "
    + $"(truth {day.Average(row => truth[row][7]):F1})");

// A feed takes one row at a time, at a cost that does not grow. This one starts with the last day of the history.
var feed = model.Follow(timeline.Skip(History - RowsPerDay));
for (int row = History - RowsPerDay; row < History + Live; row++)
    feed = feed.Add(Sensors(row));
Console.WriteLine("The live feed, where there is no sensor:");
Show(History + Live - 1, 12, feed.Latest()[graph.IndexOf(12)]);

Console.WriteLine("Its forecast of the next hour:");
var forecast = feed.Forecast(steps: 4);
for (int step = 0; step < forecast.RowCount; step++)
    Show(History + Live + step, 7, forecast.Predict(step, 7));

Console.WriteLine("The strongest anomalies:");
foreach (var anomaly in model.Anomalies(data).Take(3))
{
    Console.WriteLine(
        $"  {anomaly.Kind} at place {anomaly.Vertex}, {timeline.ClockAt(anomaly.FirstRow):ddd HH:mm} to "
        + $"{timeline.ClockAt(anomaly.LastRow):HH:mm}: read {anomaly.Observed:F1}, expected {anomaly.Expected:F1}, "
        + $"score {anomaly.Score:F1}");
}
