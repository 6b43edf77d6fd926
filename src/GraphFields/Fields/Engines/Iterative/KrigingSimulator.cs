using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Draws fields and their readings from a model, four at a time, and sees how the model predicts them.</summary>
/// <param name="sites">Where the field is read.</param>
/// <param name="covariance">K.</param>
/// <param name="solve">C⁻¹.</param>
/// <param name="predict">The posterior mean at every vertex, given readings that it may overwrite.</param>
internal sealed class KrigingSimulator(
    Sites sites, PanelCovariance covariance, PanelMap solve, Func<Panel, CancellationToken, Panel> predict)
{
    public static (Panel Field, Panel Readings) Draw(
        Sites sites, PanelCovariance covariance, NormalStream random, CancellationToken cancellation)
    {
        Panel field = covariance.Draw(random, Panel.Width, cancellation), readings = new(sites.Count);
        random.Fill(readings.Values);
        readings.ScaleRows(Array.ConvertAll(sites.Noise, Math.Sqrt));
        readings.Add(field.Pick(sites.Vertices));
        return (field, readings);
    }

    /// <summary>Draws of C⁻¹y, whose covariance is C⁻¹.</summary>
    public Panel Weights(NormalStream random, CancellationToken cancellation)
    {
        var readings = Draw(sites, covariance, random, cancellation).Readings;
        solve(readings, cancellation);
        return readings;
    }

    /// <summary>Draws of the field less its prediction, whose covariance is the posterior's.</summary>
    public Panel Errors(NormalStream random, CancellationToken cancellation)
    {
        var (field, readings) = Draw(sites, covariance, random, cancellation);
        field.Add(predict(readings, cancellation), -1);
        foreach (int site in sites.Exact())
            field.Rows[sites.Vertices[site]] = default;
        return field;
    }
}
