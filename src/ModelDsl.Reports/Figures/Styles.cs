namespace ModelDsl.Reports;

/// <summary>How a line is drawn.</summary>
public enum Stroke
{
    /// <summary>The first line is solid and each later one has its own dashes, so that they differ in grey too.</summary>
    Automatic,

    /// <summary>Unbroken; by convention, stable.</summary>
    Solid,

    /// <summary>Dashed; by convention, unstable.</summary>
    Dashed,
}

/// <summary>How a point is drawn.</summary>
public enum Marker
{
    /// <summary>A black disc; by convention, stable.</summary>
    Filled,

    /// <summary>A black ring; by convention, unstable.</summary>
    Open,

    /// <summary>A coloured diamond, for a bifurcation or another special point.</summary>
    Diamond,

    /// <summary>A small coloured dot, for many points.</summary>
    Dot,
}
