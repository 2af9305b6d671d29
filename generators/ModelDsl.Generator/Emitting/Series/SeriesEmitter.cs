using ModelDsl.Generator.Description;
using ModelDsl.Generator.Emitting.Text;
using ModelDsl.Generator.Expressions;
using ModelDsl.Generator.Symbolic;

namespace ModelDsl.Generator.Emitting.Series;

/// <summary>The Taylor step, for one cell and for each width of vector.</summary>
internal sealed class SeriesEmitter(Writer writer, SeriesPlan plan, Target target)
{
    /// <summary>The most bytes of IL to write out. The JIT stops optimising at 60,000, and three widths of vector slow a build.</summary>
    private const int ScalarBudget = 58_000, VectorBudget = 20_000;

    private readonly int[] widths = plan.Widths(target);

    public static string[] Parameters(string type) =>
        [$"ref Coefficients<{type}> point", $"ref ConstantFields<{type}> constants", $"ref SeedFields<{type}> seed"];

    public void WriteOverrides()
    {
        foreach (int width in widths)
        {
            string type = width == 64 ? "double" : $"Vector{Code.Number(width)}<double>", host = $"Width{Code.Number(width)}.Taylor";
            string parameters = $"ref {type} point, ref {type} constants, ref {type} seed";
            string arguments = $"{As("Coefficients", "point")}, {As("ConstantFields", "constants")}, {As("SeedFields", "seed")}";
            Forward($"Seed({parameters})", $"Seed({arguments})");
            Forward($"Expand({parameters}, ref {type} scale, int order, ref {type} table)", $"Expand({arguments}, ref scale, order, {As("Coefficients", "table")})");

            string As(string fields, string name) => $"ref Unsafe.As<{type}, {fields}<{type}>>(ref {name})";

            void Forward(string header, string call)
            {
                writer.Gap();
                writer.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
                writer.Line($"public override void {header} =>");
                writer.Line($"    {host}.{call};");
            }
        }
    }

    public void WriteTypes()
    {
        Fields("Coefficients", "One order of the table of series. It begins with the values of a point.", plan.Table.Select(plan.NameOf));
        Fields("ConstantFields", "The constants, as far as the Taylor step reads them.", plan.ConstantFields);
        Fields("SeedFields", "What the higher orders take from order 0.", plan.Seeds.Select(seed => seed.Place));
        foreach (int width in widths)
        {
            writer.Gap();
            writer.Block($"namespace Width{Code.Number(width)}", () => WriteWidth(width));
        }
    }

    private void Fields(string name, string summary, IEnumerable<string> fields)
    {
        writer.Summary(summary);
        writer.Block($"file struct {name}<TNumber>", () =>
        {
            foreach (var line in fields.Select((field, i) => (field, i)).GroupBy(item => item.i / 12, item => item.field))
                writer.Line($"public TNumber {string.Join(", ", line)};");
        });
    }

    private void WriteWidth(int width)
    {
        var arithmetic = new Arithmetic(IsVector: width > 64, target.HasFusedMultiplyAdd);
        string vector = "Vector" + Code.Number(Math.Max(width, 128));
        writer.Line($"using Lanes = global::System.Runtime.Intrinsics.{vector}<double>;");
        writer.Line($"using Simd = global::System.Runtime.Intrinsics.{vector};");
        writer.Gap();

        Output[] outputs =
        [
            .. plan.Seeds.Select(seed => seed with { Place = "seed." + seed.Place }),
            .. plan.System.Guards.Select((guard, j) => new Output("point." + plan.NameOf(plan.Table[plan.System.Dimension + j]), guard)),
        ];
        writer.Block("file static class Taylor", () =>
        {
            writer.Summary("Order 0: the rates, the guards, and the factors of the recurrence.");
            StraightLine.Write(writer, arithmetic, new Signature("public static", "Seed", Parameters(arithmetic.Type)), InputOf, outputs);
            WriteExpansion(arithmetic);
        });
        if (arithmetic.IsVector)
            WriteLaneWise(Traversal.PostOrder(outputs.Select(output => output.Value), node => !node.Varies), width / 64);
    }

    private Input? InputOf(Node node) => plan.Place(node) is { } place ? new Input(place, node.Op == Op.State ? plan.Recurrence.Controlled[node.Index].Label : null) : null;

    private void WriteExpansion(Arithmetic arithmetic)
    {
        string type = arithmetic.Type;
        var expand = new Signature("public static", "Expand", [.. Parameters(type), $"ref {type} scale", "int order", $"ref Coefficients<{type}> table"]);
        double budget = arithmetic.IsVector ? VectorBudget : ScalarBudget;
        int unrolled = Enumerable.Range(0, UnrolledExpansion.GreatestOrder + 1)
            .LastOrDefault(order => order % 2 == 0 && UnrolledExpansion.Bytes(plan.Recurrence, order) <= budget);
        Signature looped = unrolled < UnrolledExpansion.LeastOrder ? expand : expand with { Modifiers = "private static", Name = "ExpandInLoops" };
        if (unrolled >= UnrolledExpansion.LeastOrder)
        {
            Arithmetic held = arithmetic is { IsVector: false, IsFused: true } ? arithmetic with { IsVector = true, HoldsScalars = true } : arithmetic;
            UnrolledExpansion.For(writer, plan, held).Write(expand, unrolled, looped);
        }

        if (unrolled < UnrolledExpansion.GreatestOrder)
            new LoopedExpansion(writer, plan, arithmetic).Write(looped);
    }

    private void WriteLaneWise(List<Node> nodes, int lanes)
    {
        Node[] calls = [.. nodes.Where(node => node is { Varies: true, Function.HasVectorForm: false }).GroupBy(node => node.Function, (_, same) => same.First())];
        if (calls.Length == 0)
            return;

        writer.Summary("The functions that have no vector form, one lane at a time.");
        writer.Block("file static class LaneWise", () => Array.ForEach(calls, call =>
        {
            string[] parameters = [.. ((string[])["a", "b", "c"]).Take(call.Arguments.Length)];
            IEnumerable<string> values = Enumerable.Range(0, lanes)
                .Select(lane => call.Function!.Spell(Array.ConvertAll(parameters, name => $"{name}[{Code.Number(lane)}]"), onVectors: false));
            writer.Gap();
            writer.Line(Signature.Optimised);
            writer.Line($"public static Lanes {call.Function!.Name}({string.Join(", ", parameters.Select(name => "Lanes " + name))}) => Simd.Create({string.Join(", ", values)});");
        }));
    }
}
