using System.Runtime.CompilerServices;

namespace GraphFields.IO;

internal static class Hot
{
    /// <summary>For what runs once per cell. A file is read before the runtime would get round to optimising it.</summary>
    public const MethodImplOptions Path = MethodImplOptions.AggressiveOptimization;
}
