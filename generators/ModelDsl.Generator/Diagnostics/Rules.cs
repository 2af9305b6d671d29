using Microsoft.CodeAnalysis;

namespace ModelDsl.Generator.Diagnostics;

/// <summary>Every diagnostic. An id is never reused, and each has its entry in docs/diagnostics.md.</summary>
internal static class Rules
{
    private const string Category = "ModelDsl";

    public static readonly DiagnosticDescriptor NotPartial = new("MDL001", "A model must be partial",
        "'{0}' must be partial, so that the solver can be added to {1}; write 'partial' before '{2}'", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor WrongClass = new("MDL002", "This class cannot be a model",
        "'{0}' cannot be a model: {1}", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor WrongMember = new("MDL003", "A member has the wrong type or signature",
        "[{0}] '{1}' must be {2}", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NameClash = new("MDL004", "A name clashes with a generated one",
        "'{0}' is the name of a generated member; rename it", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NoDerivative = new("MDL005", "A state has no derivative",
        "State '{0}' has no derivative; add '[Derivative(nameof({0}))] double {1} => ...;', or make it a [Parameter]", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Duplicate = new("MDL006", "Something is defined twice",
        "{0} already has {1}, '{2}'; {3}", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor WrongName = new("MDL007", "An attribute names the wrong thing",
        "[{0}] names '{1}', which is not a [{2}]; {3}", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor SideEffect = new("MDL008", "A rate, threshold or coupling assigns",
        "A {0} cannot assign '{1}'; use a local, or move the assignment to a [Reset]", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor AssignsFixed = new("MDL009", "A reset or pulse assigns what is not a state or mode",
        "A {0} cannot assign '{1}'; make it a [State] whose derivative is 0, or a [Mode]", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor ConstantThreshold = new("MDL010", "A threshold can never cross zero",
        "Threshold '{0}' depends on no state and not on the time, so it never fires; write it as a difference, such as 'v - 30'", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NoSource = new("MDL011", "A call has no source",
        "'{0}' has no source to differentiate; use the functions of Math, or write it as a helper in this project", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NotDeterministic = new("MDL012", "An equation reads a random number or a clock",
        "'{0}' is {1}, and the equations must give the same value each time; {2}", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor MutableField = new("MDL013", "An equation reads a variable that is not part of the model",
        "'{0}' can change but is not part of the model; mark it [Parameter], [State] or [Mode], or make it const or readonly", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Recursion = new("MDL014", "A helper is recursive",
        "'{0}' calls itself, so it has no closed expression; write it out, or use a loop of constant length", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor VariableLoop = new("MDL015", "A loop's length is not constant",
        "The length of this loop depends on {0}; give it a constant bound", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor IntegerDivision = new("MDL016", "Integer division drops a remainder",
        "'{0}' divides whole numbers, so it is {1}; write '{2}' to keep the fraction", Category, DiagnosticSeverity.Warning, true);

    public static readonly DiagnosticDescriptor Unsupported = new("MDL017", "This cannot be translated",
        "{0} cannot be used in a model's equations; {1}", Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor TooLarge = new("MDL018", "A model is past a limit",
        "This model has {0}; split it or simplify it", Category, DiagnosticSeverity.Error, true);
}
