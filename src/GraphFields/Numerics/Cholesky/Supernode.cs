using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>
/// Consecutive columns of the factor that share their rows, stored as one dense <i>panel</i>: a triangle on the columns' own
/// rows, and below it the <i>border</i> rows. Eliminating them leaves a square <i>update</i> on the border rows for the parent.
/// </summary>
internal unsafe struct Supernode
{
    public const int None = -1;

    public int FirstColumn, Width, Border;

    public int Parent, FirstChild, NextSibling;

    /// <summary>Where its share of <see cref="SupernodalStructure.Entries"/> lies.</summary>
    public int FirstEntry, EntryCount;

    /// <summary>Where its share of <see cref="SupernodalStructure.BorderRows"/> starts.</summary>
    public int FirstBorderRow;

    /// <summary>How many of its border rows are columns of its parent. They come first.</summary>
    public int RowsAmongParentColumns;

    public long PanelOffset;

    public readonly int Height => Width + Border;

    public readonly long PanelLength => (long)Padded(Height) * Width;

    public readonly long UpdateLength => (long)Padded(Border) * Border;

    /// <summary>What selected inversion needs: a panel of the inverse, and room to work it out.</summary>
    public readonly long ScratchLength =>
        SmallFront.Suits(this) ? SmallFront.ScratchLength : PanelLength + (long)Padded(Border) * Width;

    /// <summary>The time to factor it, in units of one operation of a large matrix product.</summary>
    public readonly double Cost =>
        (double)Width * ((double)Border * Height + Width / 3.0 * Width) + 30.0 * Height * Height + 3000;

    /// <summary>Columns are stored as whole vectors, so loops over short ones need no scalar tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Padded(int rows) => (rows + Vector<double>.Count - 1) & -Vector<double>.Count;

    /// <summary>1 / L_jj for each of its columns.</summary>
    public readonly double* ReciprocalsIn(double* factor) => factor + FirstColumn;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Block PanelIn(double* factor) => PanelAt(factor + PanelOffset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Block PanelAt(double* start) => new(start, Height, Width, Padded(Height));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Block UpdateAt(double* start) => new(start, Border, Border, Padded(Border));
}
