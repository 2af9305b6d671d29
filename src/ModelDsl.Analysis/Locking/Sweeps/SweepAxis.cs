using System.Globalization;

namespace ModelDsl.Analysis;

/// <summary>Evenly spaced values of one parameter or initial state, both ends included.</summary>
/// <param name="Name">What is varied.</param>
/// <param name="From">The first value.</param>
/// <param name="To">The last value, which may be the smaller.</param>
/// <param name="Count">How many values there are. If there is one, it is <paramref name="From"/>.</param>
public readonly record struct SweepAxis(string Name, double From, double To, int Count)
{
    /// <summary>The value of an index from 0. It is worked out in decimal, so a step of 0.1 passes through exactly 0 and 0.3.</summary>
    public double this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegative(index);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Count);
            int last = Count - 1;
            if (index == 0 || index == last)
                return index == 0 ? From : To;
            if (Math.Max(Math.Abs(From), Math.Abs(To)) is not (> 1e-9 and < 1e15))
                return double.Lerp(From, To, (double)index / last);
            decimal value = (AsWritten(From) * (last - index) + AsWritten(To) * index) / last;
            return double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        }
    }

    // A cast would keep only 15 digits.
    private static decimal AsWritten(double value) =>
        decimal.Parse(value.ToString("R", CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture);
}
