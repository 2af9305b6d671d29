namespace ModelDsl;

/// <summary>How a model is integrated.</summary>
public enum IntegrationMethod
{
    /// <summary>Taylor series, changing to Radau IIA while the model is stiff.</summary>
    Automatic,

    /// <summary>Taylor series however stiff the model. Radau IIA only steps off points that have no series.</summary>
    Taylor,

    /// <summary>The implicit Radau IIA method of order 13 throughout.</summary>
    Radau,
}
