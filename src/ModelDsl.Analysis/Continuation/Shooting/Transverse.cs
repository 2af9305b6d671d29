using System.Numerics;
using System.Runtime.InteropServices;

namespace ModelDsl.Analysis;

/// <summary>The monodromy matrix's factors with the direction of the flow taken out of each, and so the nontrivial multipliers.</summary>
/// <remarks>At a fold the trivial multiplier and another meet at 1, and the whole matrix would give them to only half the digits.</remarks>
internal sealed class Transverse
{
    /// <summary>A stiff step is cut into pieces that damp by e³ at most, and into no more than this many.</summary>
    private const int MostPieces = 100;

    /// <summary>The error of ln |multiplier| near the unit circle, in tolerances of a step.</summary>
    private const double ExponentError = 100;

    private readonly List<double> factors = [], times = [];
    private readonly ShootingCycle shot;
    private readonly double[] scales;
    private readonly int n;
    private double[] frame;

    /// <summary>Takes factors that are good for the multipliers near the unit circle.</summary>
    public Transverse(ShootingCycle shot)
        : this(shot, [.. Flows(shot).Select(flow => shot.Problem.Nodes > 2 ? WithDamping(flow) : flow)])
    {
    }

    /// <summary>Takes the factors of each segment that has an orbit.</summary>
    private Transverse(ShootingCycle shot, FlowFactors[] flows)
    {
        (this.shot, scales, n) = (shot, shot.Problem.StateScales, shot.Family.Dimension);
        Trajectory[] trajectories = shot.Trajectories;
        double[] first = frame = Across(trajectories[0].Field(trajectories[0].Start.Point));
        double elapsed = 0;
        for (int k = 0, integrated = 0; k < trajectories.Length && n > 1; elapsed += trajectories[k++].Duration)
        {
            Trajectory trajectory = trajectories[k];
            var parts = trajectory.Orbit is null
                ? [(trajectory.Derivative(n), trajectory.Duration, trajectory.End)]
                : trajectory.Forwards(flows[integrated++]);
            foreach ((double[] matrix, double time, double[] point) in parts)
                Add(matrix, k == trajectories.Length - 1 && point == trajectory.End ? first : Across(trajectory.Field(point)), elapsed + time);
            if (trajectory.Segment.Event is null)
                continue;

            // The part of the saltation matrix along F⁺ would only be taken out again.
            double[] saltation = new double[n * n];
            trajectory.Map.Saltation(after: new double[n], saltation);
            Add(saltation, Across(trajectories[k + 1].Field(trajectory.After)), elapsed + trajectory.Duration);
        }
    }

    /// <summary>The time from the first node at which each factor ends.</summary>
    public IReadOnlyList<double> Times => times;

    /// <summary>All but the trivial one, by falling modulus. Those far inside the unit circle may be wrong by a large factor.</summary>
    public FloquetMultiplier[] Multipliers => field ??= n == 1 ? [] : Spectrum.Of(factors, n - 1);

    /// <summary>Every multiplier to its own accuracy, by falling modulus, with the trivial one as exactly 1.</summary>
    public FloquetMultiplier[] AllMultipliers => field ??=
    [
        .. (n == 1 ? [] : Spectrum.Of(Flows(shot), n - 1, flows => new Transverse(shot, flows).factors))
            .Prepend(new FloquetMultiplier(1, 0, IsTrivial: true, IsResolved: true))
            .OrderByDescending(multiplier => multiplier.LogModulus),
    ];

    /// <summary>How many multipliers lie outside the unit circle.</summary>
    public int Unstable => Multipliers.Count(multiplier => multiplier.LogModulus > 0);

    /// <summary>Whether all lie inside it by more than their error.</summary>
    public bool IsStable =>
        Multipliers.All(multiplier => Stability.Decays(multiplier.LogModulus, ExponentError * shot.Family.Tolerance));

    /// <summary>Passes through 0 as a real multiplier passes through 1.</summary>
    public double FoldTest => Test(Values.Select(value => (value, 1.0)));

    /// <summary>Passes through 0 as a real multiplier passes through −1.</summary>
    public double DoublingTest => Test(Values.Select(value => (value, -1.0)));

    /// <summary>Passes through 0 as the product of two multipliers passes through 1: at a torus, but also at a neutral saddle.</summary>
    public double TorusTest => Test(Values.SelectMany((value, i) => Values.Take(i).Select(other => (value * other, 1.0))));

    public bool IsOnTorus => Multipliers.Any(multiplier => Math.Abs(multiplier.Value.Imaginary) > 1e-6 && Math.Abs(multiplier.LogModulus) < 1e-5);

    private IEnumerable<Complex> Values => Multipliers.Select(multiplier => multiplier.Value);

    public ReadOnlySpan<double> Factor(int k) => CollectionsMarshal.AsSpan(factors).Slice(k * (n - 1) * (n - 1), (n - 1) * (n - 1));

    /// <summary>The sign of Π(value − target), with the size of its least factor, bounded.</summary>
    private static double Test(IEnumerable<(Complex Value, double Target)> terms)
    {
        (Complex direction, double least) = (1, 1);
        foreach ((Complex value, double target) in terms)
        {
            double distance = (value - target).Magnitude;
            (direction, least) = (direction * (distance > 0 ? (value - target) / distance : 1), Math.Min(least, distance / (value.Magnitude + 1)));
        }

        return Math.CopySign(least, direction.Real);
    }

    private static FlowFactors[] Flows(ShootingCycle shot) =>
    [
        .. shot.Trajectories.Where(trajectory => trajectory.Orbit is not null && shot.Family.Dimension > 1)
            .Select(trajectory => trajectory.Linearised.Factors),
    ];

    /// <summary>On a cycle that needs several nodes, a later expansion may undo the damping, so its amount matters.</summary>
    private static FlowFactors WithDamping(FlowFactors flow) =>
        flow.Divided([.. flow.Parts.Select(part => (int)Math.Clamp(-part.Trace / 3, 1, MostPieces))]);

    /// <summary>n − 1 orthonormal rows at right angles to the flow, in the states' scales: a Householder reflection less one row.</summary>
    private double[] Across(double[] rates)
    {
        double[] v = Vectors.Over(rates, scales), rows = new double[(n - 1) * n];
        int pivot = Enumerable.Range(0, n).MaxBy(i => Math.Abs(v[i]));
        v[pivot] += Math.CopySign(Vectors.Length(v), v[pivot]);
        double square = Dense.Dot(v, v);
        for (int row = 0; row < n - 1; row++)
        {
            for (int i = row < pivot ? row : row + 1, j = 0; j < n; j++)
                rows[row * n + j] = (i == j ? 1 : 0) - 2 * v[i] * v[j] / square;
        }

        return rows;
    }

    private void Add(double[] matrix, double[] next, double time)
    {
        for (int at = 0; at < matrix.Length; at++)
            matrix[at] *= scales[at % n] / scales[at / n];
        double[] rows = new double[next.Length];
        Dense.Multiply(next, matrix, n, rows);
        for (int i = 0; i < n - 1; i++)
        {
            for (int j = 0; j < n - 1; j++)
                factors.Add(Dense.Dot(rows.AsSpan(i * n, n), frame.AsSpan(j * n, n)));
        }

        times.Add(time);
        frame = next;
    }
}
