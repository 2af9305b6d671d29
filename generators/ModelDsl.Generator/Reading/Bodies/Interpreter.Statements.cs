using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using ModelDsl.Generator.Description;
using ModelDsl.Generator.Diagnostics;
using ModelDsl.Generator.Expressions;

namespace ModelDsl.Generator.Reading.Bodies;

/// <summary>Statements and the flow of control.</summary>
internal sealed partial class Interpreter
{
    private const int LongestLoop = 10_000;

    private void Execute(IEnumerable<IOperation> statements)
    {
        foreach (IOperation statement in statements)
            Execute(statement);
    }

    private void Execute(IOperation? statement)
    {
        if (statement is null || path.IsDead)
            return;
        Enter(statement);
        switch (statement)
        {
            case IEmptyOperation or ILocalFunctionOperation:
                break;
            case IBlockOperation block:
                Execute(block.Operations);
                break;
            case IExpressionStatementOperation expression:
                Evaluate(expression.Operation);
                break;
            case IVariableDeclarationGroupOperation group:
                foreach (IVariableDeclaratorOperation declarator in group.Declarations.SelectMany(declaration => declaration.Declarators))
                    Declare(declarator);
                break;
            case IReturnOperation { Kind: OperationKind.Return } exit:
                Leave(frame.Returns, exit.ReturnedValue is { } returned ? Evaluate(returned) : null);
                break;
            case IThrowOperation:
                Throw();
                Leave(frame.Returns);
                break;
            case IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } branch when frame.Jumps.TryGetValue(branch.Target, out List<Path>? jumps):
                Leave(jumps);
                break;
            case IConditionalOperation conditional:
                Branch(NumberOf(conditional.Condition), () => Execute(conditional.WhenTrue), () => Execute(conditional.WhenFalse));
                break;
            case ISwitchOperation choice:
                Switch(choice);
                break;
            case IForLoopOperation loop:
                Execute(loop.Before);
                Loop(loop, loop.Condition, testsFirst: true, loop.AtLoopBottom);
                break;
            case IWhileLoopOperation loop:
                Loop(loop, loop.Condition, loop.ConditionIsTop, []);
                break;
            default:
                throw RefusalException.Of(Rules.Unsupported, statement, $"'{statement.Syntax.GetFirstToken().Text}'", "use if, switch, and for or while loops of constant length");
        }

        depth--;
    }

    private void Declare(IVariableDeclaratorOperation declarator)
    {
        if (declarator.GetVariableInitializer() is not { } initializer)
            return;
        if (declarator.Symbol.IsRef)
            throw RefusalException.Unsupported(declarator, "use the variable itself");
        Write(new Variable(declarator.Symbol, null), Evaluate(initializer.Value), declarator);
    }

    private void Leave(List<Path> exits, Value? result = null)
    {
        exits.Add(path with { Result = result });
        path = path with { Reached = graph.Zero };
    }

    private Value? Throw()
    {
        path = path with { Thrown = graph.One };
        return null;
    }

    private void ThrowIf(Node condition) => path = path with { Thrown = graph.Or(path.Thrown, condition) };

    private void Branch(Node condition, Action then, Action otherwise) => Choose(condition, () => Nothing(then), () => Nothing(otherwise));

    private static Value? Nothing(Action action)
    {
        action();
        return null;
    }

    /// <summary>Runs both branches from the same variables, and joins what they leave.</summary>
    private Value? Choose(Node condition, Func<Value?> then, Func<Value?> otherwise)
    {
        if (condition.IsConstant)
            return condition.Is(0) ? otherwise() : then();

        Path start = path;
        bool hasLeft = false;
        path = Path.Join(graph, condition, Take(condition, then), Take(graph.Not(condition), otherwise));
        Value? result = path.Result;
        path = path with { Reached = hasLeft ? path.Reached : start.Reached, Result = null };
        return result;

        Path Take(Node when, Func<Value?> branch)
        {
            Node reached = graph.And(start.Reached, when);
            path = start with { Reached = reached };
            Value? value = path.IsDead ? null : branch();
            hasLeft |= path.Reached != reached;
            return path with { Result = value };
        }
    }

    private void Switch(ISwitchOperation choice)
    {
        Value? value = Evaluate(choice.Value);
        frame.Jumps[choice.ExitLabel] = [];
        (Node reached, int returns) = (path.Reached, ExitCount);
        ISwitchCaseOperation? fallback = null;
        List<Path> toFallback = [];

        // No section falls through, so each one leaves the path on which the next is tested.
        foreach (ISwitchCaseOperation section in choice.Cases)
        {
            ICaseClauseOperation[] labels = [.. section.Clauses.Where(clause => clause is not IDefaultCaseClauseOperation)];
            if (labels.Length < section.Clauses.Length)
                fallback = section;

            // Beside the default in the last section, a label with no guard decides nothing, and must not become a switch.
            bool isIdle = section == fallback && section == choice.Cases.Last()
                && !labels.Any(label => label is IPatternCaseClauseOperation { Guard: not null });
            Action enter = section == fallback ? () => Leave(toFallback) : () => Execute(section.Body);
            if (!path.IsDead && !isIdle)
                Branch(labels.Aggregate(graph.Zero, OrElse), enter, () => { });
        }

        path = path.Rejoin(graph, toFallback);
        if (fallback is not null)
            Execute(fallback.Body);
        Resume(choice.ExitLabel, reached, returns);

        // A guard may assign, and runs only if no label before it has matched.
        Node OrElse(Node matched, ICaseClauseOperation label) =>
            AsNumber(Choose(matched, () => new Number(graph.One), () => new Number(Holds(label))), label);

        Node Holds(ICaseClauseOperation clause) => clause switch
        {
            ISingleValueCaseClauseOperation single => Compare(BinaryOperatorKind.Equals, value, single.Value, clause),
            IPatternCaseClauseOperation pattern => Matches(value, pattern.Pattern, pattern.Guard),
            _ => throw RefusalException.Unsupported(clause),
        };
    }

    private void Loop(ILoopOperation loop, IOperation? condition, bool testsFirst, IEnumerable<IOperation> increments)
    {
        List<Path> breaks = frame.Jumps[loop.ExitLabel] = [];
        (Node reached, int exits) = (path.Reached, ExitCount);
        for (int turn = 0; !path.IsDead && ((turn == 0 && !testsFirst) || Continues()); turn++)
        {
            if (turn == LongestLoop)
            {
                throw ExitCount > exits
                    ? VariableLoop(breaks.Concat(frame.Returns).Last().Reached)
                    : RefusalException.Of(Rules.TooLarge, condition ?? loop, $"a loop of more than {Code.Number(LongestLoop)} turns");
            }

            frame.Jumps[loop.ContinueLabel] = [];
            (Node entered, int before) = (path.Reached, ExitCount);
            Execute(loop.Body);
            Resume(loop.ContinueLabel, entered, before);
            Execute(increments);
        }

        Resume(loop.ExitLabel, reached, exits);

        bool Continues() => (condition is null ? graph.One : NumberOf(condition)) is var test && test.IsConstant ? !test.Is(0) : throw VariableLoop(test);

        RefusalException VariableLoop(Node test) => RefusalException.Of(Rules.VariableLoop, condition ?? loop, test.Varies ? "a state" : "a parameter, a mode or a field");
    }

    private int ExitCount => frame.Returns.Count + frame.Jumps.Values.Sum(jumps => jumps.Count);

    /// <summary>Goes on after a label. If nothing left for a place further out, all that entered arrives.</summary>
    private void Resume(ILabelSymbol label, Node entered, int exitsBefore)
    {
        path = path.Rejoin(graph, frame.Jumps[label]);
        frame.Jumps.Remove(label);
        if (ExitCount == exitsBefore)
            path = path with { Reached = entered };
    }
}
