using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using ModelDsl.Generator.Description;
using ModelDsl.Generator.Diagnostics;
using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>Runs C# on symbols: both branches of a conditional are taken and joined, and helpers and loops are written out.</summary>
/// <remarks>It accepts a known set of operations and refuses the rest. This part holds the calls.</remarks>
internal sealed partial class Interpreter(Graph graph, ModelMembers members, Variables variables, Sources sources, Findings findings)
{
    private const int MostOperations = 2_000_000;
    private const int DeepestNesting = 500;

    /// <summary>A helper is run once for each set of inputs, or a chain of helpers would take exponential time.</summary>
    private readonly Dictionary<Invocation, Path> remembered = [];
    private readonly HashSet<ISymbol> running = new(SymbolEqualityComparer.Default);
    private readonly Definedness defined = new(graph, members.Parameters.Length);
    private readonly StaticOrder statics = new(sources);
    private Role role = null!;
    private Path path = null!;
    private Frame frame = null!;
    private int operations, depth;

    /// <summary>Whether a subclass could change the equations by overriding.</summary>
    public bool CallsVirtual { get; private set; }

    /// <summary>The condition under which the body that was run last throws.</summary>
    public Node Thrown => path.Thrown;

    /// <returns>The value of a formula, or the states and modes after an action. Where C# would throw they are NaN.</returns>
    public Node[] Run(IMethodSymbol method, Role role, Value[] arguments)
    {
        (this.role, depth) = (role, 0);
        running.Clear();
        path = new Path(graph.One, Path.NoLocals, ImmutableDictionary<Node, Node>.Empty, graph.Zero);
        frame = new Frame(null, TypeArguments.None, Initialising: null);
        method = Dispatch(method);
        Value? value = Call(method, CellValue.Self, frame.Types.Inside(method), arguments, at: null);
        Node undefined = graph.Constant(double.NaN);
        Node[] results = role.MayAssign ? [.. variables.Changeable.Select(path.Current)] : [(value as Number)?.Node ?? undefined];
        return Array.ConvertAll(results, result => graph.Select(path.Thrown, undefined, result));
    }

    private Value? Invoke(IMethodSymbol method, IOperation? instance, ImmutableArray<IArgumentOperation> arguments, IOperation at)
    {
        Outside.RefuseIfNotDeterministic(method, at);
        Value? self = instance is null ? null : Evaluate(instance);
        if (self is CellValue && instance is not IInstanceReferenceOperation { Syntax: Microsoft.CodeAnalysis.CSharp.Syntax.BaseExpressionSyntax })
            method = method.IsGenericMethod ? Dispatch(method).ConstructedFrom.Construct([.. method.TypeArguments]) : Dispatch(method);
        bool isMath = MathFunctions.Hosts(method);
        if (!isMath && sources.Body(method) is null)
            throw Outside.NoSource(method, at);
        if (instance is not null && self is not CellValue)
            throw RefusalException.Unsupported(at);

        var values = new Value[method.Parameters.Length];
        foreach (IArgumentOperation argument in arguments)
        {
            IParameterSymbol parameter = argument.Parameter ?? throw new RefusalException();
            values[parameter.Ordinal] = Pass(argument.Value, parameter.RefKind) ?? throw RefusalException.Unsupported(argument.Value);
        }

        return isMath
            ? new MathFunctions(SiteOf(at)).Call(method, values)
            : Call(method, method.MethodKind == MethodKind.LocalFunction ? frame.Self : self, frame.Types.Inside(method), values, at);
    }

    /// <summary>An argument's value, or its place if it is passed by reference. An <c>in</c> argument is, unless it has no place.</summary>
    private Value? Pass(IOperation argument, RefKind kind) => argument switch
    {
        // Each discard is a variable of its own, which the callee may assign and read back.
        IDiscardOperation => new Number(graph.Constant(double.NaN)),
        _ when kind is RefKind.Ref or RefKind.Out => Locate(argument),
        _ when kind == RefKind.None || argument.ConstantValue.HasValue => Evaluate(argument),
        ILocalReferenceOperation or IParameterReferenceOperation or IFieldReferenceOperation => Locate(argument),
        IInvocationOperation { TargetMethod.RefKind: not RefKind.None }
            or IPropertyReferenceOperation { Property.RefKind: not RefKind.None } =>
            throw RefusalException.Unsupported(argument, "use the variable itself"),
        _ => Evaluate(argument),
    };

    private T Dispatch<T>(T member)
        where T : ISymbol
    {
        member = members.Type.Implementation(member);
        CallsVirtual |= (member.IsVirtual || member.IsOverride) && !member.IsSealed && !members.Type.IsSealed;
        return member;
    }

    private Value? Call(IMethodSymbol method, Value? self, TypeArguments types, Value[] arguments, IOperation? at)
    {
        method = method.Definition();
        string name = (method.AssociatedSymbol ?? method).Name;
        if (findings.IsBlamed(method))
            throw new RefusalException();
        IOperation body = sources.Body(method) ?? throw (method.Place().IsInSource && !method.IsExtern
            ? new RefusalException()
            : new RefusalException(new Problem(Rules.NoSource, members.Type.Place(), name)));
        if (method is { IsStatic: true, IsVirtual: true })
            throw RefusalException.Unsupported(at!, "call the member of the type itself, not through a type parameter");
        if (!running.Add(method))
            throw RefusalException.Of(Rules.Recursion, at!, name).Blaming(method);

        Path caller = path;
        bool sharesLocals = method.MethodKind == MethodKind.LocalFunction || Array.Exists(arguments, argument => argument is Variable);
        var key = new Invocation(
            body, self, types, frame.Initialising,
            arguments.ToEquatable(), role.MayAssign, caller.Assigned, sharesLocals ? caller.Locals : null);
        if (!remembered.TryGetValue(key, out Path? end))
        {
            Frame outer = frame;
            frame = new Frame(self, types, outer.Initialising);
            path = new Path(graph.One, sharesLocals ? caller.Locals : Path.NoLocals, caller.Assigned, graph.Zero);
            path = path with { Locals = path.Locals.SetItems(method.Parameters.Select((parameter, i) => new KeyValuePair<ISymbol, Value>(parameter, arguments[i]))) };
            int firstNode = graph.Count;
            Execute(body);
            end = remembered[key] = (path with { Result = null }).Rejoin(graph, frame.Returns);
            frame = outer;
            if (at is not null && arguments.Length > 0 && end.Result is Number result)
                Piecewise.NameCall(result.Node, firstNode, at.Syntax.Excerpt);
            Label(end.Result, name);
        }

        running.Remove(method);
        path = new Path(caller.Reached, sharesLocals ? Changed(caller.Locals, end.Locals, method) : caller.Locals, end.Assigned, graph.Or(caller.Thrown, end.Thrown));
        return end.Result;
    }

    /// <summary>The caller's locals, with what the callee assigned to them; the same object if that is nothing.</summary>
    private static ImmutableDictionary<ISymbol, Value> Changed(ImmutableDictionary<ISymbol, Value> before, ImmutableDictionary<ISymbol, Value> after, IMethodSymbol callee) =>
        before.SetItems(after.Where(local => !local.Key.ContainingSymbol.Is(callee) && local.Value != before.GetValueOrDefault(local.Key)));

    private static void Label(Value? value, string name)
    {
        if (value is Number { Node: { Arguments.Length: > 0 } node })
            node.Label ??= name;
    }

    /// <summary>Counts an operation, on the way into it.</summary>
    private void Enter(IOperation operation)
    {
        graph.Cancellation.ThrowIfCancellationRequested();
        if (operation is IInvalidOperation || operation.Type?.TypeKind == TypeKind.Error)
            throw new RefusalException();
        if (++operations > MostOperations)
            throw new LimitException($"more than {Code.Number(MostOperations)} operations once its loops and helpers are written out");
        if (++depth > DeepestNesting)
            throw new LimitException($"expressions and calls nested more than {Code.Number(DeepestNesting)} deep");
    }

    private sealed record Invocation(
        IOperation Body, Value? Self, TypeArguments Types, Variable? Initialising,
        EquatableArray<Value> Arguments, bool MayAssign, object Assigned, object? Locals);

    /// <summary>A running method: its instance, and the paths that have left it or one of its loops and switches.</summary>
    /// <remarks>It may be running for the initialiser of a static field.</remarks>
    private sealed record Frame(Value? Self, TypeArguments Types, Variable? Initialising)
    {
        public List<Path> Returns { get; } = [];

        public Dictionary<ILabelSymbol, List<Path>> Jumps { get; } = new(SymbolEqualityComparer.Default);
    }
}
