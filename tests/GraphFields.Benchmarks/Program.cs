// Run it from the repository's root on an idle machine, with the names of some suites or none for all. See docs/benchmarks.md.
using GraphFields.Benchmarks;

Dictionary<string, Action<Workspace>> suites = new()
{
    ["cholmod"] = BesideCholmod.Run,
    ["spatialreg"] = BesideSpatialreg.Run,
    ["mgcv"] = BesideMgcv.Run,
    ["sensors"] = _ => FewSensors.Run(),
    ["waits"] = Waits.Run,
    ["scale"] = Scaling.Run,
    ["bandwidth"] = _ => Bandwidth.Run(),
    ["chicago"] = GapsOnRoads.Run,
    ["hard"] = HardGraphs.Run,
    ["select"] = Selecting.Run,
    ["rasters"] = Clouds.Run,
    ["decisions"] = _ => Decisions.Run(),
    ["losloop"] = Traffic.LosLoop,
    ["traffic"] = Traffic.Growth,
};
if (args.Except(suites.Keys).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no suite \"{unknown}\". There are: {string.Join(", ", suites.Keys)}.");
    return 2;
}

using var space = new Workspace();
try
{
    foreach (string name in args.Length > 0 ? args : [.. suites.Keys])
    {
        Console.WriteLine($"\n## {name}\n");
        suites[name](space);
    }
}
catch (FileNotFoundException missing)
{
    Console.Error.WriteLine(missing.Message);
    return 1;
}

return 0;
