namespace ModelDsl.Analysis;

/// <summary>A system of equations evaluated at one point. With one unknown more than equations, its solutions form a curve.</summary>
/// <typeparam name="TSelf">The evaluation's own type, which may keep whatever else was learnt at the point.</typeparam>
internal interface IEvaluation<TSelf>
    where TSelf : class, IEvaluation<TSelf>
{
    /// <summary>The point. The parameter that is followed comes last.</summary>
    double[] Unknowns { get; }

    /// <summary>The change in each unknown that counts as a length of 1.</summary>
    double[] Scales { get; }

    /// <summary>The residual, in units in which its terms are about 1 or less.</summary>
    double[] Residual { get; }

    /// <summary>The residual's derivatives by the unknowns, row by row. It is asked for at few points, and need not be exact.</summary>
    double[] Jacobian { get; }

    /// <summary>The length of a Newton step that is not worth taking.</summary>
    double Tolerance { get; }

    /// <summary>The same equations at another point; null if they have no value there.</summary>
    TSelf? At(double[] unknowns);
}
