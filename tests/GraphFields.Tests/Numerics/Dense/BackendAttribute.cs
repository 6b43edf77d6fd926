using System.Reflection;
using GraphFields.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;
using Xunit.Sdk;

namespace GraphFields.Tests;

/// <summary>Runs a theory on one dense back end. OpenBLAS is skipped where it is absent, except under CI.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
internal sealed class BackendAttribute : DataAttribute
{
    public const string Managed = "managed", OpenBlas = "OpenBLAS", MathNet = "MathNet adapter";

    public BackendAttribute(string name)
    {
        Name = name;
        if (name == OpenBlas && DenseKernels.OpenBlas is null && Environment.GetEnvironmentVariable("CI") != "true")
            Skip = "OpenBLAS is not installed.";
    }

    public string Name { get; }

    /// <summary>The back ends that a property is checked on.</summary>
    public static IEnumerable<DenseKernels> Installed =>
        new[] { DenseKernels.Managed, DenseKernels.OpenBlas }.OfType<DenseKernels>();

    public static DenseKernels Kernels(string name) => name switch
    {
        Managed => DenseKernels.Managed,
        OpenBlas => DenseKernels.OpenBlas ?? throw new InvalidOperationException("OpenBLAS must be installed under CI."),
        _ => new MathNetKernels(ManagedLinearAlgebraProvider.Instance, name),
    };

    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[Name]];
}
