namespace ModelDsl.Benchmarks.Harness;

/// <summary>A group of measurements that is chosen by name on the command line, and prints its own tables.</summary>
internal sealed record Suite(string Name, string Title, Action Run);

/// <summary>A suite cannot go on: a peer is missing, or no tolerance meets the error.</summary>
internal sealed class BenchmarkException(string message) : Exception(message);
