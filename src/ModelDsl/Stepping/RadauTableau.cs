using System.Numerics;
using ModelDsl.Numerics;

namespace ModelDsl.Stepping;

/// <summary>Radau IIA with seven stages, and the basis in which its Newton system falls into one real and three complex ones.</summary>
internal sealed unsafe class RadauTableau
{
    public const int Stages = 7;
    public const int Pairs = Stages / 2;

    private RadauTableau()
    {
        Nodes = new RadauNodes(Stages);
        Probe = (Nodes.Nodes[Pairs] + Nodes.Nodes[Pairs + 1]) / 2;
        (ProbeValue, ProbeSlope) = Nodes.WeightsAt(Probe);
        StartSlope = Nodes.SlopeWeights(0);

        // With M = ∏(s − cᵢ), u = Σ M⁽ᵏ⁾/λᵏ⁺¹ has u' = λu at the stages. It is an eigenvector where u(0) = 0.
        double[] m = new double[Stages + 1];
        m[0] = 1;
        foreach (double node in Nodes.Nodes.AsSpan(1))
        {
            for (int k = Stages; k >= 0; k--)
                m[k] = (k > 0 ? m[k - 1] : 0) - node * m[k];
        }

        Complex[] roots = Roots(z => Eigenfunction(m, z, 0) * Complex.Pow(z, Stages + 1) / m[0]);
        Array.Sort(roots, (a, b) => a.Imaginary.CompareTo(b.Imaginary));
        Eigenvalues = roots[Pairs..];

        // Columns: the real eigenvector, then Re v and −Im v of each pair, so that a pair's coordinates form one complex number.
        for (int i = 0; i < Stages; i++)
        {
            for (int k = 0; k <= Pairs; k++)
            {
                Complex v = Eigenfunction(m, Eigenvalues[k], Nodes.Nodes[i + 1]) / Eigenfunction(m, Eigenvalues[k], 1);
                Basis[i * Stages + Math.Max(0, 2 * k - 1)] = v.Real;
                if (k > 0)
                    Basis[i * Stages + 2 * k] = -v.Imaginary;
            }

            InverseBasis[i * Stages + i] = 1;
        }

        int* pivots = stackalloc int[Stages];
        fixed (double* factors = (double[])Basis.Clone(), inverse = InverseBasis)
        {
            Lu.Factor(factors, Stages, pivots);
            Lu.Solve(factors, Stages, pivots, inverse, Stages);
        }
    }

    public static RadauTableau Instance { get; } = new();

    public RadauNodes Nodes { get; }

    /// <summary>Of the differentiation matrix: the real one, then one of each pair.</summary>
    public Complex[] Eigenvalues { get; }

    public double[] Basis { get; } = new double[Stages * Stages];

    public double[] InverseBasis { get; } = new double[Stages * Stages];

    /// <summary>The point between two middle stages where the dense output is worst.</summary>
    public double Probe { get; }

    public double[] ProbeValue { get; }

    public double[] ProbeSlope { get; }

    public double[] StartSlope { get; }

    private static Complex Eigenfunction(double[] m, Complex eigenvalue, double s)
    {
        double[] derivative = (double[])m.Clone();
        Complex sum = 0, power = 1;
        for (int length = m.Length; length > 0; length--)
        {
            power /= eigenvalue;
            sum += power * Polynomial.At(derivative.AsSpan(0, length), s);
            for (int k = 1; k < length; k++)
                derivative[k - 1] = k * derivative[k];
        }

        return sum;
    }

    /// <summary>All roots of a monic polynomial, by the Weierstrass iteration.</summary>
    private static Complex[] Roots(Func<Complex, Complex> polynomial)
    {
        var roots = new Complex[Stages];
        for (int k = 0; k < Stages; k++)
            roots[k] = Complex.FromPolarCoordinates(10, 0.35 * (k - Pairs) + 0.01);
        for (int sweep = 0; sweep < 20; sweep++)
        {
            for (int k = 0; k < Stages; k++)
            {
                Complex change = polynomial(roots[k]);
                for (int j = 0; j < Stages; j++)
                    change /= j == k ? 1 : roots[k] - roots[j];
                roots[k] -= change;
            }
        }

        return roots;
    }
}
