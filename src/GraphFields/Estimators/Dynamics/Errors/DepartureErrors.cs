using GraphFields.Numerics;

namespace GraphFields;

/// <summary>
/// The joint errors of the estimated departures z in some cells, by the Gaussian autoregression. Those in the readings' gaps have
/// the precision of a <see cref="GapPosterior"/>. Later rows follow from them and from innovations still to come.
/// It is not safe to share between threads.
/// </summary>
internal sealed class DepartureErrors
{
    private readonly Autoregression model;
    private readonly GapPosterior past;
    private readonly (int Row, int Sensor)[] cells;
    private readonly int readRows, futureRows;
    private readonly SparseCholesky? innovations;

    /// <param name="model">The dynamics.</param>
    /// <param name="z">The departures that were read, with their gaps.</param>
    /// <param name="cells">The cells, which may repeat.</param>
    /// <param name="workers">The threads.</param>
    public DepartureErrors(Autoregression model, Series z, (int Row, int Sensor)[] cells, Workers workers)
    {
        (this.model, this.cells, past, readRows) = (model, cells, new(model, z, workers), z.Rows);
        futureRows = Math.Max(cells.Select(cell => cell.Row + 1).DefaultIfEmpty().Max() - readRows, 0);
        innovations = futureRows > 0 ? InnovationFactor(model.Root, workers.Cancellation) : null;
    }

    /// <summary>The cells' covariance times a weight for each.</summary>
    public double[] Multiply(double[] weights)
    {
        var table = new Table(this, new double[past.Precision.Count]);
        for (int i = 0; i < cells.Length; i++)
            table.Add(cells[i].Row, cells[i].Sensor, weights[i]);

        // The adjoint of the recursion hands each future row's weights on to the rows that it follows from.
        for (int row = readRows + futureRows - 1; row >= Math.Max(readRows, model.Order); row--)
        {
            double[] own = table.Future[row - readRows];
            for (int sensor = 0; sensor < own.Length; sensor++)
            {
                foreach (var (source, lag, value) in own[sensor] == 0 ? [] : model.Coefficients.Rows[sensor])
                    table.Add(row - lag, source, value * own[sensor]);
            }

            innovations!.Solve(own);
        }

        past.Covary(table.Gaps).CopyTo(table.Gaps, 0);
        return Propagate(table);
    }

    public double[] Sample(NormalStream random)
    {
        var table = new Table(this, past.Error(random));
        for (int step = 0; step < futureRows; step++)
        {
            random.Fill(table.Future[step]);
            if (readRows + step >= model.Order)
                innovations!.SolveSquareRoot(table.Future[step]);
        }

        return Propagate(table);
    }

    /// <summary>The factor of RᵀR.</summary>
    private static SparseCholesky InnovationFactor(LaggedMatrix root, CancellationToken cancellation)
    {
        IEnumerable<(int Column, double Value)> Products(int sensor) =>
            from entry in root.Transposed.Rows[sensor]
            from other in root.Rows[entry.Source]
            select (other.Source, entry.Value * other.Value);
        var pattern = SparsePatterns.FromRows(root.Size, (sensor, columns) =>
        {
            foreach (var (column, _) in Products(sensor))
                columns.Add(column);
        });
        var values = new double[pattern.EntryCount];
        for (int sensor = 0; sensor < root.Size; sensor++)
        {
            foreach (var (column, value) in Products(sensor))
                values[pattern.Find(sensor, column)] += value;
        }

        return SparseFactors.Factor(new(pattern), values, cancellation);
    }

    /// <summary>Runs the recursion on a table whose future rows hold their innovations, and reads off the cells.</summary>
    private double[] Propagate(Table table)
    {
        for (int row = Math.Max(readRows, model.Order); row < readRows + futureRows; row++)
        {
            double[] own = table.Future[row - readRows];
            for (int sensor = 0; sensor < own.Length; sensor++)
            {
                foreach (var (source, lag, value) in model.Coefficients.Rows[sensor])
                    own[sensor] += value * table.At(row - lag, source);
            }
        }

        return Array.ConvertAll(cells, cell => table.At(cell.Row, cell.Sensor));
    }

    /// <summary>A value in each gap and each future cell. A reading has no error, so it has none.</summary>
    private sealed class Table(DepartureErrors owner, double[] gaps)
    {
        public double[] Gaps => gaps;

        public double[][] Future { get; } = [.. Enumerable.Range(0, owner.futureRows).Select(_ => new double[owner.model.Size])];

        public double At(int row, int sensor) => row >= owner.readRows ? Future[row - owner.readRows][sensor]
            : owner.past.Precision.Find(sensor, row) is >= 0 and int gap ? gaps[gap]
            : 0;

        public void Add(int row, int sensor, double value)
        {
            if (row >= owner.readRows)
                Future[row - owner.readRows][sensor] += value;
            else if (owner.past.Precision.Find(sensor, row) is >= 0 and int gap)
                gaps[gap] += value;
        }
    }
}
