using System.Text;
using GraphFields.IO;

namespace GraphFields.Tests.IO;

public class DamagedMatrixTests : ScratchFolder
{
    [Theory]
    [InlineData(",1,0,2\n1,1,0.5,0.5\n0,0.5,0.75,0.25\n2,0.5,0.25,0.75\n")]
    [InlineData("%%MatrixMarket matrix array real symmetric\n3 3\n.75\n.5\n.25\n1\n.5\n.75\n")]
    [InlineData("%%MatrixMarket matrix coordinate real symmetric\n3 3 4\n1 1 .75\n2 1 .5\n2 2 1\n3 3 .75\n")]
    public Task ADamagedMatrixIsFiniteOrRefusedByName(string text)
    {
        var graph = GraphFile.Read("path:3").Graph;
        return Check(text, path => MatrixFile.Read(path, graph).Matrix.Enumerate());
    }

    [Theory]
    [InlineData("id,x,y\na,0,0\nb,10,0\nc,10,20\nd,0,20\n")]
    [InlineData("lat,lon\n60.1,24.1\n60.2,24.15\n60.13,24.3\n")]
    public Task DamagedSitesAreFiniteOrRefusedByName(string text) =>
        Check(text, path => SiteFile.Read(path).Sites.SelectMany(site => new[] { site.X, site.Y }));

    private Task Check(string text, Func<string, IEnumerable<double>> read)
    {
        Assert.NotEmpty(read(Save("whole.txt", text)));
        return Task.Run(() => Assert.All(Enumerable.Range(0, 300), seed =>
        {
            string path = Save("damaged.txt", DamagedNetworkTests.Damage(Encoding.UTF8.GetBytes(text), new(seed)));
            long before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                Assert.All(read(path), number => Assert.True(double.IsFinite(number)));
            }
            catch (GraphFieldsException error)
            {
                Assert.StartsWith(path, error.Message);
            }

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
        })).WaitAsync(TimeSpan.FromMinutes(5));
    }
}
