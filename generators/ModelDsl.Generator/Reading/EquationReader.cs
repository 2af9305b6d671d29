using Microsoft.CodeAnalysis;
using ModelDsl.Generator.Description;
using ModelDsl.Generator.Diagnostics;
using ModelDsl.Generator.Expressions;
using ModelDsl.Generator.Reading.Bodies;

namespace ModelDsl.Generator.Reading;

/// <summary>Runs each attributed body on symbols, and records the expressions that come out.</summary>
internal sealed class EquationReader
{
    private static readonly string[] Crossings = ["Rising", "Falling", "Either"];

    private readonly ModelMembers members;
    private readonly Findings findings;
    private readonly Graph graph;
    private readonly Sources sources;
    private readonly Variables variables;
    private readonly Interpreter interpreter;

    public EquationReader(ModelMembers members, SemanticModel semantics, Findings findings, CancellationToken cancellation)
    {
        (this.members, this.findings) = (members, findings);
        graph = new Graph(cancellation);
        sources = new Sources(semantics, findings, cancellation);
        variables = new Variables(graph, members);
        interpreter = new Interpreter(graph, members, variables, sources, findings);
    }

    public Equations? Read()
    {
        foreach (ISymbol variable in members.States.Concat(members.Parameters))
            sources.Initializer(variable);

        Node[] rates = [.. members.Derivatives.Select(derivative => Formula(derivative, "rate"))];
        Node[] guards = [.. members.Thresholds.Select(Guard)];
        Node[]?[] resets = [.. members.Resets.Select(reset => reset is null ? null : Action(reset, "reset"))];
        var terms = members.Terms.GroupBy(part => (part.Name, part.Target), (key, parts) =>
            (key.Name, key.Target, Sum: parts.Select(part => Formula(part.Method, "coupling", CellValue.Sender)).Aggregate(graph.Add))).ToArray();
        var pulses = members.Pulses.Select(part =>
            (part.Name, part.Target, Result: Action(part.Method, "pulse", new Number(graph.Leaf(Op.Strength, 0))))).ToArray();
        if (findings.HasFailed)
            return null;

        var tape = Tape.Record(
            [.. rates, .. guards, .. resets.SelectMany(reset => reset ?? []), .. terms.Select(term => term.Sum), .. pulses.SelectMany(pulse => pulse.Result)],
            out Dictionary<Node, int> positions);
        return new Equations(
            tape,
            variables.ReadOnlyFields.ToEquatable(),
            interpreter.CallsVirtual,
            At(rates),
            guards.Select((guard, j) => new Threshold(positions[guard], CrossingOf(members.Thresholds[j]), FiresOnReset(members.Thresholds[j]), resets[j] is { } reset ? At(reset) : null)).ToEquatable(),
            members.CouplingNames.Select(name => new Coupling(
                terms.Where(term => term.Name == name).Select(term => term.Target).ToEquatable(),
                At(terms.Where(term => term.Name == name).Select(term => term.Sum)),
                pulses.Where(pulse => pulse.Name == name).Select(pulse => new Pulse(pulse.Target, At(pulse.Result))).ToEquatable())).ToEquatable());

        EquatableArray<int> At(IEnumerable<Node> nodes) => nodes.Select(node => positions[node]).ToEquatable();
    }

    private static string CrossingOf(ISymbol threshold) => Crossings[threshold.Attribute("Threshold")!.ConstructorArguments is [{ Value: int value }] ? value : 0];

    private static bool FiresOnReset(ISymbol threshold) => threshold.Attribute("Threshold")!.NamedArguments is [{ Key: "FiresOnReset", Value.Value: true }];

    private Node Guard(ISymbol threshold)
    {
        Node[]? guard = Run(threshold, new Role("threshold", MayAssign: false), []);
        if (guard is [{ Varies: false }])
            findings.Add(new Problem(Rules.ConstantThreshold, threshold.Place(), threshold.Name));
        if (guard is null || interpreter.Thrown.Is(0))
            return guard?[0] ?? graph.Zero;

        // A flat guard that is NaN only never fires. A curved one is integrated, so there the NaN of a throw ends the run.
        Node curvedNaN = graph.Multiply(double.NaN, graph.Square(graph.Leaf(Op.State, 0)));
        return graph.Select(interpreter.Thrown, curvedNaN, guard[0]);
    }

    private Node Formula(ISymbol? member, string role, params Value[] arguments) => Run(member, new Role(role, MayAssign: false), arguments)?[0] ?? graph.Zero;

    private Node[] Action(ISymbol member, string role, params Value[] arguments) => Run(member, new Role(role, MayAssign: true), arguments) ?? [];

    private Node[]? Run(ISymbol? member, Role role, Value[] arguments)
    {
        if (member is null || findings.IsBlamed(member))
            return null;
        try
        {
            return interpreter.Run(member is IPropertySymbol property ? property.GetMethod! : (IMethodSymbol)member, role, arguments);
        }
        catch (RefusalException refusal)
        {
            findings.Add(refusal.Problem, refusal.Culprit);
            return null;
        }
    }
}
