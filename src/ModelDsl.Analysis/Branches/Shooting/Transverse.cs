using System.Numerics;
using System.Runtime.InteropServices;

namespace ModelDsl.Analysis;

/// <summary>The monodromy matrix's factors with the direction of the flow taken out of each, and so the nontrivial multipliers.</summary>
/// <remarks>At a fold the trivial multiplier and another meet at 1, and the whole matrix would give them to only half the digits.</remarks>
internal sealed class Transverse
{
    /// <summary>Stiff steps damp a mode that has died out by the wrong amount, so smaller multipliers are unresolved.</summary>
    private const double LeastResolved = 1e-12;

    private readonly List<double> factors = [], times = [];
    private readonly double[] scales;
    private readonly int n;
    private double[] frame;

    public Transverse(Shot shot)
    {
        (scales, n) = (shot.Itinerary.StateScales, shot.Course.Dimension);
        Flight[] flights = shot.Flights;
        double[] first = frame = Across(flights[0].Field(flights[0].Start.Point));
        double elapsed = 0;
        for (int k = 0; k < flights.Length && n > 1; elapsed += flights[k++].Duration)
        {
            Flight flight = flights[k];
            foreach ((double[] matrix, double time, double[] point) in flight.Factors(shot.Course.Tolerance, resolvesDamping: shot.Itinerary.Nodes > 2))
                Add(matrix, k == flights.Length - 1 && point == flight.End ? first : Across(flight.Field(point)), elapsed + time);
            if (flight.Leg.Event is not null)
                Add(AcrossEvent(flight), Across(flights[k + 1].Field(flight.After)), elapsed + flight.Duration);
        }
    }

    /// <summary>The time from the first node at which each factor ends.</summary>
    public IReadOnlyList<double> Times => times;

    /// <summary>All but the trivial one, by falling modulus.</summary>
    public FloquetMultiplier[] Multipliers => field ??= n == 1 ? [] : [.. PeriodicQr.Eigenvalues(CollectionsMarshal.AsSpan(factors), n - 1).Select(Describe)];

    /// <summary>The trivial one among them, as exactly 1.</summary>
    public FloquetMultiplier[] AllMultipliers => [.. Multipliers.Prepend(new FloquetMultiplier(1, 0, true, true)).OrderByDescending(multiplier => multiplier.LogModulus)];

    /// <summary>How many multipliers lie outside the unit circle.</summary>
    public int Unstable => Multipliers.Count(multiplier => multiplier.LogModulus > 0);

    /// <summary>Whether all lie inside it by more than their error.</summary>
    public bool IsStable => Multipliers.All(multiplier => multiplier.LogModulus < -1e-10);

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

    private static FloquetMultiplier Describe((double Log, Complex Direction) eigenvalue) => eigenvalue.Log > Math.Log(LeastResolved)
        ? new FloquetMultiplier(Math.Exp(Math.Min(eigenvalue.Log, 300)) * eigenvalue.Direction, eigenvalue.Log, false, true)
        : new FloquetMultiplier(0, double.NegativeInfinity, false, double.IsNegativeInfinity(eigenvalue.Log));

    /// <summary>DR (I − F⁻ ∇gᵀ / ∇g·F⁻): the saltation matrix, but for a part along F⁺.</summary>
    private double[] AcrossEvent(Flight flight)
    {
        double[] rates = flight.Field(flight.End), onto = Dense.Identity(n), matrix = new double[n * n];
        for (int at = 0; at < onto.Length; at++)
            onto[at] -= rates[at / n] * flight.Guard.Gradient[at % n] / flight.Guard.Speed;
        Dense.Multiply(flight.ResetJacobian, onto, n, matrix);
        return matrix;
    }

    /// <summary>n − 1 orthonormal rows at right angles to the flow, in the states' scales: a Householder reflection less one row.</summary>
    private double[] Across(double[] rates)
    {
        double[] v = [.. rates.Select((rate, i) => rate / scales[i])], rows = new double[(n - 1) * n];
        int pivot = Enumerable.Range(0, n).MaxBy(i => Math.Abs(v[i]));
        v[pivot] += Math.CopySign(Corrector.Length(v), v[pivot]);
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
