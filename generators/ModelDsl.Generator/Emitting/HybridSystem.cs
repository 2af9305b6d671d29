using ModelDsl.Generator.Description;
using ModelDsl.Generator.Expressions;
using ModelDsl.Generator.Symbolic;

namespace ModelDsl.Generator.Emitting;

/// <summary>A model's equations on one graph, with the sides of its switches held in the rates and guards.</summary>
internal sealed class HybridSystem
{
    private readonly Dictionary<int, Node> expressions;

    public HybridSystem(Members members, Equations equations, CancellationToken cancellation)
    {
        (Members, Equations, Graph) = (members, equations, new Graph(cancellation));
        Node[] tape = equations.Tape.Replay(Graph);
        int[] flowing = [.. equations.Rates, .. equations.Thresholds.Select(threshold => threshold.Guard)];
        int[] roots =
        [
            .. flowing.Concat(equations.Thresholds.SelectMany(threshold => threshold.Reset ?? new([])))
                .Concat(equations.Couplings.SelectMany(coupling => coupling.Terms.Concat(coupling.Pulses.SelectMany(pulse => pulse.Result)))).Distinct(),
        ];
        Node[] recognised = RateFunctions.Recognise(Graph, Array.ConvertAll(roots, root => tape[root]));
        expressions = Enumerable.Range(0, roots.Length).ToDictionary(i => roots[i], i => recognised[i]);

        Switching = new Switching(Graph, At(flowing));
        Rates = [.. Switching.Roots.Take(StateCount)];
        Guards = [.. Switching.Roots.Skip(StateCount), .. Switching.Surfaces.Select(surface => surface.Guard)];
        Resets = [.. equations.Thresholds.Select(threshold => threshold.Reset is { } reset ? At(reset) : null)];
        Constants = new ConstantTable(members, equations, Switching.SideCount);
    }

    public Members Members { get; }

    public Equations Equations { get; }

    public Graph Graph { get; }

    public Switching Switching { get; }

    public ConstantTable Constants { get; }

    public Node[] Rates { get; }

    /// <summary>The thresholds, then the switching surfaces.</summary>
    public Node[] Guards { get; }

    /// <summary>For each threshold, the states and then the modes after its reset, if it has one.</summary>
    public Node[]?[] Resets { get; }

    public int StateCount => Members.States.Count;

    /// <summary>The names of the states, and of the time if there is one.</summary>
    public string[] Coordinates => field ??= [.. Members.States, .. Members.Time is { } time ? [time] : Array.Empty<string>()];

    public string[] GuardNames => field ??= [.. Members.Thresholds, .. Switching.Surfaces.Select(surface => surface.Label)];

    /// <summary>The highest power in the rates and guards; null if it is known to be too low to make a narrow pulse.</summary>
    public Node? HighDegree =>
        Degree.Of(Graph, [.. Rates, .. Guards]) is var degree and not { IsConstant: true, Value: <= 10 } ? degree : null;

    public IEnumerable<Pulse> Pulses => Equations.Couplings.SelectMany(coupling => coupling.Pulses);

    public Node[] At(IEnumerable<int> positions) => [.. positions.Select(position => expressions[position])];

    public bool ReadsTime(IEnumerable<Node> roots) => Traversal.PostOrder(roots).Exists(node => node.Op == Op.State && node.Index == StateCount);
}
