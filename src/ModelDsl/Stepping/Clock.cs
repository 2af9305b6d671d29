using System.Runtime.CompilerServices;
using ModelDsl.Lanes;

namespace ModelDsl.Stepping;

/// <summary>Time in two doubles, so that steps far below the resolution of t still count.</summary>
internal struct Clock(double start)
{
    public readonly double Start = start;
    public double Time = start;
    public double Remainder;

    public readonly double Elapsed => Time - Start + Remainder;

    public readonly double Until(double time) => time - Time - Remainder;

    public readonly double Since(in Clock earlier) => Time - earlier.Time + (Remainder - earlier.Remainder);

    [MethodImpl(Hot.Inline)]
    public void Advance(double duration)
    {
        Scalar time = new(Time), remainder = new(Remainder);
        Advance(ref time, ref remainder, new Scalar(duration));
        (Time, Remainder) = (time.Value, remainder.Value);
    }

    /// <summary>Knuth's error-free sum.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Advance<V>(ref V time, ref V remainder, V duration)
        where V : unmanaged, INumbers<V>
    {
        V addend = duration + remainder, sum = time + addend, taken = sum - time;
        remainder = time - (sum - taken) + (addend - taken);
        time = sum;
    }
}
