using Estimable.Benchmarks;

var benchmarks = typeof(IBenchmark)
    .Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();

if (args.Length == 0 || benchmarks.Find(benchmark => benchmark.Name == args[0]) is not { } chosen)
{
    Console.Error.WriteLine("Usage: dotnet run --project tests/Estimable.Benchmarks -- NAME");
    benchmarks.ForEach(benchmark => Console.Error.WriteLine($"  {benchmark.Name, -12} {benchmark.Summary}"));
    return 2;
}

chosen.Run(args[1..]);
return 0;
