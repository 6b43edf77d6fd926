using GraphFields.Numerics;

namespace GraphFields;

/// <summary>Hides cells of a raster, predicts them from the rest, and scores the predictions.</summary>
public static class RasterHoldOut
{
    private const int MostPlacings = 100;

    /// <summary>
    /// Hides the readings under moved copies of each row's gaps. In a row with no gaps, or more gaps than readings, the holes
    /// are rectangles a tenth as long as the raster each way.
    /// </summary>
    /// <param name="lattice">A lattice or torus of two dimensions.</param>
    /// <param name="readings">The cells that are read.</param>
    /// <param name="fit">
    /// Gives the field for the readings that stay visible, as <see cref="RasterFitting.FitRaster"/> does.
    /// </param>
    /// <param name="seed">Fixes where the holes are put.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Evaluation LeaveHolesOut<TVertex>(
        this FieldGraph<TVertex> lattice, Readings readings, Func<Readings, GraphField<TVertex>> fit, int seed = 0,
        CancellationToken cancellation = default)
        where TVertex : notnull
    {
        var (rows, columns) = Require(lattice, readings, fit);
        var (sheet, random, kept) = (new ScoreSheet(), new NormalStream(seed, 1).Uniform, new ReadingsBuilder());
        readings = CopiedReadings.Drop(readings, sheet.Warnings);
        var holes = new bool[readings.RowCount][];
        for (int row = 0; row < holes.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            holes[row] = Holes(rows, columns, new AveragedRow(readings, row).Vertices, random);
            var cells = readings.Vertices(row);
            for (int i = 0; i < cells.Length; i++)
            {
                if (!holes[row][cells[i]])
                    kept.Add(row, cells[i], readings.Values(row)[i]);
            }
        }

        var visible = kept.Build(readings.VertexCount, readings.RowCount);
        if (visible.Count == readings.Count)
            throw new GraphFieldsException("There are too few readings to hide some in holes. Leave out one at a time.");
        HoldOut.Score(Fitted(fit, visible), readings, visible, (row, cell) => holes[row][cell], sheet, cancellation);
        return sheet.Total();
    }

    /// <summary>Splits the cells at random into folds, and hides each fold in every row.</summary>
    /// <param name="lattice">A lattice or torus of two dimensions.</param>
    /// <param name="readings">The readings, all of which are scored.</param>
    /// <param name="fit">Gives the field for the readings that stay visible. It is called for each fold.</param>
    /// <param name="folds">How many folds.</param>
    /// <param name="seed">Fixes the split.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Evaluation LeaveCellsOut<TVertex>(
        this FieldGraph<TVertex> lattice, Readings readings, Func<Readings, GraphField<TVertex>> fit, int folds = 5, int seed = 0,
        CancellationToken cancellation = default)
        where TVertex : notnull
    {
        Require(lattice, readings, fit);
        return HoldOut.ByFolds(readings, folds, seed, (visible, _, _) => Fitted(fit, visible), cancellation);
    }

    private static (int Rows, int Columns) Require<TVertex>(FieldGraph<TVertex> lattice, Readings readings, Delegate fit)
        where TVertex : notnull
    {
        ArgumentNullException.ThrowIfNull(lattice);
        ArgumentNullException.ThrowIfNull(readings);
        ArgumentNullException.ThrowIfNull(fit);
        readings = readings.On(lattice);
        return lattice.Topology.Grid is { Sides: [int rows, int columns] }
            ? (rows, columns)
            : throw new GraphFieldsException("Hiding cells needs a lattice or a torus of two dimensions. Leave sensors out.");
    }

    private static GraphField<TVertex> Fitted<TVertex>(Func<Readings, GraphField<TVertex>> fit, Readings visible)
        where TVertex : notnull
    {
        var field = fit(visible);
        HoldOut.RequirePrior(field, visible);
        return field;
    }

    /// <summary>Holes that hide at least one of the cells that are read, and at most half; none if there are no such.</summary>
    private static bool[] Holes(int rows, int columns, int[] read, Random random)
    {
        int[] rectangle = [.. from row in Enumerable.Range(0, (rows + 9) / 10)
            from column in Enumerable.Range(0, (columns + 9) / 10) select (row * columns) + column];
        List<int> gaps = [.. Enumerable.Range(0, rows * columns).Except(read)];
        bool copiesGaps = gaps.Count > 0 && gaps.Count <= read.Length;
        for (int placing = 0; placing < MostPlacings && read.Length > 1; placing++)
        {
            bool[] covered = GapCopies.Cover(rows, columns, copiesGaps ? gaps : [.. rectangle], random);
            if (read.Count(cell => covered[cell]) is > 0 and int hidden && 2 * hidden <= read.Length)
                return covered;
        }

        return new bool[rows * columns];
    }
}
