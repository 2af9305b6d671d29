using ModelDsl.Kernels;

namespace ModelDsl.Analysis;

/// <summary>The pulses' part of H: Z·kick / T at the receiver's phase, for each of the sender's events.</summary>
internal static class PulseAverage
{
    /// <summary>An exact sum keeps every break of every term. Past this many, a correlation is quicker.</summary>
    private const int MostPieces = 6000;

    /// <summary>The part of the terms' error that the correlation may add.</summary>
    private const double ErrorShare = 1e-3;

    public static PeriodicCurve Of(PhaseResponse response, BoundCoupling coupling, Work work) => Sum(
    [
        .. coupling.Layout.Pulses.Select(pulse =>
            OfTrain(Advance(response, coupling, pulse), [.. SendingPhases(response.Cycle, pulse)], work)),
    ]);

    public static IEnumerable<double> SendingPhases(LimitCycle cycle, PulseLayout pulse) => pulse.Threshold == BoundCoupling.AtPhaseZero
        ? [0]
        : cycle.Events.Where(crossing => crossing.Guard == pulse.Threshold).Select(crossing => crossing.Phase);

    /// <summary>Z·kick / T as a curve of the receiver's phase.</summary>
    public static PeriodicCurve Advance(PhaseResponse response, BoundCoupling coupling, PulseLayout pulse)
    {
        int n = response.Cycle.Layout.StateCount;
        var at = new CyclePoint(response);
        double[] kick = new double[n + pulse.Guards], breaks = response.Track.Breaks;
        double size = 0;

        double Evaluate(double phase)
        {
            at.MoveWithResponse(phase);
            coupling.Kick(pulse, at.X, at.Constants, kick);
            double advance = Dense.Dot(kick.AsSpan(0, n), at.Z) / response.Cycle.Period;
            return double.IsFinite(advance) ? advance : throw Interaction.NoNumber(response.Cycle, coupling, phase);
        }

        List<double> corners = [.. response.Track.CornerPhases];
        for (int piece = 0; piece + 1 < breaks.Length; piece++)
        {
            Evaluate((breaks[piece] + breaks[piece + 1]) / 2);
            for (int i = 0; i < n; i++)
                size = Math.Max(size, Math.Abs(kick[i]) * response.Sizes[i] / response.Cycle.Period);
            if (pulse.Guards > 0)
                Comparisons.FindChanges(phase => Evaluate(phase), kick.AsMemory(n), breaks[piece], breaks[piece + 1], corners);
        }

        PeriodicCurve curve = CurveFit.Of(Evaluate, corners, breaks, response.Cycle.Tolerance * size);
        return curve.WithError(curve.Error + response.Error * size);
    }

    /// <summary>Σ advance(θ − φ) over the sending phases θ, since the sender leads the receiver by φ.</summary>
    private static PeriodicCurve OfTrain(PeriodicCurve advance, double[] sent, Work work)
    {
        if (sent.Length < 2 || (long)sent.Length * advance.PieceCount <= MostPieces)
        {
            PeriodicCurve reflected = advance.Reflect();
            return Sum([.. sent.Select(phase => reflected.Shift(-phase))]);
        }

        double error = sent.Length * advance.Error, allowed = ErrorShare * error;
        var train = new CrossCorrelation([(PeriodicCurve.Constant(0), advance)], allowed, [.. sent.Select(PeriodicCurve.Wrap)]);
        IEnumerable<double> corners = Correlation.Lags(sent, advance.Corners);
        PeriodicCurve sum = CurveFit.Checked(train.At, corners, train.Knots(), allowed, work).Reflect();
        return sum.WithError(sum.Error + error);
    }

    /// <summary>Adds in pairs, so that no break is copied more than log₂ of the count times.</summary>
    private static PeriodicCurve Sum(ReadOnlySpan<PeriodicCurve> curves) => curves.Length switch
    {
        0 => PeriodicCurve.Constant(0),
        1 => curves[0],
        _ => Sum(curves[..(curves.Length / 2)]) + Sum(curves[(curves.Length / 2)..]),
    };
}
