using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Cli.Models;

/// <summary>A cell or a network with the user's settings, by the file's own names. It never changes, so threads may share it.</summary>
internal abstract class NamedModel(ModelSource source)
{
    public ModelSource Source => source;

    public abstract ModelLayout Layout { get; }

    public abstract string Name { get; }

    public string[] States => Layout.States;

    public string[] Parameters => Layout.Parameters;

    /// <summary>A new instance.</summary>
    public abstract IModel Create();

    /// <summary>The same model with another value of a parameter or an initial state.</summary>
    public abstract NamedModel With(string name, double value);

    public double[] InitialValues() => Cell.Of(Create()).States.ToArray();

    public double[] ParameterValues() => Cell.Of(Create()).Parameters[..Parameters.Length].ToArray();

    /// <summary>The model's spelling of a name that the user gave, or bad input that lists those there are.</summary>
    /// <param name="name">What the user wrote.</param>
    /// <param name="known">The names that would do, such as <see cref="States"/>.</param>
    /// <param name="kind">What they are, such as "state".</param>
    /// <param name="place">Where it was written, such as "--kick".</param>
    public string Find(string name, IEnumerable<string> known, string kind, string place) =>
        known.FirstOrDefault(candidate => source.NameComparer.Equals(candidate.TrimStart('@'), name.TrimStart('@')))
        ?? throw new BadInputException($"{place}: {Name} in {source.Path} has no {kind} named '{name}'. It has {Words.List(known)}.");
}
