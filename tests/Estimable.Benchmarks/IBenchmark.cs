namespace Estimable.Benchmarks;

/// <summary>A measurement that prints its own table. It runs from the root of the checkout.</summary>
internal interface IBenchmark
{
    string Name { get; }

    string Summary { get; }

    void Run(string[] arguments);
}
