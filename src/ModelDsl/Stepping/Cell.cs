using System.Runtime.CompilerServices;
using ModelDsl.Kernels;

namespace ModelDsl.Stepping;

/// <summary>One copy of a model in motion: all that must be kept from one step to the next.</summary>
internal sealed class Cell(ModelKernel kernel)
{
    /// <summary>The states, the time if there is one, and the guards.</summary>
    public readonly double[] Point = new double[kernel.Layout.PointLength];

    public readonly double[] Constants = new double[Math.Max(1, kernel.Layout.Constants)];

    /// <summary>The side, −1 or 1, that each guard is on; 0 on the surface, where the flow has yet to decide.</summary>
    public readonly double[] Sides = new double[kernel.Layout.Guards.Length];

    /// <summary>The <see cref="Peaks"/>, <see cref="Floors"/> and <see cref="Caps"/> of the controlled rows.</summary>
    public readonly double[] Sizes = new double[3 * kernel.Layout.Series.Controlled];

    public Clock Clock;
    public StepMemory Memory;

    /// <summary>Which regime of a protocol an analysis is to take.</summary>
    public RegimeChoice Choice { get; set; }

    public ModelKernel Kernel { get; } = kernel;

    public ModelLayout Layout => Kernel.Layout;

    public Span<double> States => Point.AsSpan(0, Layout.StateCount);

    public Span<double> Parameters => Constants.AsSpan(0, Layout.ParameterCount);

    public Span<double> Modes => Constants.AsSpan(Layout.ParameterCount, Layout.Modes.Length);

    /// <summary>Each controlled row's largest size so far.</summary>
    public Span<double> Peaks => Sizes.AsSpan(0, Layout.Series.Controlled);

    /// <summary>The least size against which each row's error is measured; see <see cref="ErrorScale"/>.</summary>
    public Span<double> Floors => Sizes.AsSpan(Layout.Series.Controlled, Layout.Series.Controlled);

    /// <summary>The size below which each floor no longer follows its row down.</summary>
    public Span<double> Caps => Sizes.AsSpan(2 * Layout.Series.Controlled);

    /// <summary>The size against which a state's error is measured.</summary>
    public double SizeOf(int state) => Math.Max(Math.Abs(Point[state]), Floors[state]);

    public static Cell Of(IModel model)
    {
        var cell = new Cell(model.Kernel) { Choice = (model as IHeldModel)?.Choice ?? default };
        cell.Read(model);
        return cell;
    }

    /// <summary>Takes the parameters and the start from an instance.</summary>
    public void Read(IModel model)
    {
        model.ReadParameters(Parameters);
        model.ReadStart(Point, Modes);
        Restart(Layout.HasTime ? Point[Layout.StateCount] : 0);
    }

    /// <summary>Forgets the past, and sets the time.</summary>
    public void Restart(double time)
    {
        ErrorScale.Reset(this);
        Rewind(time);
    }

    /// <summary>Sets the time anew, and keeps only the sizes that the states have had.</summary>
    public void Rewind(double time)
    {
        Clock = new Clock(time);
        Memory = new StepMemory();
        SetTime(time);
    }

    public void SetTime(double time)
    {
        (Clock.Time, Clock.Remainder) = (time, 0);
        if (Layout.HasTime)
            Point[Layout.StateCount] = time;
    }

    /// <summary>Counts a step that has been taken.</summary>
    /// <exception cref="DynamicsException">Many steps have hardly advanced the time.</exception>
    [MethodImpl(Hot.Inline)]
    public void CountStep()
    {
        Memory.Steps++;
        if (++Memory.StepsSinceCheckpoint == Integrator.StallWindow)
            CheckProgress();
    }

    /// <summary>Puts a threshold that went back through zero, without firing, on the side of its present value.</summary>
    [MethodImpl(Hot.Inline)]
    public void FollowSide(int guard, double value)
    {
        if (Sides[guard] * value < 0)
            Sides[guard] = -Sides[guard];
    }

    public void CopyTo(Cell other)
    {
        Point.AsSpan().CopyTo(other.Point);
        Constants.AsSpan().CopyTo(other.Constants);
        Sides.AsSpan().CopyTo(other.Sides);
        Sizes.AsSpan().CopyTo(other.Sizes);
        (other.Clock, other.Memory, other.Choice) = (Clock, Memory, Choice);
    }

    /// <summary>Takes the sizes of some states from a cell that may be of another model.</summary>
    public void TakeSizes(int first, Cell source, int sourceFirst, int count)
    {
        source.Peaks.Slice(sourceFirst, count).CopyTo(Peaks[first..]);
        source.Floors.Slice(sourceFirst, count).CopyTo(Floors[first..]);
        source.Caps.Slice(sourceFirst, count).CopyTo(Caps[first..]);
    }

    /// <summary>A copy, under another kernel of the same model if one is given.</summary>
    public Cell Copy(ModelKernel? other = null)
    {
        var copy = new Cell(other ?? Kernel);
        CopyTo(copy);
        return copy;
    }

    /// <summary>Refuses a parameter, state or time that is not a finite number.</summary>
    public void Validate()
    {
        Layout.CheckParameters(Constants);
        Layout.CheckFinite("State", Layout.States, Point);
        if (!double.IsFinite(Clock.Time))
            throw new ArgumentException($"The time of {Layout.Name} must be a finite number.");
    }

    private void CheckProgress()
    {
        const double leastGain = 1e-9;
        if (Clock.Elapsed - Memory.Checkpoint <= leastGain * Clock.Elapsed)
            throw Failure.Stuck(this);
        (Memory.Checkpoint, Memory.StepsSinceCheckpoint) = (Clock.Elapsed, 0);
    }
}
