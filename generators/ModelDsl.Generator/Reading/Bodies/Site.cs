using Microsoft.CodeAnalysis;
using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>One place in a body, with what an operator or a function needs there.</summary>
/// <param name="Graph">The graph that results are built on.</param>
/// <param name="At">The operation.</param>
/// <param name="Defined">Tells where operands are not NaN.</param>
/// <param name="ThrowIf">Records a condition under which C# throws here.</param>
internal sealed record Site(Graph Graph, IOperation At, Definedness Defined, Action<Node> ThrowIf);
