namespace ModelDsl;

/// <summary>A model whose time the analysis is to hold.</summary>
internal interface IHeldModel : IModel
{
    double HoldTime { get; }
}
