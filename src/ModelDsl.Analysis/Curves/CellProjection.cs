using System.Numerics;
using System.Runtime.CompilerServices;

namespace ModelDsl.Analysis;

/// <summary>The least-squares polynomial of a curve on each of a number of equal cells, and how far the curve is from it.</summary>
/// <remarks>The remainder is orthogonal to every polynomial of <see cref="Terms"/> terms, whatever jumps the cell holds.</remarks>
internal sealed class CellProjection
{
    public const int Terms = 16;

    /// <summary>On this share of a piece or less, the terms that a cell lacks are below rounding.</summary>
    private const double SmallShare = 0.25;

    private static readonly double[] InverseGram = InvertGram();

    private readonly double[] series;

    /// <summary>Projects a curve plus unit impulses at phases in [0, 1). The remainders are most of the cost.</summary>
    [MethodImpl(Hot.Kernel)]
    public CellProjection(PeriodicCurve curve, int cells, double[] impulses, bool withRemainders = true)
    {
        (Curve, series, Impulses) = (curve, new double[cells * Terms], new List<double>?[cells]);
        (Remainder, PairRemainder, Pieces) = (new double[cells], new double[cells], new int[cells]);
        Span<double> unused = stackalloc double[Terms];
        for (int cell = 0, piece = 0; cell < cells; cell++)
        {
            double from = (double)cell / cells, width = 1.0 / cells;
            while (curve.Breaks[piece + 1] <= from)
                piece++;
            Pieces[cell] = PeriodicCurve.Locate(curve.Breaks, from + width) - piece + 1;
            if (IsPolynomial(piece, from, width))
                Restrict(piece, from, from + width, series.AsSpan(cell * Terms, Terms));
            else if (withRemainders)
                Remainder[cell] = Miss(piece, from, width, series.AsSpan(cell * Terms, Terms));
            else
                Project(piece, from, width, series.AsSpan(cell * Terms, Terms));
            if (withRemainders && !IsPolynomial(piece, from, 2 * width))
                PairRemainder[cell] = Miss(piece, from, 2 * width, unused);
        }

        foreach (double phase in impulses)
            AddImpulse(phase);
        Size = Math.Max(Dense.Norm(series), double.Epsilon);
    }

    public PeriodicCurve Curve { get; }

    /// <summary>The largest term of any polynomial. A narrow peak makes the curve itself far larger.</summary>
    public double Size { get; }

    public int Cells => Pieces.Length;

    /// <summary>For each cell, the L² norm of the curve less its polynomial.</summary>
    public double[] Remainder { get; }

    /// <summary>The same for one polynomial across a cell and the next.</summary>
    public double[] PairRemainder { get; }

    /// <summary>How many of the curve's pieces each cell meets.</summary>
    public int[] Pieces { get; }

    /// <summary>The impulses in each cell.</summary>
    public List<double>?[] Impulses { get; }

    public ReadOnlySpan<double> Series(int cell) => series.AsSpan(cell * Terms, Terms);

    /// <summary>The polynomials as a curve.</summary>
    public PeriodicCurve Polynomials()
    {
        var builder = new CurveBuilder();
        for (int cell = 0; cell < Cells; cell++)
            builder.Add((cell + 1.0) / Cells, Series(cell), false);
        return builder.Build(0);
    }

    /// <summary>The curve, without its impulses, less its polynomials on some cells, and 0 on the others.</summary>
    public PeriodicCurve Remainders(bool[] wanted)
    {
        var builder = new CurveBuilder();
        Span<double> part = stackalloc double[Chebyshev.MostTerms], polynomial = stackalloc double[Terms];
        for (int cell = Array.IndexOf(wanted, true); cell >= 0; cell = Array.IndexOf(wanted, true, cell + 1))
        {
            double from = (double)cell / Cells, end = (cell + 1.0) / Cells;
            builder.Add(from, [0], true);
            for (int piece = PeriodicCurve.Locate(Curve.Breaks, from); from < end; piece++)
            {
                double to = Math.Min(end, Curve.Breaks[piece + 1]);
                int count = Math.Max(Terms, Curve.Series(piece).Length);
                Restrict(piece, from, to, part[..count]);
                Chebyshev.Restrict(Series(cell), from * Cells - cell, to * Cells - cell, polynomial);
                for (int k = 0; k < Terms; k++)
                    part[k] -= polynomial[k];
                builder.Add(to, part[..count], true);
                from = to;
            }
        }

        builder.Add(1, [0], true);
        return builder.Build(0);
    }

    /// <summary>The inverse of the matrix ∫ Tⱼ Tₖ ds, by 2 Tⱼ Tₖ = Tⱼ₊ₖ + Tⱼ₋ₖ.</summary>
    private static double[] InvertGram()
    {
        static double Mean(int order) => order % 2 == 0 ? 1.0 / (1 - order * order) : 0;
        double[] gram = Vectors.Make(Terms * Terms, i => (Mean(i / Terms + i % Terms) + Mean(i / Terms - i % Terms)) / 2);
        return Dense.Solve(gram, Terms, Dense.Identity(Terms));
    }

    /// <summary>Adds Σ valueⱼ Tₖ(sⱼ) to each moment, over the nodes in a part of a cell.</summary>
    [MethodImpl(Hot.Kernel)]
    private static void AddMoments(ReadOnlySpan<double> values, in Part part, Span<Vector<double>> moments)
    {
        ((double[] nodes, double[] weights), double from, double to) = (part.Rule, part.From, part.To);
        for (int j = 0; j < nodes.Length; j += Vector<double>.Count)
        {
            Vector<double> x = new Vector<double>(2 * from - 1) + 2 * (to - from) * new Vector<double>(nodes, j), twice = x + x;
            Vector<double> term = (to - from) * new Vector<double>(weights, j) * new Vector<double>(values[j..]), next = x * term;
            foreach (ref Vector<double> moment in moments)
                (moment, term, next) = (moment + term, next, twice * next - term);
        }
    }

    /// <summary>An impulse has no L² norm. Against polynomial pieces it acts with about that of its projection.</summary>
    private void AddImpulse(double phase)
    {
        int cell = (int)(phase * Cells);
        double angle = Math.Acos(2 * (phase * Cells - cell) - 1), norm = Terms * Math.Sqrt(Cells);
        for (int k = 0; k < Terms * Terms; k++)
            series[cell * Terms + k % Terms] += Cells * Math.Cos(k / Terms * angle) * InverseGram[k];
        (Impulses[cell] ??= []).Add(phase);
        Remainder[cell] += norm;
        PairRemainder[cell] += norm;
        PairRemainder[(cell + Cells - 1) % Cells] += norm;
    }

    [MethodImpl(Hot.Inline)]
    private bool IsPolynomial(int piece, double from, double width) =>
        from + width <= Curve.Breaks[piece + 1] && (Curve.Series(piece).Length <= Terms || width <= SmallShare * Curve.Width(piece));

    [MethodImpl(Hot.Inline)]
    private void Restrict(int piece, double from, double to, Span<double> result) =>
        Chebyshev.Restrict(Curve.Series(piece), Curve.Within(piece, from), Curve.Within(piece, to), result);

    /// <summary>Projects an interval that starts in a piece and may pass phase 1.</summary>
    [MethodImpl(Hot.Kernel)]
    private void Project(int first, double start, double width, Span<double> polynomial)
    {
        Span<double> values = stackalloc double[GaussRule.ForProducts.Nodes.Length];
        Span<double> moments = stackalloc double[Terms];
        Span<Vector<double>> sums = stackalloc Vector<double>[Terms];
        sums.Clear();
        for (var part = new Part(Curve, first, start, width); part.Next(values, Terms);)
            AddMoments(values, part, sums);
        for (int k = 0; k < Terms; k++)
            moments[k] = Vector.Sum(sums[k]);
        Dense.Combine(moments, InverseGram, polynomial);
    }

    /// <summary>Projects an interval, and returns the remainder's norm.</summary>
    [MethodImpl(Hot.Kernel)]
    private double Miss(int first, double start, double width, Span<double> polynomial)
    {
        Project(first, start, width, polynomial);
        (double[] nodes, double[] weights) = GaussRule.ForProducts;
        Span<double> values = stackalloc double[nodes.Length], fitted = stackalloc double[nodes.Length];
        double square = 0;
        for (var part = new Part(Curve, first, start, width); part.Next(values, 2 * Chebyshev.MostTerms);)
        {
            Chebyshev.At(polynomial, part.From, part.To, nodes, fitted);
            for (int j = 0; j < nodes.Length; j++)
                square += (part.To - part.From) * weights[j] * (values[j] - fitted[j]) * (values[j] - fitted[j]);
        }

        return Math.Sqrt(square * width);
    }

    /// <summary>Walks over the pieces that an interval meets. <see cref="From"/> and <see cref="To"/> are shares of the interval.</summary>
    private struct Part(PeriodicCurve curve, int piece, double start, double width)
    {
        public double From { get; private set; }

        public double To { get; private set; }

        public GaussRule Rule { get; private set; } = GaussRule.ForProducts;

        /// <summary>Moves on, and gives the curve's values at enough nodes for its product with so many terms.</summary>
        [MethodImpl(Hot.Kernel)]
        public bool Next(Span<double> values, int terms)
        {
            if (To == 1)
                return false;
            if (piece == curve.PieceCount)
                (piece, start) = (0, start - 1);
            (From, To) = (To, Math.Min(1, (curve.Breaks[piece + 1] - start) / width));
            double from = curve.Within(piece, start), to = curve.Within(piece, start + width);
            Rule = GaussRule.InVectors((curve.Series(piece).Length + terms) / 2);
            Chebyshev.At(curve.Series(piece++), from, to, Rule.Nodes, values);
            return true;
        }
    }
}
