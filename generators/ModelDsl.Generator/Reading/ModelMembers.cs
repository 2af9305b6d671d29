using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using ModelDsl.Generator.Description;
using ModelDsl.Generator.Diagnostics;

namespace ModelDsl.Generator.Reading;

/// <summary>A coupling's term or pulse: the coupling's name, the state or threshold that it names, and its method.</summary>
internal sealed record CouplingPart(string Name, int Target, IMethodSymbol Method);

/// <summary>The attributed members of a class and its base classes, checked and tied to what they name.</summary>
internal sealed class ModelMembers
{
    private const int MostStates = 1000;

    private static readonly string[] Kinds = ["State", "Parameter", "Mode", "Time", "Derivative", "Threshold", "Reset", "Coupling", "Pulse"];

    private readonly Compilation compilation;
    private readonly Findings findings;
    private readonly ILookup<string, ISymbol> byKind;

    /// <summary>Whether a derivative names the wrong state, which explains why another state has none.</summary>
    private bool hasStrayDerivative;

    public ModelMembers(INamedTypeSymbol type, Compilation compilation, Findings findings)
    {
        (Type, this.compilation, this.findings) = (type, compilation, findings);
        byKind = type.Lineage().Reverse().SelectMany(owner => owner.GetMembers())
            .Where(member => !member.IsImplicitlyDeclared && member.GetAttributes().Length > 0)
            .Select(type.Implementation).Distinct<ISymbol>(SymbolEqualityComparer.Default)
            .SelectMany(KindsOf, (member, kind) => (member, kind))
            .ToLookup(pair => pair.kind, pair => pair.member);

        (States, Parameters, Modes, Thresholds) = (Valid("State"), Valid("Parameter"), Valid("Mode"), Valid("Threshold"));
        ISymbol[] times = Valid("Time");
        Time = times.FirstOrDefault();
        foreach (ISymbol extra in times.Skip(1))
            findings.Add(new Problem(Rules.Duplicate, extra.Place(), $"'{type.Name}'", "a [Time]", Time!.Name, "use that one"), extra);

        Derivatives = OnePer("Derivative", "State", States, "add the two into one");
        Resets = OnePer("Reset", "Threshold", Thresholds, "put their statements into one method");
        Terms = Parts("Coupling", "State", States);
        Pulses = Parts("Pulse", "Threshold", Thresholds);
        CheckStates();
    }

    public INamedTypeSymbol Type { get; }

    public ISymbol[] States { get; }

    public ISymbol[] Parameters { get; }

    public ISymbol[] Modes { get; }

    public ISymbol? Time { get; }

    public ISymbol[] Thresholds { get; }

    /// <summary>Each state's derivative, if it has one.</summary>
    public ISymbol?[] Derivatives { get; }

    /// <summary>Each threshold's reset, if it has one.</summary>
    public ISymbol?[] Resets { get; }

    public CouplingPart[] Terms { get; }

    public CouplingPart[] Pulses { get; }

    public IEnumerable<string> CouplingNames => Terms.Concat(Pulses).Select(part => part.Name).Distinct();

    /// <summary>The members' names, those with mistakes included, so that code which uses them still compiles.</summary>
    public Members Describe() => new(
        Names("State"),
        Names("Parameter"),
        Modes.Where(mode => !Names("State").Contains(mode.Name)).Select(DescribeMode).ToEquatable(),
        Time?.Name,
        Names("Threshold"),
        Named("Coupling").Concat(Named("Pulse")).Distinct().ToEquatable(),
        States.Concat(Parameters).Concat(Modes).Append(Time).Where(IsBareField).Select(field => field!.Name).ToEquatable());

    /// <summary>Whether generated code in the class can read a variable by its name.</summary>
    public bool IsReachable(ISymbol member) =>
        compilation.IsSymbolAccessibleWithin(member is IPropertySymbol property ? property.GetMethod! : member, Type)
        && (member.IsStatic
            ? !member.ContainingType.Nesting().Any(type => type.IsFileLocal)
            : Type.Lineage().SelectMany(owner => owner.GetMembers(member.Name)).FirstOrDefault().Is(member));

    private static bool IsBareField(ISymbol? member) =>
        member is IFieldSymbol { IsReadOnly: false } && member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() is VariableDeclaratorSyntax { Initializer: null };

    private static IEnumerable<string> KindsOf(ISymbol member) => Kinds.Where(kind => member.Attribute(kind) is not null);

    private static string CouplingName(ISymbol member, string kind) =>
        member.Attribute(kind)!.NamedArguments.FirstOrDefault(argument => argument.Key == "Name").Value.Value as string ?? member.Name;

    private IEnumerable<string> Named(string kind) => byKind[kind].Select(member => CouplingName(member, kind));

    private EquatableArray<string> Names(string kind) => byKind[kind].Select(member => member.Name).Where(name => name.Length > 0).Distinct().ToEquatable();

    private Mode DescribeMode(ISymbol mode)
    {
        var type = (INamedTypeSymbol)mode.ValueType()!;
        if (type.IsBool())
            return new Mode(mode.Name, "bool", "public", new(["false", "true"]), new([0, 1]));

        IFieldSymbol[] values = [.. type.GetMembers().OfType<IFieldSymbol>().Where(field => field.HasConstantValue)];
        Accessibility reach = ClassShape.Reach(type);
        string access = reach == Accessibility.Private ? "private" : reach >= ClassShape.Reach(Type) ? "public" : "internal";
        return new Mode(mode.Name, type.FullName(), access, values.Select(field => field.Name).ToEquatable(),
            values.Select(field => Convert.ToDouble(field.ConstantValue, CultureInfo.InvariantCulture)).ToEquatable());
    }

    private ISymbol[] Valid(string kind) => [.. byKind[kind].Where(member => Check(member, kind))];

    private bool Check(ISymbol member, string kind)
    {
        if (member.Name.Length == 0 || member.ValueType() is null or { TypeKind: TypeKind.Error } || member.ContainingType.GetMembers(member.Name).Count(other => other is not IMethodSymbol) > 1)
        {
            findings.Add(null, member);
            return false;
        }

        if (Requirement(member, kind) is not { } requirement)
            return true;
        findings.Add(new Problem(Rules.WrongMember, member.Place(), kind, member.Name, requirement), member);
        return false;
    }

    /// <summary>What the member would have to be, if it is not.</summary>
    private string? Requirement(ISymbol member, string kind)
    {
        ITypeSymbol? type = member.ValueType();
        var method = member as IMethodSymbol;
        bool isVariable = member.IsStorage() && !member.IsStatic;
        bool isPlainMethod = method is { MethodKind: MethodKind.Ordinary, IsGenericMethod: false, IsAsync: false };
        ITypeSymbol? argument = isPlainMethod && method!.Parameters is [{ RefKind: RefKind.None or RefKind.In } only] ? only.Type : null;
        bool takesNothing = isPlainMethod && method!.Parameters.IsEmpty;
        bool isFormula = takesNothing || (member is IPropertySymbol { IsIndexer: false, GetMethod: not null } && !member.IsStorage());
        return kind switch
        {
            "State" or "Parameter" or "Time" when !(isVariable && type.IsDouble()) => "a double field or auto-property that is not static or const",
            "Mode" when !(isVariable && (type.IsBool() || type!.TypeKind == TypeKind.Enum)) => "a bool or enum field or auto-property that is not static or const",
            "State" or "Parameter" or "Time" or "Mode" when KindsOf(member).Skip(1).Any() => "only one of " + string.Join(" and ", KindsOf(member).Select(name => $"[{name}]")),
            "State" or "Parameter" or "Time" or "Mode" when !IsReachable(member) => $"protected or public, and not hidden, so that '{Type.Name}' can read it",
            "Derivative" or "Threshold" when !(isFormula && type.IsDouble()) => $"a double property with a body, such as 'double {member.Name} => ...;', or a double method with no parameters",
            "Threshold" when member.Attribute(kind)!.ConstructorArguments is [{ Value: int and (< 0 or > 2) }] => "given Crossing.Rising, Crossing.Falling or Crossing.Either",
            "Reset" when !(takesNothing && method!.ReturnsVoid) => "a void method with no parameters",
            "Coupling" when !(type.IsDouble() && Type.Lineage().Any(owner => owner.Is(argument))) => $"a method of the sending cell, such as 'double {member.Name}({Type.Name} other)'",
            "Pulse" when !(argument.IsDouble() && method!.ReturnsVoid) => $"a method of the strength, such as 'void {member.Name}(double strength)'",
            "Coupling" or "Pulse" when string.IsNullOrWhiteSpace(CouplingName(member, kind)) => "given a Name that is not empty",
            _ => null,
        };
    }

    /// <summary>The position among the targets of the one that a member's attribute names; −1 if there is none.</summary>
    private int Resolve(ISymbol member, string kind, string targetKind, ISymbol[] targets)
    {
        AttributeData attribute = member.Attribute(kind)!;
        string? name = attribute.ConstructorArguments is [{ Value: string text }] ? text : null;
        int index = Array.FindIndex(targets, target => target.Name == name);
        if (index >= 0)
            return index;

        hasStrayDerivative |= kind == "Derivative";
        ExpressionSyntax? argument = (attribute.Syntax() as AttributeSyntax)?.ArgumentList?.Arguments.FirstOrDefault()?.Expression;
        if (attribute.AttributeConstructor is null || argument is null || byKind[targetKind].Any(target => target.Name == name))
        {
            findings.Add(null);
            return -1;
        }

        name ??= argument.Excerpt();
        ISymbol? unmarked = Type.GetMembers(name).FirstOrDefault(named => !KindsOf(named).Any() && named.IsStorage() == (targetKind == "State"));
        string[] names = [.. Names(targetKind)];
        string? nearest = unmarked is null ? Spelling.Nearest(name, names) : null;
        string remedy = nearest is not null ? $"write 'nameof({Code.Identifier(nearest)})'"
            : unmarked is not null || names.Length == 0 ? $"mark '{name}' with [{targetKind}]"
            : "name one of " + string.Join(", ", names.Take(12)) + (names.Length > 12 ? ", ..." : "");
        findings.Add(new Problem(Rules.WrongName, argument.GetLocation(), kind, name, targetKind, remedy) { Suggestion = nearest }, unmarked);
        return -1;
    }

    private ISymbol?[] OnePer(string kind, string targetKind, ISymbol[] targets, string remedy)
    {
        var chosen = new ISymbol?[targets.Length];
        foreach (ISymbol member in byKind[kind])
        {
            Check(member, kind);
            int index = Resolve(member, kind, targetKind, targets);
            if (index >= 0 && (chosen[index] ??= member) is var first && !first.Is(member))
            {
                hasStrayDerivative |= kind == "Derivative";
                Location place = member.Attribute(kind)!.Syntax()?.GetLocation() ?? member.Place();
                findings.Add(new Problem(Rules.Duplicate, place, $"{targetKind} '{targets[index].Name}'", $"a [{kind}]", first.Name, remedy));
            }
        }

        return chosen;
    }

    private CouplingPart[] Parts(string kind, string targetKind, ISymbol[] targets) =>
    [
        .. Valid(kind).Select(member => new CouplingPart(CouplingName(member, kind), Resolve(member, kind, targetKind, targets), (IMethodSymbol)member))
            .Where(part => part.Target >= 0),
    ];

    private void CheckStates()
    {
        if (States.Length > MostStates)
            findings.Add(new Problem(Rules.TooLarge, Type.Place(), $"{Code.Number(States.Length)} states, and the limit is {Code.Number(MostStates)}"));
        else if (!byKind["State"].Any() && !findings.HasFailed)
            findings.Add(new Problem(Rules.WrongClass, Type.Place(), Type.Name, "it has no [State]; add one, such as '[State] public double v;'"));
        else if (!hasStrayDerivative)
        {
            foreach (ISymbol state in States.Where((_, i) => Derivatives[i] is null))
            {
                string name = "D" + state.Name;
                while (name == Type.Name || Type.Lineage().Any(owner => owner.GetMembers(name).Length > 0))
                    name += "_";
                findings.Add(new Problem(Rules.NoDerivative, state.Place(), state.Name, name) { Suggestion = name });
            }
        }
    }
}
