namespace ModelDsl.Analysis;

/// <summary>The least-squares fit of an interaction function to Odd · sin 2πφ + Even · (1 − cos 2πφ).</summary>
/// <param name="Odd">The amplitude of the odd part, which locks a pair.</param>
/// <param name="Even">The amplitude of the even part, which shifts its frequency.</param>
public readonly record struct SineFit(double Odd, double Even)
{
    /// <summary>The angle β = atan(Even / Odd), in radians from −π/2 to π/2; 0 if both amplitudes are.</summary>
    public double Beta => Even == 0 ? 0 : Math.Atan(Even / Odd);

    /// <summary>Fits a curve over one period.</summary>
    public static SineFit Of(PeriodicCurve h)
    {
        ArgumentNullException.ThrowIfNull(h);
        IReadOnlyList<Harmonic> series = h.Harmonics(1);
        double Believed(double amplitude) => Math.Abs(amplitude) <= h.Error ? 0 : amplitude;
        return new(Believed(series[1].Sine), Believed((2 * series[0].Cosine - series[1].Cosine) / 3));
    }

    /// <summary>The fitted function.</summary>
    public PeriodicCurve ToCurve()
    {
        (double odd, double even) = this;
        return PeriodicCurve.FromFunction(phase => odd * double.SinPi(2 * phase) + even * (1 - double.CosPi(2 * phase)), tolerance: 1e-14);
    }
}
