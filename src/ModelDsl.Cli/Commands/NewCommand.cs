using System.CommandLine;
using Microsoft.CodeAnalysis.CSharp;

namespace ModelDsl.Cli.Commands;

internal sealed class NewCommand() : ToolCommand("new", "Prints a model to start from.", [ClassName])
{
    private static readonly Argument<string> ClassName = new("NAME") { Description = "The name of the model's class." };

    public override Description Run(Invocation call)
    {
        string name = call.Get(ClassName);
        if (!SyntaxFacts.IsValidIdentifier(name) || SyntaxFacts.GetKeywordKind(name) != SyntaxKind.None)
            throw new BadInputException(
                $"'{name}' cannot name a C# class. Use letters, digits and '_', starting with a capital, such as MyCell.");

        // The compiler knows every name that the template, or the code generated from it, has taken.
        string source = Template(name);
        if (Complaints(source, call.Cancellation) is [var clash, ..])
            throw new BadInputException(
                $"'{name}' cannot name this model: {clash.Message.TrimEnd('.')}. Try another name, such as MyCell.");
        return new Description { ["source"] = source }.Line(source);
    }

    private static IReadOnlyList<SourceDiagnostic> Complaints(string source, CancellationToken cancellation)
    {
        try
        {
            return ModelFile.FromText("Model.cs", source, forEnsembles: false, cancellation).Diagnostics;
        }
        catch (BadInputException bad)
        {
            return bad.Diagnostics;
        }
    }

    private static string Template(string name) => $$"""
        using ModelDsl;

        /// <summary>An adapting quadratic integrate-and-fire cell. Try: modeldsl reduce {{name}}.cs --coupling Gap</summary>
        [Model]
        public partial class {{name}}
        {
            // Constant during a run; change one with --set drive=2.
            [Parameter] public double drive = 1, tau = 5, peak = 10, reset = -1, jump = 0.5;

            // The variables, with their initial values.
            [State] public double v = -1, w = 0;

            [Derivative(nameof(v))] double Dv => v * v + drive - w;
            [Derivative(nameof(w))] double Dw => -w / tau;

            // A threshold fires when it rises through zero, and its reset then runs.
            [Threshold] double Spike => v - peak;
            [Reset(nameof(Spike))] void Fire() { v = reset; w += jump; }

            // How another cell acts on this one: all the time, or at each of its spikes.
            [Coupling(nameof(v))] double Gap({{name}} other) => other.v - v;
            [Pulse(nameof(Spike))] void Kick(double strength) { v += strength; }
        }
        """;
}
