using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using ModelDsl.Generator.Description;
using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>Expressions and patterns.</summary>
internal sealed partial class Interpreter
{
    private Node NumberOf(IOperation operation) => AsNumber(Evaluate(operation), operation);

    /// <summary>An expression has no value if it throws on every path.</summary>
    private Node AsNumber(Value? value, IOperation at) =>
        value is null ? graph.Constant(double.NaN) : (value as Number)?.Node ?? throw RefusalException.Unsupported(at);

    private Value? Evaluate(IOperation operation)
    {
        Enter(operation);
        Value? value = operation switch
        {
            { ConstantValue: { HasValue: true, Value: { } constant and not (string or char) } } when operation.Type.IsNumber() =>
                new Number(graph.Constant(Convert.ToDouble(constant, CultureInfo.InvariantCulture))),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => frame.Self,
            IPropertyReferenceOperation { Property.GetMethod: { } getter } property when !IsStored(property) =>
                Invoke(getter, property.Instance, property.Arguments, property),
            ILocalReferenceOperation or IParameterReferenceOperation or IFieldReferenceOperation or IPropertyReferenceOperation => Read(Locate(operation), operation),
            IInvocationOperation call when call.IsOmitted() => null,
            IInvocationOperation call => Invoke(call.TargetMethod, call.Instance, call.Arguments, call),
            IConversionOperation { OperatorMethod: null } conversion => Converted(conversion),
            IUnaryOperation { OperatorMethod: null } unary =>
                new Number(new Operators(SiteOf(unary)).Unary(unary.OperatorKind, NumberOf(unary.Operand))),
            IBinaryOperation binary => new Number(Binary(binary)),
            IConditionalOperation { IsRef: false, WhenFalse: { } otherwise } choice => Choose(NumberOf(choice.Condition), () => Evaluate(choice.WhenTrue), () => Evaluate(otherwise)),
            ISwitchExpressionOperation choice => Arm(choice, Evaluate(choice.Value), 0),
            IIsPatternOperation test => new Number(Matches(Evaluate(test.Value), test.Pattern)),
            ITupleOperation tuple => new TupleValue(tuple.Elements.Select(item => Evaluate(item) ?? throw RefusalException.Unsupported(item)).ToEquatable()),
            ISimpleAssignmentOperation { IsRef: false } or IDeconstructionAssignmentOperation => Assign((IAssignmentOperation)operation),
            ICompoundAssignmentOperation { OperatorMethod: null } assignment => Update(assignment, assignment.Target, assignment.OperatorKind, assignment.Value),
            IIncrementOrDecrementOperation { OperatorMethod: null } step =>
                Update(step, step.Target, step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract, null),
            IThrowOperation => Throw(),
            _ => throw Outside.Refusal(operation),
        };
        depth--;

        // A tuple can be converted to one of floats or the like, whose items are no longer the numbers held here.
        return value is Number && !CanHoldNumber(operation.Type) ? throw Outside.Refusal(operation) : value;
    }

    private static bool CanHoldNumber(ITypeSymbol? type) =>
        type.IsNumber() || type is null or ITypeParameterSymbol or { IsTupleType: true };

    private Site SiteOf(IOperation at) => new(graph, at, defined, ThrowIf);

    private Value? Converted(IConversionOperation conversion)
    {
        if (!conversion.Conversion.Exists)
            throw new RefusalException();
        if (conversion.Type.IsDouble() && conversion.Operand.ConstantValue.Value is float or decimal)
            return new Number(graph.Constant(Convert.ToDouble(conversion.Operand.ConstantValue.Value, CultureInfo.InvariantCulture)));

        Value? value = Evaluate(conversion.Operand);
        return value switch
        {
            Number number => new Number(new Operators(SiteOf(conversion)).Convert(number.Node, conversion.Operand.Type)),
            TupleValue when !conversion.IsImplicit => throw RefusalException.Unsupported(conversion, "convert each item"),
            _ => value,
        };
    }

    /// <summary>A long sum nests to the left, so that side is walked without recursion.</summary>
    private Node Binary(IBinaryOperation outermost)
    {
        var chain = new Stack<IBinaryOperation>();
        for (IOperation next = outermost; next is IBinaryOperation { ConstantValue.HasValue: false } binary; next = binary.LeftOperand)
            chain.Push(binary);
        if (chain.Count == 0)
            throw Outside.Refusal(outermost);

        Node result = NumberOf(chain.Peek().LeftOperand);
        foreach (IBinaryOperation binary in chain)
        {
            Node left = result;
            result = binary switch
            {
                { OperatorKind: BinaryOperatorKind.ConditionalAnd } => AsNumber(Choose(left, () => Evaluate(binary.RightOperand), () => new Number(graph.Zero)), binary),
                { OperatorKind: BinaryOperatorKind.ConditionalOr } => AsNumber(Choose(left, () => new Number(graph.One), () => Evaluate(binary.RightOperand)), binary),
                _ => NumberOf(binary.RightOperand) is var right && binary.OperatorMethod is null
                    ? new Operators(SiteOf(binary)).Binary(binary.OperatorKind, left, right)
                    : throw RefusalException.Unsupported(binary),
            };
        }

        return result;
    }

    /// <summary>Compares what is being matched with a constant.</summary>
    private Node Compare(BinaryOperatorKind kind, Value? value, IOperation constant, IOperation at) =>
        new Operators(SiteOf(at)).Compare(kind, AsNumber(value, at), NumberOf(constant), constant.Type)!;

    private Value? Arm(ISwitchExpressionOperation choice, Value? value, int index)
    {
        if (index == choice.Arms.Length)
            return Throw();
        ISwitchExpressionArmOperation arm = choice.Arms[index];
        Enter(arm);
        Node matches = Matches(value, arm.Pattern, arm.Guard);
        Value? result = Choose(choice.IsExhaustive && index == choice.Arms.Length - 1 && arm.Guard is null ? graph.One : matches,
            () => Evaluate(arm.Value), () => Arm(choice, value, index + 1));
        depth--;
        return result;
    }

    private Node Matches(Value? value, IPatternOperation pattern, IOperation? guard) =>
        Matches(value, pattern) is var matches && guard is null ? matches : AsNumber(Choose(matches, () => Evaluate(guard), () => new Number(graph.Zero)), guard);

    private Node Matches(Value? value, IPatternOperation pattern)
    {
        Enter(pattern);
        Node result = pattern switch
        {
            IDiscardPatternOperation => graph.One,
            IConstantPatternOperation or IRelationalPatternOperation when !pattern.InputType.IsNumber() =>
                throw RefusalException.Unsupported(pattern, "match a double, a whole number, an enum or a bool"),
            IConstantPatternOperation { Value.ConstantValue.Value: bool truth } => truth ? AsNumber(value, pattern) : graph.Not(AsNumber(value, pattern)),
            IConstantPatternOperation { Value.ConstantValue.Value: not double.NaN } constant =>
                Compare(BinaryOperatorKind.Equals, value, constant.Value, pattern),
            IRelationalPatternOperation relation => Compare(relation.OperatorKind, value, relation.Value, pattern),
            INegatedPatternOperation negated => graph.Not(Matches(value, negated.Pattern)),
            IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.And } both => graph.And(Matches(value, both.LeftPattern), Matches(value, both.RightPattern)),
            IBinaryPatternOperation either => graph.Or(Matches(value, either.LeftPattern), Matches(value, either.RightPattern)),
            IDeclarationPatternOperation declaration when declaration.NarrowedType.Is(declaration.InputType) => Bind(declaration.DeclaredSymbol),
            IRecursivePatternOperation { PropertySubpatterns.IsEmpty: true, DeclaredSymbol: null } items when value is TupleValue tuple =>
                items.DeconstructionSubpatterns.Zip(tuple.Items, (item, part) => Matches(part, item)).Aggregate(graph.One, graph.And),
            _ => throw RefusalException.Unsupported(pattern, "match constants, comparisons or tuples of them"),
        };
        depth--;
        return result;

        Node Bind(ISymbol? local)
        {
            if (local is not null)
                Write(new Variable(local, null), value, pattern);
            return graph.One;
        }
    }
}
