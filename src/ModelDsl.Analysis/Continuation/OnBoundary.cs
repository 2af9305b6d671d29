using MathNet.Numerics.LinearAlgebra;

namespace ModelDsl.Analysis;

/// <summary>The equations of a cycle with two free parameters, and one more: a test function is 0.</summary>
/// <remarks>Every point is first brought onto the surface of cycles, so the test is differenced in two directions, not in every unknown.</remarks>
internal sealed class OnBoundary(ShootingCycle shot, Func<ShootingCycle, double> test, ShootingCycle centre, double[] plane) : IEvaluation<OnBoundary>
{
    public ShootingCycle Cycle => shot;

    public Func<ShootingCycle, double> Test => test;

    public double[] Unknowns => shot.Unknowns;

    public double[] Scales => shot.Scales;

    public double Tolerance => 3 * shot.Tolerance;

    /// <summary>On a grazing boundary the cycle always touches a guard, to within the test's error.</summary>
    public Violation? Violation => Violation.Find(shot, leniency: 1e3);

    public double[] Residual => field ??= [.. shot.Residual.Select(_ => 0.0), test(shot)];

    public double[] Jacobian => field ??= [.. shot.Jacobian, .. Gradient()];

    public static OnBoundary Around(ShootingCycle cycle, Func<ShootingCycle, double> test) => new(cycle, test, cycle, TangentPlane(cycle));

    public OnBoundary? At(double[] unknowns) =>
        shot.At(unknowns) is { } guess && Corrector.Solve(guess, plane, 0.1, centre) is { } cycle ? new OnBoundary(cycle, test, centre, plane) : null;

    /// <summary>Two orthonormal directions in which the cycle's equations stay solved, one after the other.</summary>
    private static double[] TangentPlane(ShootingCycle cycle)
    {
        int count = cycle.Unknowns.Length;
        Matrix<double> q = Matrix<double>.Build.Dense(count, count - 2, (j, row) => cycle.Jacobian[row * count + j] * cycle.Scales[j])
            .QR(MathNet.Numerics.LinearAlgebra.Factorization.QRMethod.Full).Q;
        return [.. q.Column(count - 2), .. q.Column(count - 1)];
    }

    private double[] Gradient()
    {
        double h = 10 * Math.Sqrt(shot.Family.Tolerance);
        double[] gradient = new double[Unknowns.Length], own = shot == centre ? plane : TangentPlane(shot);
        foreach (double[] direction in own.Chunk(gradient.Length))
        {
            double slope = Corrector.Move(shot, direction, h) is { } guess && Corrector.Solve(guess, own, 0.1, shot) is { } cycle ? (test(cycle) - Residual[^1]) / h : double.NaN;
            gradient = Vectors.Add(gradient, slope, Vectors.Over(direction, Scales));
        }

        return gradient;
    }
}
