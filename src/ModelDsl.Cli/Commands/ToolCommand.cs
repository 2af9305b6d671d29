using System.CommandLine;

namespace ModelDsl.Cli.Commands;

/// <summary>A command: it declares its options, calls the library, and returns a description for <see cref="Tool"/> to print.</summary>
/// <remarks>Throw <see cref="BadInputException"/> for exit status 2, and let a <see cref="DynamicsException"/> pass for status 1.</remarks>
internal abstract class ToolCommand : Command
{
    /// <param name="name">The word that selects it.</param>
    /// <param name="description">Its line in the help.</param>
    /// <param name="symbols">Its arguments and options; every command also takes --json.</param>
    protected ToolCommand(string name, string description, IEnumerable<Symbol> symbols)
        : base(name, description)
    {
        foreach (Symbol symbol in symbols.Append(Shared.Json))
        {
            if (symbol is Argument argument)
                Add(argument);
            else
                Add((Option)symbol);
        }
    }

    public abstract Description Run(Invocation call);
}
