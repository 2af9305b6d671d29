using ModelDsl.Kernels;

namespace ModelDsl.Analysis;

/// <summary>How a cell's frequency depends on a parameter, from the adjoint.</summary>
public static class FrequencyShift
{
    /// <summary>The derivative of the frequency 1/T by a parameter of the rates, thresholds, resets or switches.</summary>
    /// <remarks>It is (∫ Z·∂F/∂p dt + Σ Z⁺·∂x⁺/∂p) / T², the sum being over the events.</remarks>
    /// <exception cref="ArgumentException">The model has no such parameter.</exception>
    public static double Of(PhaseResponse response, string parameter)
    {
        ArgumentNullException.ThrowIfNull(response);
        return Of(response, Names.Parameter(response.Cycle.Layout, parameter));
    }

    internal static double Of(PhaseResponse response, int slot)
    {
        // The kernels have no derivatives by parameters, so these are fourth-order differences on the fixed cycle.
        double value = response.Cycle.Orbit.Steps[0].Constants[slot], step = 1e-4 * (value == 0 ? 1 : Math.Abs(value));
        double Difference(double by) => Advance(response, slot, by) - Advance(response, slot, -by);
        double slope = (8 * Difference(step) - Difference(2 * step)) / (12 * step * response.Cycle.Period * response.Cycle.Period);
        return double.IsFinite(slope) ? slope : throw new DynamicsException(DynamicsStatus.Failed, 0,
            $"The equations of {response.Cycle.ModelName} give no number on one side of the present value of a parameter, so the frequency has no derivative by it.");
    }

    /// <summary>The time gained in one turn when a parameter is changed, to first order in what the change does.</summary>
    private static double Advance(PhaseResponse response, int slot, double by)
    {
        Orbit orbit = response.Cycle.Orbit;
        ModelKernel kernel = orbit.Kernel;
        double[] changed = new double[orbit.Steps[0].Constants.Length], rates = new double[orbit.Dimension], former = new double[orbit.Dimension];
        void Change(double[] constants)
        {
            constants.CopyTo(changed, 0);
            changed[slot] += by;
            kernel.Prepare(changed);
        }

        var at = new CyclePoint(response);
        (double[] nodes, double[] weights) = GaussRule.Of(16);
        double[] breaks = response.Track.Breaks;
        double advance = 0;
        for (int piece = 0; piece + 1 < breaks.Length; piece++)
        {
            for (int j = 0; j < nodes.Length && breaks[piece + 1] > breaks[piece]; j++)
            {
                at.MoveWithResponse(double.Lerp(breaks[piece], breaks[piece + 1], nodes[j]));
                Change(at.Constants);
                kernel.Field(at.X, changed, rates);
                kernel.Field(at.X, at.Constants, former);
                for (int i = 0; i < rates.Length; i++)
                    advance += orbit.Duration * (breaks[piece + 1] - breaks[piece]) * weights[j] * at.Z[i] * (rates[i] - former[i]);
            }
        }

        for (int k = 0; k < orbit.Steps.Length; k++)
        {
            if (orbit.Steps[k].Event is not { IsCorner: true })
                continue;
            Change(orbit.Steps[k].Constants);
            advance += Dense.Dot(response.At(orbit.PhaseAfter(k)), Displacement(orbit, k, changed));
        }

        return advance;
    }

    /// <summary>How far the state just after an event moves: the guard is met a little later, and the reset lands elsewhere.</summary>
    private static double[] Displacement(Orbit orbit, int step, double[] changed)
    {
        (ModelKernel kernel, ModelLayout layout, int n) = (orbit.Kernel, orbit.Layout, orbit.Dimension);
        OrbitEvent crossing = orbit.Steps[step].Event!;
        double[] point = new double[layout.PointLength], moved = new double[layout.Guards.Length], former = new double[layout.Guards.Length];
        crossing.Before.CopyTo(point, 0);
        kernel.Guards(point, changed, moved);
        kernel.Guards(point, orbit.Steps[step].Constants, former);
        double delay = (former[crossing.Guard] - moved[crossing.Guard]) / crossing.Speed;

        double[] before = orbit.Field(step, 1), after = orbit.Field((step + 1) % orbit.Steps.Length, 0), result = new double[n + layout.Modes.Length];
        for (int i = 0; i < n; i++)
            point[i] += before[i] * delay;
        foreach (int threshold in crossing.Fired.Where(threshold => layout.Guards[threshold].Resets))
        {
            kernel.Reset(threshold, point, changed, result);
            result.AsSpan(0, n).CopyTo(point);
            result.AsSpan(n).CopyTo(changed.AsSpan(layout.ParameterCount));
            kernel.Prepare(changed);
        }

        return [.. Enumerable.Range(0, n).Select(i => point[i] - after[i] * delay - crossing.After[i])];
    }
}
