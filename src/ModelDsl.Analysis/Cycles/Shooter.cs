using System.Runtime.CompilerServices;
using ModelDsl.Events;
using ModelDsl.Kernels;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>Records the motion from a start for a given time. One shooter serves any parameters of its kernel, on one thread.</summary>
internal sealed class Shooter
{
    /// <summary>The most steps that an orbit may hold.</summary>
    public const int MostSteps = 500_000;

    private const double Contrast = 300, Finest = 1e-15;

    private readonly Cell cell, scratch;
    private readonly Integrator integrator;
    private readonly EventMap map;
    private readonly List<int> jumps = [];
    private readonly int n;
    private double[] constants = [];
    private int capacity = 8;
    private long steps;
    private Shooter? offspring;

    public Shooter(ModelKernel kernel, double tolerance, CancellationToken cancellation = default)
    {
        Cancellation = cancellation;
        Control = new StepControl(kernel.Layout, tolerance, IntegrationMethod.Automatic);
        (cell, scratch, n) = (new Cell(kernel), new Cell(kernel), kernel.Layout.StateCount);
        integrator = new Integrator(cell, Control);
        integrator.Transition.BeforeReset = (_, reset) => jumps.Add(reset);
        map = new EventMap(kernel);
    }

    public StepControl Control { get; }

    /// <summary>Looked at after every step.</summary>
    public CancellationToken Cancellation { get; }

    public double Tolerance => Control.Tolerance;

    /// <summary>The cell where the last shot ended.</summary>
    public Cell End => cell;

    /// <summary>The steps of all shots so far.</summary>
    public long Steps => steps + (offspring?.Steps ?? 0);

    /// <summary>A shooter like this one for a kernel. Its steps count among this one's.</summary>
    public Shooter For(ModelKernel kernel)
    {
        if (kernel == cell.Kernel)
            return this;
        steps = Steps;
        return offspring = new Shooter(kernel, Tolerance, Cancellation);
    }

    /// <summary>A shooter with far shorter steps, whose shots show the errors of those at a tolerance.</summary>
    public static Shooter Finer(ModelKernel kernel, double tolerance, CancellationToken cancellation) =>
        new(kernel, Math.Max(tolerance / Contrast, Finest), cancellation);

    /// <summary>As <see cref="Finer"/>; or one with far longer steps, where rounding would make a finer one err alike.</summary>
    public static Shooter Contrasting(ModelKernel kernel, double tolerance, CancellationToken cancellation) =>
        tolerance / Contrast >= Finest ? Finer(kernel, tolerance, cancellation) : new(kernel, tolerance * Contrast, cancellation);

    /// <summary>As <see cref="Shoot"/>, but null for a trial point that the model cannot move from.</summary>
    public Orbit? TryShoot(Cell start, double duration, int mostSteps = MostSteps)
    {
        try
        {
            return Shoot(start, duration, mostSteps);
        }
        catch (DynamicsException)
        {
            return null;
        }
    }

    /// <summary>Shoots from a cell's states, modes and parameters. The cell is left as it was.</summary>
    /// <exception cref="DynamicsException">The motion cannot go on, or takes more than <paramref name="mostSteps"/>.</exception>
    [MethodImpl(Hot.Kernel)]
    public Orbit Shoot(Cell start, double duration, int mostSteps = MostSteps)
    {
        start.CopyTo(cell);
        cell.Rewind(0);
        integrator.Attach(cell);
        integrator.Transition.Start(cell);

        var orbit = new Orbit(cell.Copy(), capacity);
        constants = [.. cell.Constants];
        if (!integrator.Run(duration, new Recorder(this, orbit, mostSteps)))
            throw Failure.Of(DynamicsStatus.Failed, cell, $"One period takes more than {mostSteps} steps", "Try a looser tolerance.");
        integrator.StopAt(duration);
        capacity = orbit.Steps.Length + 4;
        return orbit;
    }

    private OrbitEvent TakeEvent()
    {
        GuardLayout[] guards = cell.Layout.Guards;
        int[] crossed = integrator.Crossed.ToArray();
        double[] before = cell.States.ToArray(), matrix = [], gradient = [];
        double speed = 0;
        List<int> done = [];

        // Guards that cross at one instant share a matrix only if they share a surface; others follow one by one.
        cell.CopyTo(scratch);
        foreach (int[] surface in crossed.Length == 1 ? [crossed] : Surfaces(crossed))
        {
            // In a network, an earlier cell's pulse may have fired this one.
            done.AddRange(gradient.Length == 0 ? [] : map.Fired);
            if (Array.TrueForAll(surface, done.Contains))
                continue;
            double[] next = new double[n * n];
            map.Cross(scratch, surface, next);
            if (gradient.Length == 0)
                (matrix, gradient, speed) = (next, map.Gradient[..n], map.Speed);
            else
                Dense.Multiply(next, [.. matrix], n, matrix);
        }

        Cell? arrived = crossed.Length > 1 && cell.Layout.SendsPulses ? cell.Copy() : null;
        jumps.Clear();
        int[] fired = integrator.TakeEvent().ToArray();
        bool isIsolated = arrived is not null
            && Enumerable.Range(0, n).Any(i => Math.Abs(scratch.Point[i] - cell.Point[i]) > 1e-12 * (Math.Abs(cell.Point[i]) + cell.Peaks[i]));
        if (isIsolated)
            map.Cross(arrived!, crossed, matrix);

        bool resets = Array.Exists(fired, j => guards[j].Resets);
        if (!double.IsFinite(Dense.Norm(matrix)))
        {
            throw Failure.Of(DynamicsStatus.Failed, cell, $"The motion grazes '{guards[crossed[0]].Name}', or its reset has no derivative,",
                "It has no saltation matrix there: move a parameter a little.");
        }

        bool switches = guards[crossed[^1]].Kind != GuardKind.Threshold;
        return new OrbitEvent(crossed, [.. jumps], fired, before, cell.States.ToArray(), matrix, gradient, speed)
        {
            Resets = resets,
            IsCorner = resets || switches,
            IsIsolated = isIsolated,
        };
    }

    private List<int[]> Surfaces(int[] crossed)
    {
        var surfaces = new List<(double[] Normal, List<int> Guards)>();
        foreach (int guard in crossed)
        {
            double[] normal = new double[cell.Layout.Dimension];
            cell.Kernel.GuardGradient(guard, cell.Point, cell.Constants, normal);
            for (int i = 0; i < normal.Length; i++)
                normal[i] *= cell.Peaks[i] > 0 ? cell.Peaks[i] : 1;
            Dense.Scale(normal, 1 / Vectors.Length(normal));
            int same = surfaces.FindIndex(surface => !(Math.Abs(Dense.Dot(surface.Normal, normal)) < 1 - 1e-12));
            if (same < 0)
                surfaces.Add((normal, [guard]));
            else
                surfaces[same].Guards.Add(guard);
        }

        return surfaces.ConvertAll(surface => surface.Guards.ToArray());
    }

    private readonly struct Recorder(Shooter shooter, Orbit orbit, int mostSteps) : IRunObserver
    {
        public void OnStep(in DenseStep step, double length) => orbit.Add(step, length, shooter.constants);

        [MethodImpl(Hot.Inline)]
        public bool OnArrival()
        {
            shooter.Cancellation.ThrowIfCancellationRequested();
            shooter.steps++;
            if (!shooter.integrator.Crossed.IsEmpty)
            {
                orbit.Add(shooter.TakeEvent());
                shooter.constants = [.. shooter.cell.Constants];
            }

            return orbit.Steps.Length < mostSteps;
        }
    }
}
