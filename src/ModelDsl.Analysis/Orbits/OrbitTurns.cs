using ModelDsl.Numerics;

namespace ModelDsl.Analysis;

/// <summary>A maximum or a minimum along an orbit, at a fraction of a recorded step.</summary>
internal readonly record struct Turn(int Step, double Fraction, double Time, double Value, bool IsMaximum);

/// <summary>Finds where a state or a guard turns back along an orbit, in order of time.</summary>
internal static class OrbitTurns
{
    /// <summary>A guard's rate is sampled this often in a step. An orbit of few steps may hold much of a cycle in one.</summary>
    private const int Samples = 4, SamplesOfLongSteps = 12, FewSteps = 16;

    /// <summary>A state's turns, from the roots of each step's derivative. Those on a corner between two steps are among them.</summary>
    /// <remarks>On a closed orbit the last step leads into the first, so the start may be a turn.</remarks>
    public static List<Turn> OfState(Orbit orbit, int state, bool isClosed = false)
    {
        Span<double> buffer = stackalloc double[Polynomial.MostTerms], slope = stackalloc double[Polynomial.MostTerms];
        List<Turn> found = [];
        bool? wasRising = null;

        // On a closed orbit the last step goes first as well, to say whether the state rises into the start.
        for (int visit = isClosed ? -1 : 0, count = orbit.Steps.Length; visit < count; visit++)
        {
            int k = (visit + count) % count;
            if (orbit.Steps[k].Duration == 0)
                continue;
            Span<double> values = buffer[..(orbit.Steps[k].Degree + 1)];
            for (int power = 0; power < values.Length; power++)
                values[power] = orbit.Terms(k)[power * orbit.Dimension + state];

            var turns = new PolynomialTurns(values, slope);
            if (wasRising == !turns.Rises)
                found.Add(At(orbit, k, 0, values[0], !turns.Rises));
            while (turns.MoveNext())
            {
                if (visit >= 0)
                    found.Add(At(orbit, k, turns.At, Polynomial.At(values, turns.At), !turns.Rises));
            }

            wasRising = turns.Rises;
        }

        return found;
    }

    /// <summary>A guard's smooth turns, from the sign changes of its rate ∇g·F. Those at an event are left out.</summary>
    public static List<Turn> OfGuard(Orbit orbit, int guard)
    {
        double[] point = new double[orbit.Layout.PointLength], gradient = new double[orbit.Layout.Dimension];
        double[] rates = new double[orbit.Dimension], values = new double[orbit.Layout.Guards.Length];
        int samples = orbit.Steps.Length < FewSteps ? SamplesOfLongSteps : Samples, step = 0;
        double Rate(double s)
        {
            orbit.At(step, s, point);
            orbit.Kernel.GuardGradient(guard, point, orbit.Steps[step].Constants, gradient);
            orbit.Kernel.Field(point, orbit.Steps[step].Constants, rates);
            return Dense.Dot(rates, gradient);
        }

        List<Turn> found = [];
        for (double last = 0; step < orbit.Steps.Length; step++)
        {
            if (step == 0 || orbit.Steps[step - 1].Event is { IsCorner: true })
                last = Rate(0);
            for (int j = 1; j <= samples; j++)
            {
                double next = Rate((double)j / samples);
                if (last * next < 0)
                {
                    double s = Root.Between(Rate, (j - 1.0) / samples, (double)j / samples);
                    orbit.At(step, s, point);
                    orbit.Kernel.Guards(point, orbit.Steps[step].Constants, values);
                    found.Add(At(orbit, step, s, values[guard], isMaximum: last > 0));
                }

                last = next == 0 ? last : next;
            }
        }

        return found;
    }

    private static Turn At(Orbit orbit, int step, double s, double value, bool isMaximum) =>
        new(step, s, orbit.Steps[step].Start + s * orbit.Steps[step].Duration, value, isMaximum);
}
