using ModelDsl.Generator.Description;
using ModelDsl.Generator.Emitting.Text;

namespace ModelDsl.Generator.Emitting;

/// <summary>The members added to the user's class. A model with an error gets them too, so that their absence causes no further errors.</summary>
internal sealed class ClassEmitter(Writer writer, ModelDescription model)
{
    private const string Runtime = "global::ModelDsl", Kernel = $"global::{ModelEmitter.Namespace}.Kernel.Instance";
    private const string Values = "global::System.ReadOnlySpan<double>", Results = "global::System.Span<double>";
    private const string Tolerance = $"double tolerance = {Runtime}.Solver.DefaultTolerance";

    private readonly Members members = model.Members;

    /// <summary>A class that is not partial gets extension methods in place of members.</summary>
    private readonly string receiver = model.IsPartial ? "" : $"this {model.FullName} model, ";

    private string Failure => $"throw new global::System.InvalidOperationException({Code.Text($"The model {model.Name} has an error, or uses code that another generator writes, so it has no solver.")})";

    private string StateType => model.TakenNames.Contains("StateVector") ? "StateVector_" : "StateVector";

    public void Write()
    {
        List<string> headers = model.IsPartial ? [.. model.Declarations] : [$"internal static class Extensions{model.HintName.Substring(model.HintName.Length - 13, 8)}"];
        if (model.IsPartial)
            headers[headers.Count - 1] += $" : {Runtime}.IModel";
        if (model.Namespace is not null)
            headers.Insert(0, $"namespace {model.Namespace}");
        Enumerable.Reverse(headers).Aggregate((Action)WriteMembers, (body, header) => () => writer.Block(header, body))();
    }

    private static string Member(string name, string owner = "this") => $"{owner}.{Code.Identifier(name)}";

    private static string AsDouble(string value, bool isBool) => isBool ? $"{value} ? 1 : 0" : $"(double){value}";

    private void WriteMembers()
    {
        Method("CreateSolver", "A solver that starts from this instance's states. The tolerance is the error allowed in a step, relative to each state's size.",
            $"{Runtime}.Solver<{StateType}>", $"{Tolerance}, {Runtime}.IntegrationMethod method = {Runtime}.IntegrationMethod.Automatic", "new(this, tolerance, method)");
        if (model.IsPartial)
        {
            Method("CreateEnsemble", "A solver for many cells at once, in vector lanes, on all cores unless a number of threads is given.",
                $"static {Runtime}.Ensemble<{StateType}>", $"global::System.Collections.Generic.IReadOnlyList<{model.FullName}> cells, {Tolerance}, int? threads = null",
                $"new({Kernel}, cells, tolerance, threads)");
        }

        PointMethod("VectorField", "The rates F at a state, with this instance's parameters, modes and time.", $"{Values} state, {Results} rates", "state, rates");
        PointMethod("Jacobian", "The Jacobian DF at a state, row by row.", $"{Values} state, {Results} matrix", "state, matrix");
        PointMethod("Adjoint", "The adjoint right-hand side −DFᵀ z at a state.", $"{Values} state, {Values} response, {Results} rates", "state, response, rates");
        PointMethod("Saltation", "The saltation matrix of a threshold that is crossed at a state, row by row.",
            $"{Runtime}.ThresholdHandle threshold, {Values} state, {Results} matrix", "threshold, state, matrix");
        WriteStateVector();
        if (!model.IsPartial)
            return;
        WriteHandles("Thresholds", "ThresholdHandle", members.Thresholds);
        WriteHandles("Couplings", "CouplingHandle", members.Couplings);
        WriteInterface();
    }

    private void PointMethod(string name, string summary, string parameters, string arguments) =>
        Method(name, summary, "void", parameters, $"{Runtime}.Kernels.PointKernels.{name}(this, {arguments})");

    private void Method(string name, string summary, string type, string parameters, string body)
    {
        if (model.TakenNames.Contains(name))
            return;
        writer.Summary(summary);
        writer.Line($"public {(model.IsPartial ? "" : "static ")}{type} {name}({receiver}{parameters}) =>");
        writer.Line($"    {(model.Equations is null ? Failure : body)};");
    }

    private void WriteStateVector()
    {
        string contract = $"{Runtime}.Kernels.IStateVector<{StateType}>";
        List<string> states = [.. members.States.Where(name => name != StateType)];
        List<Mode> modes = [.. members.Modes.Where(mode => model.IsPartial || mode.Access != "private")];
        writer.Summary("The states and modes, by name.");
        writer.Block($"public struct {StateType} : {contract}", () =>
        {
            foreach ((string declaration, string name) in states.Select(name => ("public double", name)).Concat(modes.Select(mode => ($"{mode.Access} {mode.Type}", mode.Name))))
            {
                writer.Summary($"The value of {name}.");
                writer.Line($"{declaration} {Code.Identifier(name)};");
            }

            writer.Gap();
            writer.Block($"static {StateType} {contract}.From({Values} states, {Values} modes) => new()", () =>
            {
                Each(states, (name, i) => $"{Code.Identifier(name)} = states[{i}],");
                Each(modes, (mode, i) => $"{Code.Identifier(mode.Name)} = {(mode.Type == "bool" ? $"modes[{i}] != 0" : $"({mode.Type})modes[{i}]")},");
            }, close: "};");
            writer.Gap();
            writer.Block($"readonly void {contract}.CopyTo({Results} states, {Results} modes)", () => WriteValues("states", states, modes));

            List<string> names = [.. states, .. modes.Select(mode => mode.Name)];
            if (names.Contains("ToString"))
                return;
            writer.Summary("Each name with its value.");
            writer.Line($"public override readonly string ToString() => global::System.FormattableString.Invariant($\"{string.Join(", ", names.Select(name => $"{name} = {{{Member(name)}}}"))}\");");
        });
    }

    private void WriteValues(string span, IEnumerable<string> states, IEnumerable<Mode> modes)
    {
        Each(states, (name, i) => $"{span}[{i}] = {Member(name)};");
        Each(modes, (mode, i) => $"modes[{i}] = {AsDouble(Member(mode.Name), mode.Type == "bool")};");
    }

    private void WriteHandles(string group, string handle, IEnumerable<string> names)
    {
        if (model.TakenNames.Contains(group))
            return;
        writer.Summary($"The model's {group.ToLowerInvariant()}.");
        writer.Block($"public static class {group}", () =>
        {
            foreach (string name in names.Where(name => Code.IsIdentifier(name) && name != group))
            {
                writer.Summary($"Names {name}.");
                writer.Line($"public static {Runtime}.{handle} {Code.Identifier(name)} => new({Code.Text(name)});");
            }
        });
    }

    private void WriteInterface()
    {
        string overridden = $"throw new global::System.InvalidOperationException(this.GetType().Name + {Code.Text($" derives from {model.Name}, whose equations it can override; mark it [Model].")})";
        Equations? equations = model.Equations;
        writer.Gap();
        writer.Line($"{Runtime}.Kernels.ModelKernel {Runtime}.IModel.Kernel => "
            + (equations is null ? Failure : equations.CallsVirtual ? $"this.GetType() == typeof({model.FullName}) ? {Kernel} : {overridden}" : Kernel) + ";");
        writer.Gap();
        writer.Block($"void {Runtime}.IModel.ReadParameters({Results} constants)", () =>
        {
            if (equations is not null)
                Each([.. members.Parameters.Select(name => Member(name)), .. equations.ReadOnlyFields.Select(field => AsDouble(Member(field.Name, field.Owner), field.IsBool))], (value, i) => $"constants[{i}] = {value};");
        });
        writer.Gap();
        writer.Block($"void {Runtime}.IModel.ReadStart({Results} point, {Results} modes)", () =>
        {
            if (equations is not null)
                WriteValues("point", members.Time is null ? members.States : members.States.Append(members.Time), members.Modes);
            if (members.BareFields.Count > 0)
                writer.Line("// These start at 0 on purpose. This does nothing but stop the warning that they are never assigned.");
            Each(members.BareFields, (name, _) => $"global::System.Runtime.CompilerServices.Unsafe.SkipInit(out {Member(name)});");
        });
    }

    private void Each<T>(IEnumerable<T> items, Func<T, string, string> line)
    {
        foreach (string text in items.Select((item, i) => line(item, Code.Number(i))))
            writer.Line(text);
    }
}
