using ModelDsl.Generator.Description;
using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Emitting.Text;

/// <summary>How a kernel spells its numbers: as doubles, or as vectors whose type is named <c>Lanes</c> and whose class <c>Simd</c>.</summary>
internal sealed record Arithmetic(bool IsVector, bool IsFused)
{
    /// <summary>Whether doubles are computed in vectors. Over hundreds of locals the JIT spills scalar fused operations badly, and vector ones not.</summary>
    public bool HoldsScalars { get; init; }

    public string Type => IsVector ? "Lanes" : "double";

    /// <summary>The type in memory.</summary>
    public string Stored => HoldsScalars ? "double" : Type;

    public string Constant(double value) => Broadcast(Code.Number(value));

    /// <summary>The type argument spares the compiler some sixty overloads.</summary>
    public string Broadcast(string scalar) => IsVector ? $"Simd.Create<double>({scalar})" : scalar;

    public string Load(string place) => HoldsScalars ? Broadcast(place) : place;

    public string Store(string place, string value) => HoldsScalars ? $"{place} = {value}.ToScalar();" : $"{place} = {value};";

    public string MultiplyAdd(string a, string b, string sum) =>
        IsFused ? $"{(IsVector ? "Simd" : "double")}.MultiplyAddEstimate({a}, {b}, {sum})" : $"({a} * {b} + {sum})";

    public string Select(string condition, string then, string otherwise) =>
        IsVector ? $"Simd.ConditionalSelect(Simd.Equals({condition}, Lanes.Zero), {otherwise}, {then})" : $"({condition} != 0 ? {then} : {otherwise})";

    public string Compare(Op op, string a, string b) =>
        IsVector ? $"(Simd.{(op == Op.Greater ? "GreaterThan" : "Equals")}({a}, {b}) & Lanes.One)" : $"({a} {(op == Op.Greater ? ">" : "==")} {b} ? 1.0 : 0.0)";

    public string Floor(string a) => $"{(IsVector ? "Simd" : "Math")}.Floor({a})";
}
