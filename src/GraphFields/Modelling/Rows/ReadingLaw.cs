using static System.FormattableString;

namespace GraphFields;

/// <summary>How the readings of independent rows arise from their field, and so which readings are possible.</summary>
/// <param name="Family">The family that a user sees.</param>
internal sealed record ReadingLaw(Family Family)
{
    public static ReadingLaw Gaussian { get; } = new(Family.Gaussian);

    /// <summary>What makes the readings Gaussian, if they are not so already.</summary>
    public PowerTransform? Transform { get; init; }

    /// <summary>What went with each reading in the fit, and so must go with any others.</summary>
    public SizeKind? Sizes { get; init; }

    /// <summary>How far each side of a Gaussian reading's interval is stretched.</summary>
    public Tails? Tails { get; init; }

    /// <summary>Whether a reading is Gaussian as it is, once the parameters are known.</summary>
    public bool IsGaussian => Family == Family.Gaussian && Tails is null;

    /// <summary>The size of a reading that has none.</summary>
    private double UsualSize => Family is LatentFamily ? 1 : 0;

    /// <summary>The size of a reading, or of one that is to be predicted.</summary>
    public double SizeAt(ReadingSizes? sizes, int row, int vertex, int repeat = 0) => sizes?.At(row, vertex, repeat) ?? UsualSize;

    /// <summary>The readings on the scale on which the field or the latent family sees them.</summary>
    public Readings Forward(Readings readings)
    {
        if (Transform is not { } transform)
            return readings;

        // A logarithm that was fitted to no reading of 0 takes one as half the least of the others.
        double least = transform is { Power: 0, Shift: 0 } ? PowerTransform.ShiftFor(readings.AllValues) : 0;
        return readings.Map(value => transform.Forward(Math.Max(value, least)));
    }

    /// <summary>A row for Laplace's method.</summary>
    public LatentRow Row(Readings forward, ReadingSizes? sizes, int row) =>
        new(forward, row, (vertex, repeat) => SizeAt(sizes, row, vertex, repeat));

    /// <exception cref="GraphFieldsException">
    /// A reading is impossible, or the numbers that go with the readings do not suit.
    /// </exception>
    public void Require<TVertex>(Dataset<TVertex> data)
        where TVertex : notnull
    {
        RequireKind(data.Sizes, hasReadings: data.Readings.Count > 0);
        if (Family == Family.Gaussian && data.Sizes is null)
            return;
        for (int row = 0; row < data.Readings.RowCount; row++)
        {
            var readings = Row(data.Readings, data.Sizes, row);
            foreach (var (i, value) in readings.Values.Index())
            {
                int vertex = readings.Vertices[readings.SiteOf(i)];
                string? fault = data.Sizes?.Has(vertex) == false
                    ? $"{data.Sizes.Plural} are given, but not for it. Give it one, or leave it out."
                    : Fault(value, readings.Sizes[i]);
                if (fault is not null)
                {
                    throw new GraphFieldsException(Invariant($"Node \"{data.Graph.Index.IdOf(vertex)}\" reads {value}")
                        + $"{(data.Readings.RowCount > 1 ? $" at {data.NameOf(row)}" : "")}. {fault}");
                }
            }
        }
    }

    private string? Fault(double value, double size)
    {
        const string WayOut = "Correct the reading, or use another family.";
        var latent = Family as LatentFamily;
        var (least, greatest) = latent?.Range(size)
            ?? (Family == Family.Gaussian ? double.NegativeInfinity : 0, double.PositiveInfinity);
        return value < least ? Invariant($"The {Family} family has no reading below {least}. {WayOut}")
            : value > greatest ? Invariant($"The {Family} family has no reading above {greatest} there. ")
                + (Family == Family.Binomial ? "Give the number of trials, or use another family." : WayOut)
            : latent is { IsDiscrete: true } && !double.IsInteger(value) ? $"The {Family} family takes whole numbers. {WayOut}"
            : null;
    }

    private void RequireKind(ReadingSizes? given, bool hasReadings)
    {
        if (given is null)
        {
            if (Sizes is { } kind && hasReadings)
            {
                throw new GraphFieldsException(
                    $"The model was fitted to readings with {ReadingSizes.PluralOf(kind).ToLowerInvariant()}, "
                    + "and these have none. "
                    + "Give them here too, as you did then (--exposure, --trials or --noise-sd).");
            }

            return;
        }

        bool isOwn = !Family.BuiltIn.Any(known => known.Name == Family.Name);
        var (suits, needed) = given.Kind switch
        {
            SizeKind.Exposure => (Family is CountFamily || isOwn, "the poisson or the negbin family"),
            SizeKind.Trials => (Family == Family.Binomial || isOwn, "the binomial family"),
            _ => (Family == Family.Gaussian && Sizes == SizeKind.KnownError, "a gaussian model that is fitted with them"),
        };
        if (!suits)
        {
            throw new GraphFieldsException(
                $"{given.Plural} go with {needed}, and this model is {Family}. Leave them out, or fit one.");
        }
    }
}
