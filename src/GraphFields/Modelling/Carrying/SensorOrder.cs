namespace GraphFields;

/// <summary>Moves a model's per-sensor tables into the order of a graph, and leaves out the sensors that it lacks.</summary>
internal sealed class SensorOrder
{
    // For each of the model's sensors, its place among the vertices; negative if it is gone.
    private readonly int[] places;

    /// <param name="positions">For each of the model's sensors, its position in the graph or −1.</param>
    public SensorOrder(int[] positions)
    {
        Vertices = [.. positions.Where(position => position >= 0).Order()];
        places = Array.ConvertAll(positions, position => Array.BinarySearch(Vertices, position));
    }

    /// <summary>The remaining sensors' vertices, ascending.</summary>
    public int[] Vertices { get; }

    /// <summary>A table with equally many values for each sensor.</summary>
    public double[] Table(double[] values)
    {
        int width = values.Length / places.Length;
        var moved = new double[width * Vertices.Length];
        for (int sensor = 0; sensor < places.Length; sensor++)
        {
            if (places[sensor] >= 0)
                Array.Copy(values, sensor * width, moved, places[sensor] * width, width);
        }

        return moved;
    }

    public Seasonality Seasonality(Seasonality own)
    {
        var (levels, profile, scales, steps) = own;
        return new(
            new(Table(levels.Means), Table(levels.Medians), Table(levels.Deviations)),
            profile is null
                ? null
                : new(
                    profile.Shape, Array.ConvertAll(profile.Sums, Table), Array.ConvertAll(profile.Weights, Table), profile.Seen),
            Table(scales), Table(steps));
    }

    /// <summary>
    /// A map in which no remaining sensor depends on one that is gone. Each row keeps the order of its terms, so that its sums
    /// round as they did.
    /// </summary>
    public LaggedMatrix Matrix(LaggedMatrix own)
    {
        LaggedTerm Renumbered(LaggedTerm term) => places[term.Source] >= 0
            ? term with { Source = places[term.Source] }
            : throw new ArgumentException("A remaining sensor depends on one that is gone.", nameof(own));

        return new(Array.ConvertAll(
            PortableField.Moved(own.Rows, places, Vertices.Length, absent: []), row => Array.ConvertAll(row, Renumbered)));
    }
}
