using System.Numerics.Tensors;
using GraphFields.Numerics;

namespace GraphFields;

/// <summary>What a Kalman filter does not know in a patch: the gaps in the last p rows, and their errors' covariance.</summary>
/// <param name="Cells">The members with gaps, and how many rows back, from 1.</param>
/// <param name="Covariance">A dense matrix over them.</param>
internal sealed record PatchState((int Member, int Age)[] Cells, double[] Covariance)
{
    public static PatchState Known { get; } = new([], []);

    /// <summary>The state after one of the first p rows, whose gaps are independent with variance 1.</summary>
    public PatchState Begin(Patch patch, double[] row)
    {
        (int, int)[] cells =
            [.. Cells.Select(cell => (cell.Member, cell.Age + 1)), .. Gaps(patch, row).Select(member => (member, 1))];
        var covariance = new double[cells.Length * cells.Length];
        for (int i = 0; i < cells.Length; i++)
            covariance[i * (cells.Length + 1)] = 1;
        return new(cells, covariance);
    }

    /// <summary>The state after a later row, and what its readings add to the mean of each of that state's cells.</summary>
    /// <param name="patch">The patch.</param>
    /// <param name="order">p.</param>
    /// <param name="row">The row's departures, with NaN for gaps.</param>
    /// <param name="predicted">Their means before it.</param>
    public (PatchState State, double[] Corrections) Advance(Patch patch, int order, double[] row, double[] predicted)
    {
        int[] gaps = Gaps(patch, row), kept = [.. Enumerable.Range(0, Cells.Length).Where(i => Cells[i].Age < order)];
        int size = patch.Members.Length, old = Cells.Length, count = kept.Length + gaps.Length;
        if (count == 0)
            return (Known, []);
        var (cross, joint) = Predict(patch, order);

        // The covariance of the new state with itself, and with the readings.
        int[] read = [.. Enumerable.Range(0, size).Except(gaps)];
        double WithMember(int cell, int member) =>
            cell < kept.Length ? cross[(member * old) + kept[cell]] : joint[member + (gaps[cell - kept.Length] * size)];
        double[] covariance = new double[count * count], gain = new double[read.Length * (count + 1)],
            corrections = new double[count];
        for (int j = 0; j < count; j++)
        {
            for (int i = 0; i <= j; i++)
            {
                covariance[i + (j * count)] = covariance[j + (i * count)] =
                    j < kept.Length ? Covariance[kept[i] + (kept[j] * old)] : WithMember(i, gaps[j - kept.Length]);
            }

            for (int i = 0; i < read.Length; i++)
                gain[i + (j * read.Length)] = WithMember(j, read[i]);
        }

        if (read.Length > 0)
        {
            Span<double> white = gain.AsSpan(0, read.Length * count), surprise = gain.AsSpan(read.Length * count);
            for (int i = 0; i < read.Length; i++)
                surprise[i] = row[patch.Members[read[i]]] - predicted[patch.Members[read[i]]];
            new DenseFactor(DenseEngine.Submatrix(joint, size, read, read), new double[read.Length]).Whiten(gain, count + 1);
            DenseKernels.Default.Multiply(true, false, count, 1, read.Length, 1, white, surprise, 0, corrections);
            DenseKernels.Default.Multiply(true, false, count, count, read.Length, -1, white, white, 1, covariance);
        }

        return (new([.. kept.Select(i => (Cells[i].Member, Cells[i].Age + 1)), .. gaps.Select(member => (member, 1))],
            covariance), corrections);
    }

    private static int[] Gaps(Patch patch, double[] row) =>
        [.. Enumerable.Range(0, patch.Members.Length).Where(member => double.IsNaN(row[patch.Members[member]]))];

    /// <summary>The next row's covariance with the cells, at [member × cells + cell], and with itself.</summary>
    private (double[] Cross, double[] Joint) Predict(Patch patch, int order)
    {
        int size = patch.Members.Length, count = Cells.Length;
        var places = new int[size * order];
        for (int i = 0; i < count; i++)
            places[(Cells[i].Member * order) + Cells[i].Age - 1] = i + 1;

        double[] cross = new double[size * count], joint = [.. patch.Innovations];
        List<(int Member, int Cell, double Value)> links = [];
        for (int member = 0; member < size; member++)
        {
            var own = cross.AsSpan(member * count, count);
            foreach (var (source, lag, value) in patch.Terms[member])
            {
                if (places[(source * order) + lag - 1] - 1 is >= 0 and int cell)
                {
                    links.Add((member, cell, value));
                    TensorPrimitives.MultiplyAdd(Covariance.AsSpan(cell * count, count), value, own, own);
                }
            }
        }

        var byCell = new double[cross.Length];
        for (int member = 0; member < size; member++)
        {
            for (int cell = 0; cell < count; cell++)
                byCell[member + (cell * size)] = cross[(member * count) + cell];
        }

        foreach (var (member, cell, value) in links)
            TensorPrimitives.MultiplyAdd(
                byCell.AsSpan(cell * size, size), value, joint.AsSpan(member * size, size), joint.AsSpan(member * size, size));
        return (cross, joint);
    }
}
