using ModelDsl.Events;
using ModelDsl.Kernels;

namespace ModelDsl.Analysis;

/// <summary>How a cell's frequency depends on a parameter, from the adjoint.</summary>
public static class FrequencyShift
{
    /// <summary>Delays that agree to this part are the same but for the errors of the cycle.</summary>
    private const double SameDelay = 1e-6;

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
        Orbit orbit = response.Cycle.Orbit;
        var derivative = new ParameterDerivative(orbit.Kernel, slot, leastSize: orbit.Steps[0].Constants[slot] == 0 ? 1 : 0);
        double slope = (AlongFlow(response, derivative) + AtEvents(response, derivative)) / (orbit.Duration * orbit.Duration);
        return double.IsFinite(slope)
            ? slope
            : throw NoDerivative(orbit, "give no number on one side of the present value of a parameter");
    }

    /// <summary>∫ Z·∂F/∂p dt.</summary>
    private static double AlongFlow(PhaseResponse response, ParameterDerivative derivative)
    {
        (Orbit orbit, Track track) = (response.Cycle.Orbit, response.Track);
        (double[] nodes, double[] weights) = GaussRule.Of(16);
        var at = new CyclePoint(response);
        double advance = 0;
        for (int piece = 0; piece < track.Count; piece++)
        {
            double width = track.Breaks[piece + 1] - track.Breaks[piece];
            for (int j = 0; j < nodes.Length && width > 0; j++)
            {
                at.MoveWithResponse(track.Breaks[piece] + width * nodes[j]);
                advance += orbit.Duration * width * weights[j] * Dense.Dot(derivative.Field(at.X, at.Constants), at.Z);
            }
        }

        return advance;
    }

    /// <summary>Σ Z⁺·∂x⁺/∂p, where ∂x⁺/∂p is the saltation matrix's column for the parameter.</summary>
    private static double AtEvents(PhaseResponse response, ParameterDerivative derivative)
    {
        Orbit orbit = response.Cycle.Orbit;
        var map = new EventMap(orbit.Kernel, derivative);
        int column = orbit.Layout.Dimension;
        double[] saltation = new double[map.ResetJacobian.Length];
        double advance = 0;
        for (int k = 0; k < orbit.Steps.Length; k++)
        {
            if (orbit.Steps[k] is not { Event: { IsCorner: true } crossing, Constants: var constants })
                continue;

            // A mark that coincides with the event does not time it.
            GuardLayout[] guards = orbit.Layout.Guards;
            int[] acting = Array.FindAll(crossing.Crossed, j => guards[j].Resets || guards[j].Kind != GuardKind.Threshold);
            double[] point = map.Replay(acting.FirstOrDefault(crossing.Guard), crossing.Jumps, crossing.Before, constants);
            map.Saltation(orbit.Field((k + 1) % orbit.Steps.Length, 0), saltation);
            advance += response.At(orbit.PhaseAfter(k)).Select((z, i) => z * saltation[i * (column + 1) + column]).Sum();

            crossing.Before.CopyTo(point, 0);
            double delay = map.Delay(column);
            bool Parts(int j) => Math.Abs(map.MoveTo(j, point, constants).Delay(column) - delay) > SameDelay * Math.Abs(delay);
            if (acting.Skip(1).Any(j => guards[j].Resets && Parts(j)))
                throw NoDerivative(orbit, "fire two thresholds at one instant, which a change in the parameter would set apart");
        }

        return advance;
    }

    private static DynamicsException NoDerivative(Orbit orbit, string cause) =>
        new(DynamicsStatus.Failed, 0, $"The equations of {orbit.Layout.Name} {cause}, so the frequency has no derivative by it.");
}
