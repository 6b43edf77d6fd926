using GraphFields.IO;
using MathNet.Numerics.LinearAlgebra;

namespace GraphFields.Tests.IO;

public class FormulaTests : ScratchFolder
{
    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+A1", "'+A1")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("-E5", "'-E5")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("\uff1dA1", "'\uff1dA1")]
    [InlineData("'=A1", "''=A1")]
    [InlineData("=IF(A1,\"x\")", "\"'=IF(A1,\"\"x\"\")\"")]
    [InlineData("x;=A1", "\"x;=A1\"")]
    [InlineData("-12", "-12")]
    [InlineData("-1.5e-3", "-1.5e-3")]
    [InlineData("1-2", "1-2")]
    [InlineData("'s-Gravendeel", "'s-Gravendeel")]
    public void AnIdIsWrittenAsTextAndReadBack(string id, string written)
    {
        var ids = new IdList();
        ids.Add(id);
        var graph = ids.Name(FieldGraph.Lattice(1).Topology);
        using StringWriter snapshot = new(), wide = new();

        ResultTables.WriteValues(snapshot, graph, [Vector<double>.Build.Dense(1, -4)]);
        DataFile.Read(Save("wide.csv", $"time,{written}\n=NOW(),-4\n"), graph).WriteFilled(wide, (_, _) => 0);

        Assert.Equal($"node,value\n{written},-4\n", snapshot.ToString());
        Assert.Equal($"time,{written}\n'=NOW(),-4\n", wide.ToString());
        Assert.Equal([-4], DataFile.Read(Save("back.csv", snapshot.ToString()), graph).Observed(0));
    }

    [Fact]
    public void SpacesDoNotHideAFormula() => Assert.True(Formulas.NeedsGuard(" \t=A1"));
}
