using System.Diagnostics.CodeAnalysis;
using ModelDsl.Stepping;

namespace ModelDsl.Analysis;

/// <summary>The locked states of two equal cells at finite strength, without the phase reduction, at the tolerance of the cell's cycle.</summary>
public static class FullPair
{
    /// <summary>The part of a range's strong end at which a range that reaches 0 stops, since at 0 every phase difference persists.</summary>
    internal const double Weakest = 1e-3;

    /// <summary>The pair's locked states by rising phase, unstable ones too, and those that the phase model lacks.</summary>
    /// <param name="interaction">The cell and its coupling.</param>
    /// <param name="strength">The strength of each of the two connections.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The strength is 0, or not finite.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The longer overload has no optional parameter.")]
    public static IReadOnlyList<PairState> LockedStates(Interaction interaction, double strength, CancellationToken cancellation = default) =>
        LockedStates(interaction, strength, null, cancellation);

    /// <inheritdoc cref="LockedStates(Interaction, double, CancellationToken)"/>
    public static IReadOnlyList<PairState> LockedStates(
        Interaction interaction, double strength, IProgress<double>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(interaction);
        if (strength == 0 || !double.IsFinite(strength))
            throw new ArgumentException($"The strength is {Failure.Number(strength)}; it must be finite, and not 0, where every phase difference persists.", nameof(strength));

        return Work.Run(progress, work => Search(interaction, strength, work), cancellation);
    }

    /// <summary>Follows every locked state over a range of strengths, and finds where the phase model stops holding.</summary>
    /// <param name="interaction">The cell and its coupling.</param>
    /// <param name="from">One end of the range.</param>
    /// <param name="to">The other. The range may reach or pass 0; strengths under 1/1000 of its end on that side are then left out.</param>
    /// <param name="progress">Told the share of the work that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The range is empty or not finite.</exception>
    public static PairDiagram Follow(Interaction interaction, double from, double to, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(interaction);
        Branch.CheckRange("the strength", from, to);
        (double weak, double strong) = Math.Abs(from) <= Math.Abs(to) ? (from, to) : (to, from);
        (double Weak, double Strong)[] sides = Math.Sign(weak) == Math.Sign(strong) ? [(weak, strong)] : [.. new[] { from, to }.Where(end => end != 0).Select(end => (Weakest * end, end))];
        PairSurvey[] Surveys(Work work) =>
            [.. sides.Select((side, k) => new PairSurvey(interaction, side.Weak, side.Strong, work.Stage(k, sides.Length)))];
        return new PairDiagram(to, Work.Run(progress, Surveys, cancellation));
    }

    internal static PairState[] WithMirrors(IEnumerable<PairState> states) =>
        [.. states.SelectMany(state => state.IsSymmetric ? [state] : new[] { state, state.Mirror() }).OrderBy(state => state.Phase)];

    /// <summary>Round the circle, attracting and repelling phases alternate unless a state is missing.</summary>
    internal static bool Alternate(IEnumerable<PairState> states)
    {
        int[] parities = [.. states.Where(state => !state.IsIsolated)
            .Select(state => state.Multipliers.Count(multiplier => multiplier.Value is { Imaginary: 0, Real: > 1 }) % 2)];
        return parities.Zip(parities.Skip(1)).All(both => both.First != both.Second);
    }

    private static PairState[] Search(Interaction interaction, double strength, Work work)
    {
        var search = new PairSearch(interaction, Math.Abs(strength), work.Cancellation);
        var states = new List<PairState>();
        foreach ((_, PairState state) in search.At(strength, states, bringsUp: true, work.Part(0, 0.5)))
            states.Add(state);

        // A state that is too unstable to hold may be reached from weak coupling.
        if (!Alternate(WithMirrors(states)))
        {
            var survey = new PairSurvey(interaction, strength / PairSearch.Weakening, strength, work.Part(0.5, 1));
            states.AddRange([.. survey.At(strength).Where(state => !states.Any(state.Matches))]);
        }

        return WithMirrors(states);
    }
}
