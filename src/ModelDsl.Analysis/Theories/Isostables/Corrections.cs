using static ModelDsl.Analysis.Vectors;

namespace ModelDsl.Analysis;

/// <summary>The periodic solutions of b' = −(DFᵀ + κ) b − (D²F q)ᵀ Z and c' = −DFᵀ c − (D²F q)ᵀ I, with their jumps.</summary>
/// <remarks>
/// The identities F·b + Z·DF q = 0 and F·c + I·DF q = κ give their parts along the flow, which the equations leave free or
/// lose in a blow-up. For the rest, one sweep from 0 gives the affine map of a turn, and its fixed point starts the sweep that is kept.
/// </remarks>
internal sealed class Corrections
{
    private readonly Orbit orbit;
    private readonly IReadOnlyList<Slice> slices;
    private readonly LinearisedFlow flow;
    private readonly SlowMode mode;
    private readonly int n;

    /// <summary>DF q at the start of each slice.</summary>
    private readonly double[][] stretches;

    public Corrections(LinearisedFlow flow, IReadOnlyList<Slice> slices, SlowMode mode, Work work)
    {
        (this.flow, this.slices, this.mode, orbit, n) = (flow, slices, mode, flow.Orbit, flow.Orbit.Dimension);
        stretches = [.. slices.Select((slice, k) => slice.Stretch(mode.Q.Starts[k]))];
        (Forcing[] ofB, Forcing[] ofC) = (new Forcing[slices.Count], new Forcing[slices.Count]);
        for (int k = 0; k < slices.Count; k++)
        {
            work.Reach((double)k / slices.Count);
            (ofB[k], ofC[k]) = Force(k);
        }

        // The sweep of b gains e^(κT) and ends with the multiplier's sign, so its turn is μ times that of c.
        (double[] turn, double logSize) = mode.GradientTurn;
        Solution Close(Equation equation, int sign)
        {
            double factor = sign * Math.Exp(logSize + equation.Growth * orbit.Duration);
            double[] closing = Make(n * n, at => (at / n == at % n ? 1 : 0) - factor * turn[at % n * n + at / n]);

            // The turn is known on gradients with y·F = 0, so the unknown is the departure from one that keeps the identity.
            double[] guess = Restore(equation, 0, new double[n]).Value;
            double[] departure = Dense.Solve(closing, n, Add(Sweep(equation, Times(sign, guess)).Solution.Starts[0], -1, guess));
            (Solution solution, double defect) = Sweep(equation, Times(sign, Add(guess, 1, departure)));
            Defect = Math.Max(Defect, defect);
            return solution;
        }

        B = Close(new Equation(mode.Z, 0, mode.Exponent, ofB), mode.Sign);
        C = Close(new Equation(mode.I, mode.Exponent, 0, ofC), 1);
    }

    /// <summary>The equation of a correction y.</summary>
    /// <param name="Gradient">Y, which it corrects.</param>
    /// <param name="Identity">The value of F·y + Y·DF q.</param>
    /// <param name="Growth">The rate at which it grows backwards, beside the adjoint equation's.</param>
    /// <param name="Forcing">Its source on each slice.</param>
    private sealed record Equation(Solution Gradient, double Identity, double Growth, Forcing[] Forcing);

    public Solution B { get; }

    public Solution C { get; }

    /// <summary>The most by which a slice or a jump breaks an identity, relative to its terms.</summary>
    public double Defect { get; private set; }

    /// <summary>The size of b on a slice or, where it vanishes, that of Z q.</summary>
    public double SizeOfB(int k) => Math.Max(B.Size(k), mode.Z.Size(k) * mode.Q.Size(k));

    public double SizeOfC(int k) => Math.Max(C.Size(k), mode.I.Size(k) * mode.Q.Size(k));

    /// <summary>The last terms on a slice, relative to the corrections' sizes.</summary>
    public double Roughness(int k) => Math.Max(B.Tail(k) / SizeOfB(k), C.Tail(k) / SizeOfC(k));

    private (Forcing B, Forcing C) Force(int k)
    {
        Slice slice = slices[k];
        double[] point = new double[orbit.Layout.PointLength], right = new double[2 * flow.Stages * n], scales = orbit.Scales;
        double[] directions = new double[2 * n], curvature = new double[n];
        for (int i = 0; i < flow.Stages; i++)
        {
            // The term κ b is solved exactly, as a factor on the solution and its inverse on the source.
            double share = 1 - flow.Node(i), decay = Math.Exp(-mode.Exponent * slice.Duration * flow.Node(i));
            (double[] z, double[] response) = (Over(mode.Z.At(k, share), scales), Over(mode.I.At(k, share), scales));
            orbit.At(slice.Step, slice.FractionAt(share), point);
            Times(mode.Q.At(k, share), scales).CopyTo(directions, 0);
            for (int a = 0; a < n; a++)
            {
                directions[n + a] = scales[a];
                orbit.Kernel.FieldCurvature(point, orbit.Steps[slice.Step].Constants, directions, curvature);
                directions[n + a] = 0;
                if (!double.IsFinite(Dense.Norm(curvature)))
                    continue;
                right[2 * (a * flow.Stages + i)] = decay * Dense.Dot(z, curvature);
                right[2 * (a * flow.Stages + i) + 1] = Dense.Dot(response, curvature);
            }
        }

        double[] both = slice.Forced(right);
        double[] Column(int column) => Make(flow.Stages * n, row => both[2 * row + column]);
        if (!slice.EndsAtCorner)
            return (new(Column(0), new double[n]), new(Column(1), new double[n]));

        int next = (k + 1) % slices.Count;
        var jump = new CorrectionJump(orbit, slice.Step, Times(mode.Q.At(k, 1), scales));
        double[] Jump(double[] after, double rate) => Times(jump.Of(Over(after, scales), rate), scales);
        return (new(Column(0), Jump(mode.Z.Starts[next], 0)), new(Column(1), Jump(Times(next == 0 ? mode.Sign : 1, mode.I.Starts[next]), mode.Exponent)));
    }

    private (Solution Solution, double Defect) Sweep(Equation equation, double[] y)
    {
        double[] excesses = new double[slices.Count], sizes = new double[slices.Count];
        double[] Project(int k, double[] value)
        {
            (value, excesses[k], sizes[k]) = Restore(equation, k, value);
            return value;
        }

        var solution = Solution.Backwards(slices, y, equation.Growth, Project, equation.Forcing);
        return (solution, Dense.Norm(Make(slices.Count, k => excesses[k] / Math.Max(sizes[k], sizes[(k + 1) % slices.Count]))));
    }

    /// <summary>The nearest value at a slice's start that keeps the identity; by how much it was broken, and the size of its terms.</summary>
    private (double[] Value, double Excess, double Size) Restore(Equation equation, int k, double[] y)
    {
        (double[] field, double[] gradient) = (slices[k].Field, equation.Gradient.Starts[k]);
        double excess = Dense.Dot(field, y) + Dense.Dot(gradient, stretches[k]) - equation.Identity;
        double floor = Dense.Norm(gradient) * Dense.Norm(mode.Q.Starts[k]) / orbit.Duration;
        return double.IsFinite(Dense.Norm(stretches[k]))
            ? (Add(y, -excess / Dense.Dot(field, field), field), excess, DotSize(field, y) + DotSize(gradient, stretches[k]) + floor)
            : (y, 0, floor);
    }
}
