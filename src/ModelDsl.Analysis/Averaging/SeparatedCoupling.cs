using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>Writes K(θ, ψ) = Z(θ)·G(X(θ), X(ψ)) as K(θ, ψ₀) + Σ aᵣ(θ) bᵣ(ψ), by adaptive cross approximation.</summary>
/// <remarks>
/// This is Gaussian elimination on a function: each product is the column and the row through a large value of what is left.
/// A gap junction, or a gate times a driving force, ends after one. A smooth coupling that does not separate takes a few dozen.
/// </remarks>
internal sealed class SeparatedCoupling
{
    private const int MostProducts = 64;

    /// <summary>With fewer samples than this for each product, quadrature is quicker.</summary>
    private const int SamplesPerProduct = 16;

    /// <summary>On a handful of samples any coupling is a few products.</summary>
    private const int FewestSamples = 64;

    /// <summary>How many of the receiver's samples each of the sender's is tried with, in search of what is left.</summary>
    private const int Partners = 8;

    /// <summary>What rounding leaves of K, relative to its largest value.</summary>
    private const double Rounding = 4e-15;

    private readonly PhaseResponse response;
    private readonly BoundCoupling coupling;
    private readonly Sample[] receivers, senders;
    private readonly CyclePoint reference, moving;
    private readonly List<Cross> crosses = [];
    private readonly double[] terms, factors = new double[MostProducts];
    private double largest;

    private SeparatedCoupling(PhaseResponse response, BoundCoupling coupling, List<double> selfCorners, List<double> otherCorners)
    {
        (this.response, this.coupling, moving) = (response, coupling, new CyclePoint(response));
        terms = new double[coupling.Layout.Targets.Length + coupling.Layout.Guards];
        receivers = Samples(selfCorners);
        senders = coupling.Layout.Guards == 0 ? receivers : Samples(otherCorners);

        // In the longest step the sender is at its quietest, so little cancels.
        reference = senders.MaxBy(sample => sample.Width)!.Point;
    }

    /// <summary>The curves aᵣ and bᵣ; null if there would be too many, or a conditional compares the two cells.</summary>
    /// <remarks>The corners are each cell's phases at which K is not smooth. The error is that of a mean of K.</remarks>
    public static List<(PeriodicCurve Receiver, PeriodicCurve Sender)>? Of(
        PhaseResponse response, BoundCoupling coupling, List<double> selfCorners, List<double> otherCorners,
        double allowed, Work work)
    {
        var kernel = new SeparatedCoupling(response, coupling, selfCorners, otherCorners);
        if (kernel.ComparesTheCells() || !kernel.Eliminate(allowed, work.Cancellation))
            return null;
        int count = kernel.crosses.Count;
        double each = allowed / (4 * count);
        return [.. kernel.crosses.Select((_, r) => kernel.Fit(r, selfCorners, otherCorners, each, work.Stage(r, count)))];
    }

    /// <summary>The middle of each interval between steps and corners, or of its parts where there are few.</summary>
    private Sample[] Samples(List<double> corners)
    {
        double[] breaks = [.. response.Cycle.Track.Breaks, .. corners.Select(PeriodicCurve.Wrap)];
        Array.Sort(breaks);
        var samples = new List<Sample>();
        int parts = 1 + FewestSamples / breaks.Length;
        for (int i = 1; i < breaks.Length; i++)
        {
            double width = (breaks[i] - breaks[i - 1]) / parts;
            for (int part = 0; part < parts && width > 0; part++)
            {
                samples.Add(new Sample(new CyclePoint(response), width));
                samples[^1].Point.MoveWithResponse(breaks[i - 1] + (part + 0.5) * width);
            }
        }

        return [.. samples];
    }

    /// <summary>The receiver's sample for a trial: first the one at the sender's phase, then some scattered by the golden ratio.</summary>
    [MethodImpl(Hot.Inline)]
    private int Partner(int sender, int trial)
    {
        double place = (sender + 0.5) / senders.Length + trial * (sender + 1) * 0.6180339887498949;
        return (int)((place - Math.Floor(place)) * receivers.Length);
    }

    /// <summary>Whether a comparison reads both cells. Its corners then move with the lag, which no products can follow.</summary>
    private bool ComparesTheCells()
    {
        int first = coupling.Layout.Targets.Length, count = coupling.Layout.Guards;
        if (count == 0)
            return false;
        double[] Guards(CyclePoint receiver, CyclePoint sender)
        {
            Kernel(receiver, sender);
            return terms[first..];
        }

        bool[] readsReceiver = new bool[count], readsSender = new bool[count];
        for (int j = 0; j < 2 * senders.Length; j++)
        {
            CyclePoint receiver = receivers[Partner(j / 2, j % 2)].Point, sender = senders[j / 2].Point;
            double[] both = Guards(receiver, sender), newReceiver = Guards(reference, sender), newSender = Guards(receiver, reference);
            for (int guard = 0; guard < count; guard++)
            {
                readsReceiver[guard] |= !both[guard].Equals(newReceiver[guard]);
                readsSender[guard] |= !both[guard].Equals(newSender[guard]);
                if (readsReceiver[guard] && readsSender[guard])
                    return true;
            }
        }

        return false;
    }

    /// <summary>Takes out crosses until nothing is left on the samples; false if that takes too many.</summary>
    private bool Eliminate(double allowed, CancellationToken cancellation)
    {
        int most = Math.Min(MostProducts, 2 + receivers.Length / SamplesPerProduct);
        double[] rest = Array.ConvertAll(receivers, receiver => Kernel(receiver.Point, reference));
        double Left(int i, int j)
        {
            double value = Kernel(receivers[i].Point, senders[j].Point) - rest[i];
            foreach (Cross cross in crosses)
                value -= cross.Column[i] * cross.Row[j];
            return value;
        }

        double[] trials = Vectors.Make(senders.Length * Partners, k => Left(Partner(k / Partners, k % Partners), k / Partners));
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();

            // A pivot that is the largest of its row and its column keeps the products from growing.
            int j = Largest(trials) / Partners, i = -1;
            double[] column = Vectors.Make(receivers.Length, k => Left(k, j)), row = [];
            while (i < 0 || Math.Abs(column[Largest(column)]) > Math.Abs(column[i]))
            {
                i = Largest(column);
                row = Vectors.Make(senders.Length, k => Left(i, k));
                j = Largest(row);
                column = Vectors.Make(receivers.Length, k => Left(k, j));
            }

            if (Math.Abs(column[i]) <= allowed + Rounding * largest)
                return true;
            if (crosses.Count == most)
                return false;
            Dense.Scale(row, 1 / column[i]);
            crosses.Add(new Cross(i, j, rest[i], column, row));
            for (int k = 0; k < trials.Length; k++)
                trials[k] -= column[Partner(k / Partners, k % Partners)] * row[k / Partners];
        }
    }

    private (PeriodicCurve Receiver, PeriodicCurve Sender) Fit(
        int r, List<double> selfCorners, List<double> otherCorners, double allowed, Work work)
    {
        Cross cross = crosses[r];
        double noise = Rounding * largest, pivot = Math.Abs(cross.Column[cross.Receiver]);
        double columnError = allowed / MeanSize(cross.Row, senders) + noise;
        double rowError = allowed / MeanSize(cross.Column, receivers) + noise / pivot;
        return (
            CurveFit.Of(phase => Column(r, phase), selfCorners, response.Track.Breaks, columnError, work: work),
            CurveFit.Of(phase => Row(r, phase), otherCorners, response.Cycle.Track.Breaks, rowError));
    }

    /// <summary>aᵣ at any phase, by the steps of the elimination.</summary>
    [MethodImpl(Hot.Kernel)]
    private double Column(int r, double phase)
    {
        moving.MoveWithResponse(phase);
        double rest = Kernel(moving, reference);
        for (int s = 0; s <= r; s++)
        {
            int j = crosses[s].Sender;
            double value = Kernel(moving, senders[j].Point) - rest;
            for (int before = 0; before < s; before++)
                value -= factors[before] * crosses[before].Row[j];
            factors[s] = value;
        }

        return factors[r];
    }

    /// <summary>bᵣ at any phase.</summary>
    [MethodImpl(Hot.Kernel)]
    private double Row(int r, double phase)
    {
        moving.Move(phase);
        for (int s = 0; s <= r; s++)
        {
            int i = crosses[s].Receiver;
            double value = Kernel(receivers[i].Point, moving) - crosses[s].Rest;
            for (int before = 0; before < s; before++)
                value -= crosses[before].Column[i] * factors[before];
            factors[s] = value / crosses[s].Column[i];
        }

        return factors[r];
    }

    [MethodImpl(Hot.Kernel)]
    private double Kernel(CyclePoint self, CyclePoint other)
    {
        coupling.Terms(self.X, self.Constants, other.X, other.Constants, terms);
        double sum = coupling.Project(self.Z, terms);
        if (!(Math.Abs(sum) <= largest))
            largest = double.IsFinite(sum) ? Math.Abs(sum) : throw Interaction.NoNumber(response.Cycle, coupling, self.Phase);
        return sum;
    }

    private static int Largest(double[] values)
    {
        int best = 0;
        for (int k = 1; k < values.Length; k++)
            best = Math.Abs(values[k]) > Math.Abs(values[best]) ? k : best;
        return best;
    }

    private static double MeanSize(double[] values, Sample[] samples) =>
        values.Select((value, k) => Math.Abs(value) * samples[k].Width).Sum();

    /// <summary>One product on the samples, with its pivot's row and column numbers, and K(θ, ψ₀) in that row.</summary>
    private sealed record Cross(int Receiver, int Sender, double Rest, double[] Column, double[] Row);

    /// <summary>A point of the cycle, and the length of the interval that it stands for.</summary>
    private sealed record Sample(CyclePoint Point, double Width);
}
