using ModelDsl.Generator.Description;
using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Emitting.Text;

/// <summary>A place that a kernel writes, and its value.</summary>
internal sealed record Output(string Place, Node Value);

/// <summary>A value that a kernel reads rather than computes, and the name it should go by.</summary>
internal sealed record Input(string Place, string? Name);

/// <summary>A method's name and parameters, each as type and name.</summary>
internal sealed record Signature(string Modifiers, string Name, params string[] Parameters)
{
    public const string Optimised = "[MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]";

    public string Header => $"{Modifiers} void {Name}({string.Join(", ", Parameters)})";

    public string Call => $"{Name}({string.Join(", ", Parameters.Select(Argument))});";

    public void Write(Writer writer, Action body)
    {
        writer.Line(Optimised);
        writer.Block(Header, body);
    }

    private static string Argument(string parameter) =>
        (parameter.StartsWith("ref ", StringComparison.Ordinal) ? "ref " : "") + parameter.Substring(parameter.LastIndexOf(' ') + 1);
}

/// <summary>Writes expressions as a method, computing each once. A long one is cut into parts, since the JIT stops optimising huge methods.</summary>
internal sealed class StraightLine
{
    private const int PartSize = 400;
    private const int LongestExpression = 100;
    private const int Sum = 1, Product = 2, Prefix = 3, Atom = 4;

    private readonly Writer writer;
    private readonly Arithmetic arithmetic;
    private readonly Func<Node, Input?> inputOf;
    private readonly List<List<Step>> parts = [[]];
    private readonly Dictionary<Node, int> uses = [], spilled = [];
    private Dictionary<Node, (string Text, int Precedence)> written = [];
    private Names names = new();

    private StraightLine(Writer writer, Arithmetic arithmetic, Func<Node, Input?> inputOf, IReadOnlyList<Output> outputs)
    {
        (this.writer, this.arithmetic, this.inputOf) = (writer, arithmetic, inputOf);
        ILookup<Node, Output> stores = outputs.ToLookup(output => output.Value);
        var partOf = new Dictionary<Node, int>();
        foreach (Node node in Traversal.PostOrder(outputs.Select(output => output.Value), IsGiven))
        {
            if (!IsGiven(node))
            {
                Add(new Step(node, null), node.Arguments);
                partOf[node] = parts.Count - 1;
            }

            foreach (Output output in stores[node])
                Add(new Step(node, output.Place), [node]);
        }

        void Add(Step step, Node[] used)
        {
            if (parts[parts.Count - 1].Count == PartSize)
                parts.Add([]);
            parts[parts.Count - 1].Add(step);
            foreach (Node node in used)
            {
                uses[node] = uses.TryGetValue(node, out int count) ? count + 1 : 1;
                if (partOf.TryGetValue(node, out int part) && part != parts.Count - 1 && !spilled.ContainsKey(node))
                    spilled[node] = spilled.Count;
            }
        }
    }

    /// <param name="writer">Where to write.</param>
    /// <param name="arithmetic">The kind of numbers.</param>
    /// <param name="signature">The method.</param>
    /// <param name="inputOf">Where a node is read from; null if it is computed.</param>
    /// <param name="outputs">What to write.</param>
    /// <param name="prologue">A statement to run first.</param>
    public static void Write(Writer writer, Arithmetic arithmetic, Signature signature, Func<Node, Input?> inputOf, IReadOnlyList<Output> outputs, string? prologue = null)
    {
        var code = new StraightLine(writer, arithmetic, inputOf, outputs);
        string spill = $"Span<{arithmetic.Type}> spill";
        Signature[] parts = code.parts.Count == 1 ? []
            : [.. code.parts.Select((_, i) => new Signature("private static", $"{signature.Name}Part{Code.Number(i)}", [.. signature.Parameters, spill]))];
        signature.Write(writer, () =>
        {
            if (prologue is not null)
                writer.Line(prologue);
            if (parts.Length == 0)
                code.WritePart(0);
            else
                writer.Line($"{spill} = stackalloc {arithmetic.Type}[{Code.Number(code.spilled.Count)}];");
            Array.ForEach(parts, part => writer.Line(part.Call));
        });

        for (int i = 0; i < parts.Length; i++)
        {
            writer.Gap();
            parts[i].Write(writer, () => code.WritePart(i));
        }
    }

    private bool IsGiven(Node node) => node.IsConstant || inputOf(node) is not null;

    private void WritePart(int part)
    {
        (written, names) = ([], new Names());
        foreach ((Node node, string? place) in parts[part])
        {
            if (place is not null)
            {
                writer.Line($"{place} = {Operand(node, 0)};");
                continue;
            }

            written[node] = Expression(node);
            if (uses[node] > 1 || spilled.ContainsKey(node) || (node.Label is not null && !node.IsSwitch) || written[node].Text.Length > LongestExpression)
                Declare(node, node.Label, written[node].Text);
            if (spilled.TryGetValue(node, out int slot))
                writer.Line($"spill[{Code.Number(slot)}] = {written[node].Text};");
        }
    }

    private void Declare(Node node, string? wish, string value)
    {
        string name = names.Take(wish);
        writer.Line($"{arithmetic.Type} {name} = {value};");
        written[node] = (name, Atom);
    }

    private string Operand(Node node, int least)
    {
        if (node.IsConstant)
            return node.Value < 0 && least == Atom ? $"({arithmetic.Constant(node.Value)})" : arithmetic.Constant(node.Value);
        if (!written.ContainsKey(node))
        {
            Input input = inputOf(node) ?? new Input($"spill[{Code.Number(spilled[node])}]", node.Label);
            if (input.Name is null)
                written[node] = (input.Place, Atom);
            else
                Declare(node, input.Name, input.Place);
        }

        return written[node].Precedence >= least ? written[node].Text : $"({written[node].Text})";
    }

    /// <summary>A right operand of equal precedence keeps its brackets, as rounding depends on the order.</summary>
    private (string, int) Expression(Node node) => node.Op switch
    {
        Op.Add or Op.Subtract => ($"{Operand(node[0], Sum)} {(node.Op == Op.Add ? '+' : '-')} {Operand(node[1], Product)}", Sum),
        Op.Multiply or Op.Divide => ($"{Operand(node[0], Product)} {(node.Op == Op.Multiply ? '*' : '/')} {Operand(node[1], Prefix)}", Product),
        Op.Negate => ("-" + Operand(node[0], Atom), Prefix),
        Op.Greater or Op.Equal => (arithmetic.Compare(node.Op, Operand(node[0], 0), Operand(node[1], 0)), Atom),
        Op.Floor => (arithmetic.Floor(Operand(node[0], 0)), Atom),
        Op.Select => (arithmetic.Select(Operand(node[0], 0), Operand(node[1], 0), Operand(node[2], 0)), Atom),
        _ => (node.Function!.Spell(Array.ConvertAll(node.Arguments, argument => Operand(argument, 0)), arithmetic.IsVector), Atom),
    };

    /// <summary>Computes a node or, with a place, stores it.</summary>
    private sealed record Step(Node Node, string? Place);
}
