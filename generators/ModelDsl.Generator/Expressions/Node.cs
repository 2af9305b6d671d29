namespace ModelDsl.Generator.Expressions;

/// <summary>What a node computes. Truth is a number too: 1 or 0.</summary>
internal enum Op
{
    Constant,

    // Leaves that stay fixed during a step.
    Parameter,
    Mode,
    Side,

    // Leaves that vary. The time is the state after the last.
    State,
    SenderState,
    SenderParameter,
    SenderMode,
    ConnectionSide,
    Response,
    Direction,

    /// <summary>1 for the parameter that a derivative is taken by, and 0 for the others.</summary>
    ParameterChange,
    Strength,

    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Call,
    Greater,
    Equal,
    Floor,

    /// <summary>The second argument if the first is not 0, else the third. The other one may be NaN.</summary>
    Select,
}

/// <summary>An expression. Equal expressions of one <see cref="Graph"/> are the same object.</summary>
internal sealed class Node(int id, Op op, double value, Function? function, Node[] arguments)
{
    public int Id { get; } = id;

    public Op Op { get; } = op;

    /// <summary>A constant's value, or a leaf's index.</summary>
    public double Value { get; } = value;

    public int Index => (int)Value;

    public Function? Function { get; } = function;

    public Node[] Arguments { get; } = arguments;

    /// <summary>Whether it depends on anything but parameters, modes and sides.</summary>
    public bool Varies { get; } = op is >= Op.State and <= Op.Strength || Array.Exists(arguments, argument => argument.Varies);

    /// <summary>Whether it moves with the states, rather than only jumping when a comparison does.</summary>
    public bool Flows { get; } = op switch
    {
        Op.State or Op.SenderState or Op.Strength => true,
        Op.Greater or Op.Equal or Op.Floor => false,
        Op.Select => arguments[1].Flows || arguments[2].Flows,
        _ => Array.Exists(arguments, argument => argument.Flows),
    };

    /// <summary>What the model calls it: a local's or helper's name, or a comparison's text.</summary>
    public string? Label { get; set; }

    public bool IsConstant => Op == Op.Constant;

    /// <summary>Whether it jumps where the states cross a surface.</summary>
    public bool IsSwitch => Op is Op.Greater or Op.Equal or Op.Floor && Array.Exists(Arguments, argument => argument.Flows);

    /// <summary>Whether it is x == x, which the reader adds where x could be NaN. It marks no surface.</summary>
    public bool IsNumberTest => Op == Op.Equal && Arguments[0] == Arguments[1];

    public Node this[int argument] => Arguments[argument];

    public bool Is(double constant) => IsConstant && Value == constant;

    public override int GetHashCode() => Id;

    public override bool Equals(object? obj) => ReferenceEquals(this, obj);
}
