using ModelDsl.Generator.Description;
using ModelDsl.Generator.Emitting.Series;
using ModelDsl.Generator.Emitting.Text;
using ModelDsl.Generator.Expressions;
using ModelDsl.Generator.Symbolic;

namespace ModelDsl.Generator.Emitting;

/// <summary>The <c>ModelLayout</c>, which tells the runtime where the kernels keep their numbers.</summary>
internal static class LayoutEmitter
{
    public static string Array(string type, IEnumerable<string> items) => $"new {type}[] {{ {string.Concat(items.Select(item => item + ", ")).TrimEnd(' ', ',')} }}";

    public static void Write(Writer writer, ModelDescription model, HybridSystem system, SeriesPlan series, CouplingEmitter couplings)
    {
        Members members = model.Members;
        writer.Gap();
        writer.Block("private static ModelLayout Describe() => new()", () =>
        {
            writer.Line($"Name = {Code.Text(model.Name)},");
            writer.Line($"States = {Texts(members.States)},");
            writer.Line($"Parameters = {Texts(members.Parameters)},");
            writer.Line($"ReadOnlyFields = {Code.Number(system.Equations.ReadOnlyFields.Count)},");
            List("Modes", "ModeLayout", members.Modes.Select(mode => $"new({Code.Text(mode.Name)}, {Texts(mode.Labels)}, {Array("double", mode.Values.Select(Code.Number))})"));
            writer.Line($"HasTime = {Code.Truth(members.Time is not null)},");
            writer.Line($"IsForced = {Code.Truth(system.ReadsTime([.. system.Rates, .. system.Guards, .. system.Resets.SelectMany(reset => reset ?? [])]))},");
            IEnumerable<int> regrowing = Regrowth.States(system.Graph, system.Rates, system.Resets.OfType<Node[]>());
            writer.Line($"MayRegrow = {Array("int", regrowing.Select(state => Code.Number(state)))},");
            writer.Line($"HasHighPowers = {Code.Truth(system.HighDegree is not null)},");
            List("Guards", "GuardLayout", system.GuardNames.Select((name, j) => $"new({Code.Text(name)}, {Guard(system, j, series.System.GuardRows[j])})"));
            List("Couplings", "CouplingLayout", couplings.Layouts());
            writer.Line($"Constants = {Code.Number(system.Constants.Labels.Count)},");
            Recurrence recurrence = series.Recurrence;
            writer.Line($"Series = new(controlled: {Code.Number(recurrence.Controlled.Length)}, width: {Code.Number(series.Table.Count)}, seeds: {Code.Number(series.Seeds.Count)}, "
                + $"linearCost: {Code.Number(recurrence.LinearCost)}, convolutions: {Code.Number(recurrence.Convolutions)}, lanes: [{string.Join(", ", series.Widths(model.Target).Skip(1).Select(width => Code.Number(width / 64)))}]),");
        }, close: "};");

        void List(string property, string type, IEnumerable<string> items)
        {
            if (items.ToList() is { Count: > 0 } lines)
                writer.Block($"{property} = new {type}[]", () => lines.ForEach(line => writer.Line(line + ",")), close: "},");
        }
    }

    private static string Texts(IEnumerable<string> names) => Array("string", names.Select(Code.Text));

    private static string Guard(HybridSystem system, int index, int row)
    {
        var thresholds = system.Equations.Thresholds;
        if (index < thresholds.Count)
            return $"GuardKind.Threshold, row: {Code.Number(row)}, crossing: Crossing.{thresholds[index].Crossing}, resets: {Code.Truth(thresholds[index].Reset is not null)}"
                + (thresholds[index].FiresOnReset ? ", firesOnReset: true" : "");
        Surface surface = system.Switching.Surfaces[index - thresholds.Count];
        return $"GuardKind.{surface.Kind}, row: {Code.Number(row)}, slot: {Code.Number(system.Constants.SideSlot(surface.Side))}";
    }
}
