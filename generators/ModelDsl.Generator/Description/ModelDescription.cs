namespace ModelDsl.Generator.Description;

/// <summary>All that emitting needs to know of a model, as plain values. Expressions are positions on the <see cref="Tape"/>.</summary>
/// <param name="Name">The class's own name.</param>
/// <param name="HintName">The generated file's name, unique in the compilation.</param>
/// <param name="Namespace">The class's namespace, if it has one.</param>
/// <param name="Declarations">The headers of the enclosing types and of the class, outermost first.</param>
/// <param name="FullName">The class's name as code anywhere may write it.</param>
/// <param name="IsPartial">Whether members can be added to it.</param>
/// <param name="TakenNames">Generated members that are left out, as the class has one of that name.</param>
/// <param name="Target">What the project being built allows and wants.</param>
/// <param name="Members">The attributed members.</param>
/// <param name="Equations">The bodies; null if the model has an error.</param>
internal sealed record ModelDescription(
    string Name,
    string HintName,
    string? Namespace,
    EquatableArray<string> Declarations,
    string FullName,
    bool IsPartial,
    EquatableArray<string> TakenNames,
    Target Target,
    Members Members,
    Equations? Equations);

/// <summary>Whether the framework has <c>MultiplyAddEstimate</c>, and whether vector kernels are wanted.</summary>
internal sealed record Target(bool HasFusedMultiplyAdd, bool HasLanes);

/// <summary>The attributed members by name. The bare fields are those variables that have no initialiser.</summary>
internal sealed record Members(
    EquatableArray<string> States,
    EquatableArray<string> Parameters,
    EquatableArray<Mode> Modes,
    string? Time,
    EquatableArray<string> Thresholds,
    EquatableArray<string> Couplings,
    EquatableArray<string> BareFields);

/// <summary>A mode, which is held as a double whatever its type, and the access that a field of that type can have.</summary>
internal sealed record Mode(string Name, string Type, string Access, EquatableArray<string> Labels, EquatableArray<double> Values);

/// <summary>A read-only field, and the instance or type that it is read from.</summary>
internal sealed record ReadOnlyField(string Name, string Owner, bool IsBool);

/// <param name="Tape">Every expression.</param>
/// <param name="ReadOnlyFields">Fields that are read like parameters, but cannot be set.</param>
/// <param name="CallsVirtual">Whether a subclass could change the equations by overriding.</param>
/// <param name="Rates">Each state's rate.</param>
/// <param name="Thresholds">In the order of <see cref="Members.Thresholds"/>.</param>
/// <param name="Couplings">In the order of <see cref="Members.Couplings"/>.</param>
internal sealed record Equations(
    Tape Tape,
    EquatableArray<ReadOnlyField> ReadOnlyFields,
    bool CallsVirtual,
    EquatableArray<int> Rates,
    EquatableArray<Threshold> Thresholds,
    EquatableArray<Coupling> Couplings);

/// <summary>A guard, its direction's name, and the states and then modes after its reset, if it has one.</summary>
internal sealed record Threshold(int Guard, string Crossing, bool FiresOnReset, EquatableArray<int>? Reset);

/// <summary>The states that a coupling drives, its term for each, and its pulses.</summary>
internal sealed record Coupling(EquatableArray<int> Targets, EquatableArray<int> Terms, EquatableArray<Pulse> Pulses);

/// <summary>The sender's threshold, and the receiver's states and then modes after the pulse.</summary>
internal sealed record Pulse(int Threshold, EquatableArray<int> Result);
