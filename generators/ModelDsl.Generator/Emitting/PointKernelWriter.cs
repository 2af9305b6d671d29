using ModelDsl.Generator.Description;
using ModelDsl.Generator.Emitting.Text;
using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Emitting;

/// <summary>Writes the kernels that evaluate expressions at one point, on spans.</summary>
internal sealed class PointKernelWriter(Writer writer, HybridSystem system)
{
    private const string Clear = "result.Clear();";

    private static readonly Arithmetic Scalar = new(IsVector: false, IsFused: false);

    /// <summary>Whether fixed expressions move to <see cref="Prepare"/>, where every run pays for them.</summary>
    public bool Hoists { get; init; } = true;

    public static IReadOnlyList<Output> Vector(IEnumerable<Node> values) => [.. values.Select((value, i) => new Output(Result(i), value))];

    /// <summary>The nonzero entries of a vector; null if it has none.</summary>
    public static Output[]? Nonzero(IEnumerable<Node> values) =>
        Vector(values).Where(output => !output.Value.Is(0)).ToArray() is { Length: > 0 } entries ? entries : null;

    /// <summary>The nonzero entries of a row-major matrix.</summary>
    public static IReadOnlyList<Output> Matrix(IEnumerable<SortedDictionary<int, Node>> rows, int columns) =>
        [.. rows.SelectMany((row, i) => row.Where(entry => entry.Key < columns).Select(entry => new Output(Result(i * columns + entry.Key), entry.Value)))];

    /// <summary>A kernel of the point and the constants, and of further parameters before its result.</summary>
    public void Kernel(string name, string summary, IReadOnlyList<Output> outputs, bool isSparse = false, params string[] parameters)
    {
        writer.Summary(summary);
        StraightLine.Write(writer, Scalar, new Signature("public override", name, Parameters(parameters)), InputOf, outputs, isSparse ? Clear : null);
    }

    /// <summary>A kernel with a case for each index that has outputs.</summary>
    public void Indexed(string name, string summary, IEnumerable<IReadOnlyList<Output>?> cases, bool isSparse = false, params string[] parameters)
    {
        var methods = cases.Select((outputs, i) => (Index: Code.Number(i), Outputs: outputs)).Where(item => item.Outputs is not null)
            .Select(item => (item.Index, item.Outputs, Signature: new Signature("private static", name + item.Index, Parameters(parameters)))).ToList();
        if (methods.Count == 0)
            return;

        writer.Summary(summary);
        new Signature("public override", name, ["int index", .. Parameters(parameters)]).Write(writer, () =>
        {
            if (isSparse)
                writer.Line(Clear);
            writer.Block("switch (index)", () => methods.ForEach(method => writer.Line($"case {method.Index}: {method.Signature.Call} break;")));
        });
        foreach (var method in methods)
        {
            writer.Gap();
            StraightLine.Write(writer, Scalar, method.Signature, InputOf, method.Outputs!);
        }
    }

    /// <summary>A sparse kernel whose cases are one method. Nested guards share most of their work, which a method each would repeat.</summary>
    public void Joint(string name, string summary, IEnumerable<IReadOnlyList<Output>> cases, params string[] parameters)
    {
        writer.Summary(summary);
        StraightLine.Write(writer, Scalar, new Signature("public override", name, ["int index", .. Parameters(parameters)]), InputOf,
            [.. cases.SelectMany((outputs, i) => outputs.Select(output => output with { Place = $"if (index == {Code.Number(i)}) {output.Place}" }))], Clear);
    }

    /// <summary>Call last: the other kernels hoist expressions as they are written.</summary>
    public void Prepare()
    {
        ConstantTable constants = system.Constants;
        if (constants.Hoisted.Count == 0)
            return;
        writer.Summary("All that depends on parameters, modes and sides alone.");
        StraightLine.Write(writer, Scalar, new Signature("public override", "Prepare", "Span<double> constants"), node => node.Arguments.Length == 0 ? InputOf(node) : null,
            [.. constants.Hoisted.Select(node => new Output($"constants[{Code.Number(constants.SlotOf(node))}]", node))]);
    }

    private static string Result(int index) => $"result[{Code.Number(index)}]";

    private static string[] Parameters(string[] further) => ["ReadOnlySpan<double> point", "ReadOnlySpan<double> constants", .. further, "Span<double> result"];

    private Input? InputOf(Node node) => node.Op switch
    {
        Op.State => Element("point", node.Index, system.Coordinates[node.Index]),
        Op.SenderState => Element("sender", node.Index, "other_" + system.Coordinates[node.Index]),
        Op.ConnectionSide => Element("sides", node.Index, null),
        Op.Response => Element("response", node.Index, "z_" + system.Coordinates[node.Index]),
        Op.Direction => Element("directions", node.Index, (node.Index < system.StateCount ? "u_" : "v_") + system.Coordinates[node.Index % system.StateCount]),
        Op.ParameterChange => new Input($"parameter == {Code.Number(node.Index)} ? 1.0 : 0.0", "d_" + system.Constants.Labels[node.Index]),
        Op.Strength => new Input("strength", null),
        Op.SenderParameter or Op.SenderMode => Slot("senderConstants", node, "other_"),
        _ => node.Varies || (!Hoists && node.Arguments.Length > 0) ? null : Slot("constants", node, ""),
    };

    private Input Slot(string span, Node node, string prefix)
    {
        int slot = system.Constants.SlotOf(node);
        return Element(span, slot, system.Constants.Labels[slot] is { } label ? prefix + label : null);
    }

    private static Input Element(string span, int index, string? name) => new($"{span}[{Code.Number(index)}]", name);
}
