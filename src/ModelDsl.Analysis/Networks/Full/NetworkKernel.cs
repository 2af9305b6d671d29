using System.Runtime.CompilerServices;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>A network as one hybrid system, which the solver, the cycle finder and the multipliers serve like any model. It is thread-safe.</summary>
/// <remarks>
/// A cell that fires is reset and then sends its pulses, which may fire others at the same instant; the whole cascade is one
/// event with one saltation matrix. <see cref="NetworkLayout"/> says where the strength and each cell's numbers are.
/// One cell that is connected to itself moves as a synchronous pair does.
/// </remarks>
internal sealed partial class NetworkKernel(ModelKernel model, BoundCoupling coupling, NetworkLayout places, double peakLevel)
    : ModelKernel(places.Describe())
{
    private readonly Topology topology = places.Topology;
    private readonly int[] targets = coupling.Layout.Targets;
    private readonly int cells = places.Cells, n = places.States, blockLength = model.Layout.Constants;
    private readonly int timed = model.Layout.HasTime ? places.States + 1 : 0;
    private readonly int termCount =
        coupling.Layout.Targets.Length + Math.Max(coupling.Layout.Guards, coupling.Layout.Switches.Length);

    /// <summary>Whether each cell's inputs sum to one term in the others' mean, which makes all-to-all linear in the cells.</summary>
    private readonly bool isMeanField = IsMeanField(coupling.Layout, places.Topology);

    public NetworkKernel(ModelKernel model, BoundCoupling coupling, Topology topology, double peakLevel)
        : this(model, coupling, new NetworkLayout(model.Layout, coupling.Layout, topology), peakLevel)
    {
    }

    public NetworkLayout Places { get; } = places;

    /// <summary>For a kick without a threshold: the height of the first state below which a peak sends nothing.</summary>
    public double PeakHeight => peakLevel;

    /// <summary>Two copies of a reduced cell, each acting on the other with weight 1.</summary>
    public static NetworkKernel Pair(Interaction interaction) => Of(interaction, Topology.AllToAll(2));

    /// <summary>Copies of a reduced cell under the coupling that was averaged.</summary>
    public static NetworkKernel Of(Interaction interaction, Topology topology) =>
        new(interaction.Response.Cycle.Orbit.Kernel, interaction.Bound, topology, PeakLevel(interaction.Response.Cycle));

    /// <summary>Halfway between the first state's highest peak on a cycle and its next highest, or its lowest value.</summary>
    public static double PeakLevel(LimitCycle cycle)
    {
        List<CurvePoint> outline = Outline.Of(cycle.States[0]);
        double top = outline.Max(point => point.Value), bottom = outline.Min(point => point.Value), near = top - 1e-3 * (top - bottom);
        PeriodicCurve state = cycle.States[0];
        return (top + state.Derivative().Zeros().Where(phase => state.Slope(phase - 1e-6) > 0).Select(phase => state[phase])
            .Where(value => value < near).Append(bottom).Max()) / 2;
    }

    public static bool IsMeanField(CouplingLayout coupling, Topology topology) =>
        topology is { IsAllToAll: true, Cells: > 4 } && coupling is { IsAffineInSender: true, ReadsSenderParameters: false, Switches.Length: 0 };

    /// <summary>The network at the first cell's time, with each cell's states, modes and parameters.</summary>
    public Cell Join(double strength, params IReadOnlyList<Cell> parts)
    {
        var network = new Cell(this);
        network.Restart(parts[0].Clock.Time);
        network.Constants[NetworkLayout.StrengthSlot] = strength;
        for (int i = 0; i < cells; i++)
        {
            parts[i].States.CopyTo(network.Point.AsSpan(i * n));
            network.TakeSizes(i * n, parts[i], 0, n);
            parts[i].Modes.CopyTo(network.Constants.AsSpan(Places.ModeSlot(i)));
            for (int k = 0; k < model.Layout.ParameterCount; k++)
                network.Constants[Places.ParameterSlot(i, k)] = parts[i].Constants[k];
        }

        Prepare(network.Constants);
        return network;
    }

    /// <summary>A copy of one cell of the network.</summary>
    public Cell Part(Cell network, int cell)
    {
        var part = new Cell(model);
        part.Restart(network.Clock.Time);
        network.Point.AsSpan(cell * n, n).CopyTo(part.Point);
        part.TakeSizes(0, network, cell * n, n);
        Block(network.Constants, cell).CopyTo(part.Constants);
        return part;
    }

    public override void Prepare(Span<double> p)
    {
        (int parameters, int modes) = (model.Layout.ParameterCount, model.Layout.Modes.Length);
        for (int i = 0; i < cells; i++)
        {
            Span<double> block = p.Slice(Places.BlockSlot(i), blockLength);
            for (int k = 0; k < parameters; k++)
                block[k] = p[Places.ParameterSlot(i, k)];
            p.Slice(Places.ModeSlot(i), modes).CopyTo(block[parameters..]);
            model.Prepare(block);
        }
    }

    [MethodImpl(Hot.Kernel)]
    public override void Field(ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result)
    {
        Span<double> own = stackalloc double[timed];
        for (int i = 0; i < cells; i++)
            model.Field(Point(x, i, own), Block(p, i), result.Slice(i * n, n));
        AddInputs(x, p, p[NetworkLayout.StrengthSlot], result);
    }

    /// <summary>The rates are linear in the strength. All other derivatives are left to differences.</summary>
    public override void ByParameter(int index, ReadOnlySpan<double> x, ReadOnlySpan<double> p, int parameter, Span<double> result)
    {
        bool isKnown = index == ParameterDerivative.OfRates && parameter == NetworkLayout.StrengthSlot;
        result.Fill(isKnown ? 0 : double.NaN);
        if (isKnown)
            AddInputs(x, p, 1, result);
    }

    public override void Jacobian(ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result)
    {
        int size = cells * n;
        Span<double> own = stackalloc double[timed], other = stackalloc double[timed], block = stackalloc double[n * Math.Max(n, 2 * termCount)];
        result.Clear();
        for (int i = 0; i < cells; i++)
        {
            model.Jacobian(Point(x, i, own), Block(p, i), block[..(n * n)]);
            for (int row = 0; row < n; row++)
                block.Slice(row * n, n).CopyTo(result[((i * n + row) * size + i * n)..]);
        }

        for (int from = 0, number = 0; from < cells && targets.Length > 0; from++)
        {
            for (int k = 0; k < topology.Fan(from); k++, number++)
            {
                Connection connection = topology.Outgoing(from, k);
                coupling.HeldJacobian(Point(x, connection.To, own), Block(p, connection.To), Point(x, from, other), Block(p, from), Sides(p, number), block);
                for (int t = 0; t < targets.Length; t++)
                    Spread(block[(2 * n * t)..], connection, p[NetworkLayout.StrengthSlot] * connection.Weight, result[((connection.To * n + targets[t]) * size)..]);
            }
        }
    }

    /// <summary>That of each cell's own rates and guards.</summary>
    public override void Rounding(ReadOnlySpan<double> x, ReadOnlySpan<double> p, Span<double> result)
    {
        Span<double> own = stackalloc double[timed], bounds = stackalloc double[n + model.Layout.Guards.Length];
        result.Clear();
        for (int i = 0; i < cells; i++)
        {
            model.Rounding(Point(x, i, own), Block(p, i), bounds);
            bounds[..n].CopyTo(result[(i * n)..]);
            for (int j = 0; j < model.Layout.Guards.Length; j++)
                result[cells * n + Places.Guard(i, j)] = bounds[n + j];
        }
    }

    /// <summary>There is no series. The pace of a forced cell still holds, so that no step passes over a brief input.</summary>
    public override void Seed(ref double x, ref double p, ref double seed)
    {
        double pace = 0;
        Span<double> point = stackalloc double[model.Layout.PointLength], seeds = stackalloc double[model.Layout.Series.Seeds];
        for (int i = 0; i < cells && model.Layout.IsForced; i++)
        {
            for (int k = 0; k <= n; k++)
                point[k] = Unsafe.Add(ref x, k < n ? i * n + k : cells * n);
            model.Seed(ref point[0], ref Unsafe.Add(ref p, Places.BlockSlot(i)), ref seeds[0]);
            pace = Math.Max(pace, seeds[model.Layout.Series.Controlled]);
        }

        Unsafe.Add(ref seed, Layout.Series.Controlled) = pace;
    }

    internal override bool HasSeries => false;

    [MethodImpl(Hot.Kernel)]
    private void AddInputs(ReadOnlySpan<double> x, ReadOnlySpan<double> p, double strength, Span<double> result)
    {
        Span<double> own = stackalloc double[timed], other = stackalloc double[timed], terms = stackalloc double[termCount];
        if (isMeanField && targets.Length > 0)
            AddMeanField(x, p, strength, result);
        if (isMeanField || targets.Length == 0)
            return;

        for (int from = 0, number = 0; from < cells; from++)
        {
            ReadOnlySpan<double> y = Point(x, from, other), q = Block(p, from);
            for (int k = 0, fan = topology.Fan(from); k < fan; k++, number++)
            {
                (_, int to, double weight) = topology.Outgoing(from, k);
                coupling.HeldTerms(Point(x, to, own), Block(p, to), y, q, Sides(p, number), terms);
                for (int t = 0; t < targets.Length; t++)
                    result[to * n + targets[t]] += strength * weight * terms[t];
            }
        }
    }

    private void AddMeanField(ReadOnlySpan<double> x, ReadOnlySpan<double> p, double strength, Span<double> result)
    {
        Span<double> own = stackalloc double[timed], mean = stackalloc double[n + 1], sum = stackalloc double[n], terms = stackalloc double[termCount];
        sum.Clear();
        for (int i = 0; i < cells; i++)
        {
            for (int k = 0; k < n; k++)
                sum[k] += x[i * n + k];
        }

        mean[n] = timed > 0 ? x[cells * n] : 0;
        for (int i = 0; i < cells; i++)
        {
            for (int k = 0; k < n; k++)
                mean[k] = (sum[k] - x[i * n + k]) / (cells - 1);
            coupling.Terms(Point(x, i, own), Block(p, i), mean, Block(p, i), terms);
            for (int t = 0; t < targets.Length; t++)
                result[i * n + targets[t]] += strength * (cells - 1) * terms[t];
        }
    }

    /// <summary>Adds a multiple of a connection's 2n derivatives to a row of the network's.</summary>
    private void Spread(ReadOnlySpan<double> derivatives, Connection connection, double factor, Span<double> row)
    {
        for (int k = 0; k < n; k++)
        {
            row[connection.To * n + k] += factor * derivatives[k];
            row[connection.From * n + k] += factor * derivatives[n + k];
        }
    }

    /// <summary>A cell's own point. It is copied only if the time must follow its states.</summary>
    [MethodImpl(Hot.Inline)]
    private ReadOnlySpan<double> Point(ReadOnlySpan<double> x, int cell, Span<double> buffer)
    {
        if (buffer.IsEmpty)
            return x.Slice(cell * n, n);
        x.Slice(cell * n, n).CopyTo(buffer);
        buffer[n] = x[cells * n];
        return buffer;
    }

    [MethodImpl(Hot.Inline)]
    private ReadOnlySpan<double> Block(ReadOnlySpan<double> p, int cell) => p.Slice(Places.BlockSlot(cell), blockLength);

    [MethodImpl(Hot.Inline)]
    private ReadOnlySpan<double> Sides(ReadOnlySpan<double> p, int connection) => p.Slice(Places.SideSlot(connection), Places.Sides);
}
