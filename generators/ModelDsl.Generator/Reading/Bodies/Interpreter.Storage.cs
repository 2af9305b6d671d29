using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using ModelDsl.Generator.Description;
using ModelDsl.Generator.Diagnostics;
using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>Reading and assigning variables.</summary>
internal sealed partial class Interpreter
{
    private bool IsStored(IPropertyReferenceOperation reference) => Reached(reference).IsStorage();

    private IPropertySymbol Reached(IPropertyReferenceOperation reference) =>
        reference.Instance is { Syntax: not BaseExpressionSyntax } ? Dispatch(reference.Property) : reference.Property;

    /// <summary>The place that an expression names. A <c>ref</c> parameter names the caller's.</summary>
    private Variable Locate(IOperation operation)
    {
        switch (operation)
        {
            case ILocalReferenceOperation local:
                return new Variable(local.Local, null);
            case IParameterReferenceOperation parameter:
                return path.Locals.GetValueOrDefault(parameter.Parameter) as Variable ?? new Variable(parameter.Parameter, null);
            case IDeclarationExpressionOperation declaration:
                return Locate(declaration.Expression);
            case IDiscardOperation discard:
                return new Variable(discard.DiscardSymbol, null);
            case IFieldReferenceOperation { Field: { CorrespondingTupleField: not null } item, Instance: { } tuple }:
                return new Variable(item, IsLocal(tuple) ? Locate(tuple) : Evaluate(tuple));
            case IFieldReferenceOperation or IPropertyReferenceOperation { Arguments.IsEmpty: true }:
                var reference = (IMemberReferenceOperation)operation;
                Outside.RefuseIfNotDeterministic(reference.Member, operation);
                ISymbol member = reference is IPropertyReferenceOperation property ? Reached(property) : reference.Member;
                TypeArguments types = frame.Types.Inside(member);
                return reference.Instance is null ? new Variable(member, null, types)
                    : Evaluate(reference.Instance) is CellValue cell ? new Variable(member, cell, types)
                    : throw RefusalException.Unsupported(operation);
            case IInvalidOperation:
                throw new RefusalException();
            default:
                throw RefusalException.Unsupported(operation);
        }
    }

    /// <summary>Whether it is a local, a parameter, or an item of a tuple in one.</summary>
    private static bool IsLocal(IOperation operation) => operation is ILocalReferenceOperation or IParameterReferenceOperation
        || (operation is IFieldReferenceOperation { Field.CorrespondingTupleField: not null, Instance: { } tuple } && IsLocal(tuple));

    private static int? TupleIndex(ISymbol symbol) =>
        symbol is IFieldSymbol { CorrespondingTupleField: { } item } ? item.ContainingType.TupleElements.Select(element => element.CorrespondingTupleField!.Name).ToList().IndexOf(item.Name) : null;

    private Value? Read(Variable variable, IOperation at)
    {
        ISymbol symbol = variable.Symbol;
        if (findings.IsBlamed(symbol))
            throw new RefusalException();
        if (TupleIndex(symbol) is { } index)
            return ((variable.Owner is Variable holder ? Read(holder, at) : variable.Owner) as TupleValue)?.Items[index];
        if (symbol is ILocalSymbol or IParameterSymbol)
        {
            // A parameter with no value is a primary constructor's, and such a local is the compiler's error.
            return path.Locals.GetValueOrDefault(symbol) ?? throw (symbol is ILocalSymbol ? new RefusalException() : Mutable());
        }

        if (!symbol.IsStorage())
            return Call(((IPropertySymbol)symbol).GetMethod ?? throw new RefusalException(), variable.Owner, variable.Types!, [], at);
        if (symbol.IsStatic && Variables.IsReadOnly(symbol) && symbol.ValueType().IsNumber() && IsStillUnset(variable, at))
            return new Number(graph.Zero);
        if (variables.Find(variable) is { } leaf)
            return new Number(path.Current(leaf));
        if (!Variables.IsReadOnly(symbol))
            throw Mutable();
        if (!symbol.ValueType().IsNumber())
            throw Outside.Refusal(at).Blaming(symbol);

        // The model cannot see this field, so its value is known only if nothing but the initialiser sets it.
        if (!symbol.IsStatic || !statics.IsSetOnce(symbol) || sources.Initializer(symbol) is not { } initializer)
            throw RefusalException.Unsupported(at, "make it const, internal or public").Blaming(symbol);
        Frame outer = frame;
        frame = new Frame(null, variable.Types!, Initialising: variable);
        Value? value = Evaluate(initializer);
        frame = outer;
        return value;

        RefusalException Mutable() => RefusalException.Of(Rules.MutableField, at, symbol.Name).Blaming(symbol);
    }

    /// <summary>Whether a static field is read by an initialiser that runs before its own, when it is still 0.</summary>
    private bool IsStillUnset(Variable field, IOperation at)
    {
        if (frame.Initialising is not { Symbol: var reader } initialising)
            return false;

        bool isSameType = field.StaticOwner == initialising.StaticOwner;
        if (isSameType ? statics.IsSetOnce(field.Symbol) : !statics.Awaits(field.Symbol, reader.ContainingType))
            return isSameType && !StaticOrder.Precedes(field.Symbol, reader);
        throw RefusalException.Unsupported(at, $"its value depends on when '{reader.Name}' is initialised, so make one of them const")
            .Blaming(reader);
    }

    private void Write(Variable variable, Value? value, IOperation at)
    {
        ISymbol symbol = variable.Symbol;
        value ??= new Number(graph.Constant(double.NaN));
        if (TupleIndex(symbol) is { } index)
        {
            if (variable.Owner is not Variable holder || !IsHeld(holder) || Read(holder, at) is not TupleValue tuple)
                throw RefusalException.Unsupported(at, "assign the whole tuple");
            Write(holder, new TupleValue(tuple.Items.Select((item, i) => i == index ? value : item).ToEquatable()), at);
        }
        else if (symbol is ILocalSymbol || (symbol is IParameterSymbol && path.Locals.ContainsKey(symbol)))
        {
            Label(value, symbol.Name);
            path = path with { Locals = path.Locals.SetItem(symbol, value) };
        }
        else if (symbol is IPropertySymbol { SetMethod: { } setter } && !symbol.IsStorage())
        {
            Call(sources.Body(setter) is null ? throw Outside.NoSource(setter, at) : setter, variable.Owner, variable.Types!, [value], at);
        }
        else if (symbol is not IDiscardSymbol)
        {
            path = path with { Assigned = path.Assigned.SetItem(Assignable(variable, at), AsNumber(value, at)) };
        }
    }

    private bool IsHeld(Variable variable) => variable.Owner is Variable holder ? IsHeld(holder) : path.Locals.ContainsKey(variable.Symbol);

    private Node Assignable(Variable variable, IOperation at)
    {
        ISymbol symbol = variable.Symbol;
        if (findings.IsBlamed(symbol))
            throw new RefusalException();
        Node? leaf = variables.Find(variable);
        if (role.MayAssign && leaf is not null && variables.Changeable.Contains(leaf))
            return leaf;
        var refusal = RefusalException.Of(role.MayAssign ? Rules.AssignsFixed : Rules.SideEffect, at, role.Name, symbol.Name);
        throw leaf is null ? refusal.Blaming(symbol) : refusal;
    }

    private Value? Assign(IAssignmentOperation assignment)
    {
        Action<Value?> store = Store(assignment.Target);
        Value? value = Evaluate(assignment.Value);
        store(value);
        return value;

        Action<Value?> Store(IOperation target)
        {
            if ((target is IDeclarationExpressionOperation declaration ? declaration.Expression : target) is not ITupleOperation tuple)
            {
                Variable variable = Locate(target);
                return item => Write(variable, item, assignment);
            }

            Action<Value?>[] stores = [.. tuple.Elements.Select(Store)];
            return whole =>
            {
                if (whole is not TupleValue parts || parts.Items.Count != stores.Length)
                    throw RefusalException.Unsupported(assignment);
                for (int i = 0; i < stores.Length; i++)
                    stores[i](parts.Items[i]);
            };
        }
    }

    /// <summary>A compound assignment, or with no operand an increment or decrement.</summary>
    private Number Update(IOperation update, IOperation target, BinaryOperatorKind kind, IOperation? operand)
    {
        Variable variable = Locate(target);

        // The mistake in count++ is that it assigns, not that it reads.
        if (variable.Symbol.IsStorage() && TupleIndex(variable.Symbol) is null)
            Assignable(variable, update);
        Node before = AsNumber(Read(variable, target), target);
        var after = new Number(new Operators(SiteOf(update)).Binary(kind, before, operand is null ? graph.One : NumberOf(operand)));
        Write(variable, after, update);
        return update is IIncrementOrDecrementOperation { IsPostfix: true } ? new Number(before) : after;
    }
}
