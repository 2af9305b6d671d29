using System.Diagnostics.CodeAnalysis;
using MathNet.Numerics.Statistics;

namespace ModelDsl.Analysis;

/// <summary>The range in which an eigenvalue lies, given the noise in the measurements.</summary>
/// <param name="Low">Its lower end.</param>
/// <param name="High">Its upper end.</param>
public readonly record struct EigenvalueInterval(double Low, double High)
{
    /// <summary>Whether the whole range has one sign, so that the state's stability is known.</summary>
    public bool IsSettled => Low > 0 || High < 0;
}

/// <summary>Bootstrap intervals on the eigenvalues of a <see cref="GapJunction"/> of measured curves.</summary>
/// <remarks>
/// An eigenvalue is a weighted sum of either curve's measurements. A resample gives each measurement the residual of one near it in phase, with
/// a random sign, so the noise may vary over the cycle; it must be independent from point to point.
/// </remarks>
/// <param name="Synchrony">The interval on the eigenvalue of synchrony.</param>
/// <param name="Antiphase">The interval on the eigenvalue of antiphase.</param>
public sealed record EigenvalueBootstrap(EigenvalueInterval Synchrony, EigenvalueInterval Antiphase)
{
    /// <summary>In fewer points, noise cannot be told from shape. A voltage of fewer is taken to be exact.</summary>
    public const int FewestPoints = 20;

    /// <summary>The bounds on the number of resamples.</summary>
    public const int FewestResamples = 20, MostResamples = 100_000;

    private const int MostBlocks = 512, FewestNeighbours = 60;

    /// <summary>Resamples both curves. The same seed gives the same intervals.</summary>
    /// <param name="response">The measured response, smoothed or not.</param>
    /// <param name="voltage">The measured voltage.</param>
    /// <param name="period">The period.</param>
    /// <param name="confidence">The share of experiments whose interval should hold the true value.</param>
    /// <param name="resamples">How many resamples to draw.</param>
    /// <param name="seed">The seed of the random numbers.</param>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The longer overload has no optional parameter.")]
    public static EigenvalueBootstrap Of(
        MeasuredCurve response, MeasuredCurve voltage,
        double period = 1, double confidence = 0.95, int resamples = 1000, int seed = 0) =>
        Of(response, voltage, period, confidence, resamples, seed, null, CancellationToken.None);

    /// <inheritdoc cref="Of(MeasuredCurve, MeasuredCurve, double, double, int, int)"/>
    /// <remarks>The progress is the share of the draws that are made.</remarks>
    public static EigenvalueBootstrap Of(
        MeasuredCurve response, MeasuredCurve voltage, double period, double confidence, int resamples, int seed,
        IProgress<double>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(response);
        ArgumentNullException.ThrowIfNull(voltage);
        if (response.Points.Count < FewestPoints)
            throw new ArgumentException($"A bootstrap needs at least {FewestPoints} measurements of the response, and there are {response.Points.Count}.", nameof(response));
        if (confidence is not (> 0 and < 1))
            throw new ArgumentException("The confidence must lie between 0 and 1, such as 0.95.", nameof(confidence));
        if (resamples is < FewestResamples or > MostResamples)
            throw new ArgumentException($"A bootstrap takes from {FewestResamples} to {MostResamples} resamples.", nameof(resamples));

        // Resampling cannot see what smoothing took away, so the interval is built on curves that are smoothed less.
        (MeasuredCurve z, MeasuredCurve v) = (response.Undersmoothed(), voltage.Undersmoothed());
        var centre = GapJunction.Of(z.Curve, v.Curve, period);
        GapJunction estimate = z == response && v == voltage ? centre : GapJunction.Of(response.Curve, voltage.Curve, period);
        var random = new Random(seed);
        EigenvalueInterval Interval(SymmetricState state, double phase, Work work)
        {
            double[] errors = new double[resamples];
            AddNoise(errors, z.Weights(v.Curve, phase), z.Residuals(), random, work.Part(0, 0.5));
            if (v.Points.Count >= FewestPoints)
                AddNoise(errors, v.Weights(z.Curve, phase), v.Residuals(), random, work.Part(0.5, 1));
            double reach = 2 / period * errors.Select(Math.Abs).Quantile(confidence), middle = centre.Eigenvalue(state), value = estimate.Eigenvalue(state);
            return new EigenvalueInterval(Math.Min(middle - reach, value), Math.Max(middle + reach, value));
        }

        EigenvalueBootstrap Both(Work work) => new(
            Interval(SymmetricState.Synchrony, 0, work.Part(0, 0.5)),
            Interval(SymmetricState.Antiphase, 0.5, work.Part(0.5, 1)));
        return Work.Run(progress, Both, cancellation);
    }

    /// <summary>In a long table a block of neighbours takes one draw, weighted to have the variance of their sum.</summary>
    private static void AddNoise(double[] errors, double[] weights, double[] residuals, Random random, Work work)
    {
        int size = (weights.Length + MostBlocks - 1) / MostBlocks, neighbours = Math.Min(residuals.Length, Math.Max(FewestNeighbours, residuals.Length / 10));
        for (int start = 0; start < weights.Length; start += size)
        {
            work.Reach((double)start / weights.Length);
            ReadOnlySpan<double> block = weights.AsSpan(start, Math.Min(size, weights.Length - start));
            double weight = Math.Sqrt(Dense.Dot(block, block));
            int first = start + (size - neighbours) / 2 + residuals.Length;
            for (int resample = 0; resample < errors.Length; resample++)
            {
                int draw = random.Next(2 * neighbours);
                errors[resample] += (draw % 2 == 0 ? weight : -weight) * residuals[(first + draw / 2) % residuals.Length];
            }
        }
    }
}
