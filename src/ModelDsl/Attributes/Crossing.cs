namespace ModelDsl;

/// <summary>The direction in which a threshold fires.</summary>
public enum Crossing
{
    /// <summary>From negative to positive.</summary>
    Rising,

    /// <summary>From positive to negative.</summary>
    Falling,

    /// <summary>In both directions.</summary>
    Either,
}
