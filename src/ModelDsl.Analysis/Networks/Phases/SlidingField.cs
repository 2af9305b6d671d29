using System.Runtime.CompilerServices;
using ModelDsl.Numerics;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Inputs under an H with jumps, after Filippov. A pair holds its branch of H until it meets a jump, where it crosses or sticks.</summary>
/// <remarks>
/// A pair on a jump takes a blend of both sides. The blends are those that keep such pairs there as far as they can,
/// and are found by projected Gauss-Seidel sweeps from the last ones.
/// </remarks>
internal sealed class SlidingField : PhaseField
{
    /// <summary>A pair this near to a jump is on it.</summary>
    private const double Touch = 1e-11;
    private const int MostSweeps = 5000;

    private readonly PhaseSurfaces surfaces;
    private readonly Pair[] pairs;
    private readonly List<Pair> contacts = [];
    private readonly double[] frequencies, own;
    private readonly double stillness;

    public SlidingField(PhaseNetwork network, double[] phases)
    {
        (surfaces, frequencies, own) = (new PhaseSurfaces(network.H), [.. network.Frequencies], new double[phases.Length]);
        Dictionary<(int, int), Pair> joined = [];
        foreach ((int from, int to, double weight) in network.Topology.Connections)
        {
            (int first, int second) = (Math.Min(from, to), Math.Max(from, to));
            if (from == to)
            {
                own[to] += network.Strength * weight * PhaseSurfaces.OwnInput(network.H);
                continue;
            }

            if (!joined.TryGetValue((first, second), out Pair? pair))
                joined[(first, second)] = pair = new Pair(first, second) { Branch = surfaces.Below(phases[second] - phases[first]) };
            (to == first ? ref pair.OnFirst : ref pair.OnSecond) += network.Strength * weight;
        }

        pairs = [.. joined.Values];
        stillness = 1e-14 * network.H.Size * pairs.Select(pair => Math.Abs(pair.OnFirst) + Math.Abs(pair.OnSecond)).DefaultIfEmpty().Max();
        foreach (Pair pair in pairs)
            Meet(pair, phases[pair.Second] - phases[pair.First], 0.5);
        contacts.AddRange(pairs.Where(pair => pair.IsOnJump));
    }

    [MethodImpl(Hot.Kernel)]
    public override void Inputs(ReadOnlySpan<double> phases, Span<double> result)
    {
        own.CopyTo(result);
        foreach (Pair pair in pairs)
        {
            // Rounding must not grow into a difference between cells that are balanced on a jump.
            double difference = phases[pair.Second] - phases[pair.First];
            if (pair.IsOnJump && Math.Abs(difference - surfaces[pair.Branch]) < Reach(difference))
                difference = surfaces[pair.Branch];
            (double forward, double backward) = surfaces.On(pair.Branch, difference);
            result[pair.First] += pair.OnFirst * forward;
            result[pair.Second] += pair.OnSecond * backward;
            if (!pair.IsOnJump)
                continue;
            (double forwardBelow, double backwardBelow) = surfaces.On(pair.Branch - 1, difference);
            (pair.FirstJump, pair.SecondJump) = (pair.OnFirst * (forward - forwardBelow), pair.OnSecond * (backward - backwardBelow));
            pair.Shift(pair.Blend - 1, result);
        }

        for (int sweep = 0; sweep < MostSweeps && Sweep(result) > stillness;)
            sweep++;
    }

    public override double FirstMeeting(ReadOnlySpan<double> step)
    {
        int cells = own.Length;
        Span<double> gap = stackalloc double[DormandPrince.Degree + 1];
        double first = 1;
        foreach (Pair pair in pairs)
        {
            // A pair on a jump may leave it and reach the next.
            for (int side = -1; side <= 1; side += 2)
            {
                for (int k = 0; k < gap.Length; k++)
                    gap[k] = side * (step[k * cells + pair.Second] - step[k * cells + pair.First]);
                gap[0] -= side * surfaces[side < 0 ? pair.Branch + 1 : pair.IsOnJump ? pair.Branch - 1 : pair.Branch];
                first = Math.Min(first, Polynomial.FirstExit(gap, 0));
            }
        }

        return first;
    }

    public override bool Arrive(ReadOnlySpan<double> phases)
    {
        bool meets = false;
        foreach (Pair pair in pairs)
        {
            double difference = phases[pair.Second] - phases[pair.First], offset = difference - surfaces[pair.Branch];
            if (pair.IsOnJump && Math.Abs(offset) > 10 * Reach(difference) && pair.Blend == (offset > 0 ? 1 : 0))
                (pair.IsOnJump, pair.Branch) = (false, offset > 0 ? pair.Branch : pair.Branch - 1);
            else if (pair.IsOnJump && surfaces.Below(difference) is var branch && Math.Abs(offset) > 1e-4)
                (pair.IsOnJump, pair.Branch) = (false, branch);
            meets |= !pair.IsOnJump && Meet(pair, difference, null);
        }

        contacts.Clear();
        contacts.AddRange(pairs.Where(pair => pair.IsOnJump));
        return meets;
    }

    private static double Reach(double difference) => Touch + 1e-14 * Math.Abs(difference);

    /// <summary>Puts a pair on the jump at either end of its branch, if it is there, as coming from that branch unless a blend is given.</summary>
    private bool Meet(Pair pair, double difference, double? blend)
    {
        if (surfaces[pair.Branch + 1] - difference < Reach(difference))
            (pair.IsOnJump, pair.Branch, pair.Blend) = (true, pair.Branch + 1, blend ?? 0);
        else if (difference - surfaces[pair.Branch] < Reach(difference))
            (pair.IsOnJump, pair.Blend) = (true, blend ?? 1);
        return pair.IsOnJump;
    }

    /// <returns>The largest change in a pair's speed.</returns>
    private double Sweep(Span<double> result)
    {
        double largest = 0;
        foreach (Pair pair in contacts)
        {
            double speed = frequencies[pair.Second] - frequencies[pair.First] + (result[pair.Second] - result[pair.First]);
            double pull = pair.FirstJump - pair.SecondJump;

            // A jump that repels holds only a pair that is exactly balanced on it.
            double blend = pull > 0 ? Math.Clamp(pair.Blend + speed / pull, 0, 1) : Math.Abs(speed) <= 100 * stillness ? pair.Blend : speed > 0 ? 1 : 0;
            pair.Shift(blend - pair.Blend, result);
            (largest, pair.Blend) = (Math.Max(largest, Math.Abs((blend - pair.Blend) * pull)), blend);
        }

        return largest;
    }

    /// <summary>Two cells and the strengths between them. On a jump, the branch is the one above it and the blend is that side's share.</summary>
    private sealed class Pair(int first, int second)
    {
        public readonly int First = first, Second = second;
        public double OnFirst, OnSecond, FirstJump, SecondJump, Blend;
        public long Branch;
        public bool IsOnJump;

        public void Shift(double blend, Span<double> inputs)
        {
            inputs[First] += blend * FirstJump;
            inputs[Second] += blend * SecondJump;
        }
    }
}
