using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace GraphFields.Numerics;

/// <summary>
/// Seeded random numbers in independent numbered streams, so that draw k is the same however many draws are asked for and
/// whichever thread makes it.
/// </summary>
internal sealed class NormalStream(int seed, int stream)
{
    private readonly Xoshiro256StarStar generator = new(Mix(seed, stream), threadSafe: false);

    /// <summary>The uniform generator underneath.</summary>
    public Random Uniform => generator;

    /// <summary>Fills the span with standard normal numbers.</summary>
    public void Fill(Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
            values[i] = Normal.Sample(generator, 0, 1);
    }

    public double[] Next(int count)
    {
        var values = new double[count];
        Fill(values);
        return values;
    }

    // The streams of one seed never coincide, and start far from those of the next seed.
    private static int Mix(int seed, int stream) => unchecked((int)(((ulong)(uint)seed * 0x9E3779B97F4A7C15) >> 32) + stream);
}
