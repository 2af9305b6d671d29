namespace ModelDsl.Analysis;

/// <summary>The second-order pair with Ψ1 and Ψ2 eliminated: it locks where P(φ, x) = A(φ) + x B(φ) + x² C(φ) is 0, with x = ρ/κ.</summary>
/// <remarks>
/// The equations of Ψ are linear, and P is the drift of φ times their determinant. Every branch is thus an explicit function
/// of the phase, so a scan of the phase finds every fold, on closed and disconnected branches too.
/// </remarks>
internal sealed class LockingCondition
{
    private const int ScansPerPiece = 12;

    /// <summary>At synchrony and antiphase A, B and C all vanish, so their roots are taken no nearer than this.</summary>
    private const double Clearance = 1e-5;

    private readonly PeriodicCurve[] h;
    private readonly PeriodicCurve a, b, c;
    private readonly double exponent;
    private readonly bool flips;

    public LockingCondition(PeriodicCurve[] h, double exponent, bool flips)
    {
        (this.h, this.exponent, this.flips) = (h, exponent, flips);
        a = PhaseLocking.Drift(h[0]);
        if (flips)
        {
            b = c = PeriodicCurve.Constant(0);
            return;
        }

        double[] corners = [.. h.SelectMany(curve => curve.Corners).SelectMany(phase => new[] { phase, -phase })];
        double[] seeds = [.. h.SelectMany(curve => curve.Breaks.ToArray()).SelectMany(phase => new[] { phase, -phase })];
        (double sizeOfB, double sizeOfC) = Bounds(i => h[i].Size);
        (double moreB, double moreC) = Bounds(i => h[i].Size + h[i].Error);
        b = CurveFit.Of(phase => Coefficients(phase).B, corners, seeds, (moreB - sizeOfB) / 100).WithError(moreB - sizeOfB);
        c = CurveFit.Of(phase => Coefficients(phase).C, corners, seeds, (moreC - sizeOfC) / 100).WithError(moreC - sizeOfC);
    }

    /// <summary>Every fold with a phase between 0 and 1/2, at any strength.</summary>
    public IReadOnlyList<(double Strength, double Phase)> Folds => field ??= [.. FindFolds(1), .. FindFolds(-1)];

    /// <summary>The strengths at which a branch meets synchrony or antiphase.</summary>
    public IEnumerable<double> Pitchforks => new[] { Clearance, 0.5 - Clearance }
        .Where(phase => Discriminant(phase) > 0)
        .SelectMany(phase => new[] { exponent * Branch(phase, 1), exponent * Branch(phase, -1) });

    /// <summary>P as a curve of the phase.</summary>
    public PeriodicCurve At(double strength)
    {
        double x = strength / exponent;
        return Math.Abs(x) <= 1 || flips ? a + x * (b + x * c) : c + 1 / x * (b + 1 / x * a);
    }

    /// <summary>H1 to H6 at φ and at −φ; at a jump, the mean of both limits.</summary>
    public (Averages Ahead, Averages Behind) Values(double phase) => BothWays(phase, (curve, at) => (curve[at], curve.LeftLimit(at)));

    public (Averages Ahead, Averages Behind) Slopes(double phase) => BothWays(phase, (curve, at) => (curve.Slope(at), curve.LeftSlope(at)));

    /// <summary>Bounds on B and C from bounds on H1 to H6.</summary>
    private static (double B, double C) Bounds(Func<int, double> size)
    {
        double feedback = size(4) + size(5), lever = size(1) + size(2);
        return (4 * size(0) * size(4) + 2 * size(3) * lever, 2 * size(0) * feedback * feedback + 2 * lever * size(3) * feedback);
    }

    private (Averages Ahead, Averages Behind) BothWays(double phase, Func<PeriodicCurve, double, (double Right, double Left)> limits)
    {
        phase = PeriodicCurve.Wrap(phase);
        Averages ahead = default, behind = default;
        for (int i = 0; i < Averages.Count; i++)
        {
            double sign = flips && i == 5 ? -1 : 1;
            (double right, double left) = limits(h[i], phase);
            (double mirrorRight, double mirrorLeft) = limits(h[i], 1 - phase);
            ahead[i] = (right + (phase == 0 ? sign : 1) * left) / 2;
            behind[i] = phase == 0 ? ahead[i] : sign * (mirrorRight + mirrorLeft) / 2;
        }

        return (ahead, behind);
    }

    /// <summary>By Cramer's rule, with Ψ1 = −x (H4 + x (H4 H5⁻ − H6 H4⁻)) / det, where ⁻ marks the argument −φ.</summary>
    private (double B, double C) Coefficients(double phase)
    {
        (Averages p, Averages m) = Values(phase);
        double drift = m[0] - p[0], byFirst = m[2] - p[1], bySecond = m[1] - p[2];
        return (
            drift * (p[4] + m[4]) - byFirst * p[3] - bySecond * m[3],
            drift * (p[4] * m[4] - p[5] * m[5]) - byFirst * (p[3] * m[4] - p[5] * m[3]) - bySecond * (m[3] * p[4] - m[5] * p[3]));
    }

    private double Discriminant(double phase) => b[phase] * b[phase] - 4 * a[phase] * c[phase];

    /// <summary>The root x at which ∂P/∂x has a given sign, in the form that does not cancel.</summary>
    private double Branch(double phase, int sheet)
    {
        double root = sheet * Math.Sqrt(Math.Max(0, Discriminant(phase)));
        return b[phase] * sheet > 0 ? -2 * a[phase] / (b[phase] + root) : (root - b[phase]) / (2 * c[phase]);
    }

    /// <summary>∂P/∂φ along a branch, kept bounded where x passes through infinity, and what the errors could make of it.</summary>
    private (double Value, double Error) Turning(double phase, int sheet)
    {
        double x = Branch(phase, sheet), unit = b.Size > 0 ? a.Size / b.Size : 1, weight = 1 / (x * x + unit * unit);
        return (weight * (a.Slope(phase) + x * (b.Slope(phase) + x * c.Slope(phase))), weight * 100 * (a.Error + Math.Abs(x) * b.Error + x * x * c.Error));
    }

    private IEnumerable<(double Strength, double Phase)> FindFolds(int sheet)
    {
        (double Phase, double Value)? last = null;
        foreach ((double phase, bool isReal) in Scan())
        {
            (double value, double error) = isReal ? Turning(phase, sheet) : (double.NaN, 0);
            if (Math.Abs(value) <= error)
                continue;
            if (last is { } before && before.Value * value < 0)
            {
                // Where a curve jumps, the branch breaks off and does not turn.
                double turn = Root.Between(at => Turning(at, sheet).Value, before.Phase, phase), x = Branch(turn, sheet);
                if (Math.Abs(Branch(turn - 1e-12, sheet) - Branch(turn + 1e-12, sheet)) < 1e-6 * Math.Abs(x))
                    yield return (x * exponent, turn);
            }

            last = (phase, value);
        }
    }

    /// <summary>Rising phases that resolve A, B and C, with those at which the two roots meet.</summary>
    private IEnumerable<(double Phase, bool IsReal)> Scan()
    {
        IEnumerable<double> all = [.. a.Breaks, .. b.Breaks, .. c.Breaks, 0.5];
        double[] breaks = [.. all.Select(phase => Math.Clamp(phase, Clearance, 0.5 - Clearance)).Distinct().Order()];
        double last = breaks[0];
        foreach (double phase in breaks.Zip(breaks.Skip(1)).SelectMany(piece => Vectors.Make(ScansPerPiece, k => double.Lerp(piece.First, piece.Second, (double)k / ScansPerPiece))).Append(breaks[^1]))
        {
            if (Discriminant(last) > 0 != Discriminant(phase) > 0)
                yield return (Root.Between(Discriminant, last, phase), true);
            yield return (phase, Discriminant(phase) > 0);
            last = phase;
        }
    }
}
