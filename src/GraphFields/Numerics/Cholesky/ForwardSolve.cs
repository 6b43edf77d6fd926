using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphFields.Numerics;

/// <summary>
/// x ← L⁻¹P b for one right-hand side. What a supernode takes from later rows is handed up the tree, as in the factorisation,
/// so branches write nothing in common and the sums have a fixed order.
/// </summary>
internal sealed unsafe class ForwardSolve(CholeskyAnalysis analysis, DenseKernels kernels, double* factor, double* b, double* x)
    : FrontPass(analysis, kernels, upwards: true)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Visit(int index, in FrontSchedule.Space space, TiledKernels dense)
    {
        Supernode[] supernodes = Structure.Supernodes;
        ref readonly Supernode supernode = ref supernodes[index];
        Block panel = supernode.PanelIn(factor);
        double* local = space.Scratch, own = x + supernode.FirstColumn, handedUp = space.Update(index).Data;
        int width = supernode.Width;
        for (int row = 0; row < panel.Stride; row += Vector<double>.Count)
            Vector<double>.Zero.Store(local + row);
        ReadOnlySpan<int> vertices = Structure.Order.AsSpan(supernode.FirstColumn, width);
        for (int column = 0; column < vertices.Length; column++)
            local[column] = b[vertices[column]];
        for (int child = supernode.FirstChild; child != Supernode.None; child = supernodes[child].NextSibling)
        {
            double* from = space.Update(child).Data;
            foreach (int row in Structure.RowsInParent.AsSpan(supernodes[child].FirstBorderRow, supernodes[child].Border))
                local[row] += *from++;
        }

        if (!SmallFront.Suits(supernode))
        {
            VectorSolve.Forward(panel, local);
            new Span<double>(local, width).CopyTo(new Span<double>(own, width));
            new Span<double>(local + width, supernode.Border).CopyTo(new Span<double>(handedUp, supernode.Border));
            return true;
        }

        double* reciprocals = supernode.ReciprocalsIn(factor);
        for (int row = 0; row < width; row++)
        {
            double rest = local[row];
            double* entry = panel.Data + row;
            for (int column = 0; column < row; column++, entry += panel.Stride)
                rest -= *entry * own[column];
            own[row] = rest * reciprocals[row];
        }

        for (int row = 0; row < supernode.Border; row += Vector<double>.Count)
        {
            Vector<double> sum = default;
            double* entries = panel.Data + width + row;
            for (int column = 0; column < width; column++, entries += panel.Stride)
                sum = Vector.MultiplyAddEstimate(Vector.Load(entries), new Vector<double>(own[column]), sum);
            (Vector.Load(local + width + row) - sum).Store(handedUp + row);
        }

        return true;
    }
}
