using System.Globalization;

namespace ModelDsl.Generator.Tests.Harness;

/// <summary>Draws models that always fire: v rises, the others decay, and random bounded terms join them.</summary>
internal sealed class RandomModels(int seed, bool hasConditionals)
{
    private static readonly string[] Smooth =
    [
        "(@ + @)", "(@ - @)", "(@ * @)", "(-(@) * @)", "(@ / (2 + Sin(@)))", "Sin(@)", "Cos(@)", "Tanh(@)", "Atan(@)", "Exp(-Square(@))", "Log(1 + Square(@))",
        "Sqrt(1 + Square(@))", "Pow(Sin(@), 3)", "Pow(1.5 + Cos(@), p)", "(1 / (1 + Exp(@)))", "Rate(@)", "Series(@)", "Asinh(@)", "Cosh(Sin(@))",
    ];

    private static readonly string[] Kinked = ["Abs(@ - 0.21)", "Max(@, 0.37)", "Min(@, 0.43 + @)", "Clamp(@, 0.11, 0.59)", "Ramp(@)", "(p > 1 ? @ : @)"];

    /// <summary>Only v is compared where the field jumps. It always rises, so nothing slides.</summary>
    private static readonly string[] Jumping = ["(v > # ? @ : @)", "(v >= # && !(v > 0.93) ? @ : @)", "(v < # || v > 0.87 ? @ : @)", "(Sign(v - #) * @)", "(Floor(3 * v + #) * @)"];

    private readonly Random random = new(seed);
    private string[] states;

    public static IRandomModel[] Build(int count)
    {
        var assembly = new Generated([.. Enumerable.Range(0, count).Select(seed => new RandomModels(seed, seed % 2 == 1).Source())]).Load();
        return [.. Enumerable.Range(0, count).Select(seed => (IRandomModel)assembly.CreateInstance($"Drawn{seed}"))];
    }

    public string Source()
    {
        states = ["v", .. Enumerable.Range(1, random.Next(1, 4)).Select(i => $"w{i}")];
        string all = string.Join(", ", states), others = string.Join(" ", states.Skip(1).Select(w => $"[Derivative(nameof({w}))] double D{w} => -2 * {w} + 0.5 * Sin({Formula(3)});"));
        return $$"""
            using static System.Math;
            [Model] public partial class Drawn{{seed}} : ModelDsl.Generator.Tests.Harness.IRandomModel
            {
                [Parameter] public double p = {{Number()}} + 0.5;
                [State] double {{all}};
                [Derivative(nameof(v))] double Dv() { double drive = {{Formula(3)}}; return 1 + 0.4 * Tanh(drive); }
                {{others}}
                [Threshold] double Spike => v - 1 + 0.02 * Sin(w1);
                [Reset(nameof(Spike))] void Fire() { w1 += 0.2 * Sin({{Formula(2)}}); v = 0.05 * Cos(w1); }

                static double Square(double x) => x * x;
                static double Rate(double x) => (Sin(x) + 2) / (Exp(Sin(x) + 2) - 1);
                static double Ramp(double x) { if (x < 0.13) return 0; if (x > 0.63) return 0.5; return x - 0.13; }
                static double Series(double x) { double sum = 0; for (int k = 1; k <= 3; k++) sum += Sin(k * x) / (k * k); return sum; }

                public double[] Start { get => [{{all}}]; set => ({{all}}) = ({{string.Join(", ", states.Select((_, i) => $"value[{i}]"))}}); }
                Drawn{{seed}} At(double[] state) => new() { Start = state };
                public double[] WrittenRates(double[] state) { var at = At(state); return [at.Dv(), {{string.Join(", ", states.Skip(1).Select(w => $"at.D{w}"))}}]; }
                public double WrittenGuard(double[] state) => At(state).Spike;
                public double[] WrittenReset(double[] state) { var at = At(state); at.Fire(); return at.Start; }
                public Solver NewSolver(double tolerance) => CreateSolver(tolerance);
            }
            """;
    }

    private string Formula(int depth)
    {
        if (depth == 0)
            return random.Next(6) switch { 0 => "p", 1 => Number(), _ => Pick(states) };
        string form = Pick(!hasConditionals ? Smooth : random.Next(5) switch { 0 => Kinked, 1 => Jumping, _ => Smooth });
        return string.Concat(form.Select(letter => letter switch { '@' => Formula(depth - 1), '#' => Number(), _ => letter.ToString() }));
    }

    private string Pick(string[] choices) => choices[random.Next(choices.Length)];

    private string Number() => (0.15 + 0.7 * random.NextDouble()).ToString("F5", CultureInfo.InvariantCulture);
}
