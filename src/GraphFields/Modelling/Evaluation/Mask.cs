namespace GraphFields;

/// <summary>One way of hiding readings from a model.</summary>
internal abstract class Mask
{
    /// <summary>The readings that the model may be fitted to.</summary>
    public abstract Readings Visible(Readings all);

    /// <summary>Adds each hidden reading to the sheet, with what the model and the baselines make of it.</summary>
    public abstract void Score<TVertex>(
        Model<TVertex> model, Dataset<TVertex> all, Dataset<TVertex> visible, ScoreSheet sheet, CancellationToken cancellation)
        where TVertex : notnull;
}

/// <summary>What the baselines need to use a sensor's own past.</summary>
/// <param name="Timeline">The rows' times.</param>
/// <param name="Cycle">The period, if there is one.</param>
internal sealed record SensorPast(Timeline Timeline, Cycle? Cycle);
