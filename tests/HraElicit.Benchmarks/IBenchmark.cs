namespace HraElicit.Benchmarks;

/// <summary>Prints its figures beside their targets. A miss is reported, never thrown.</summary>
internal interface IBenchmark
{
    string Name { get; }

    Task RunAsync(string[] args);
}
