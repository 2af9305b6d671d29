namespace ModelDsl;

/// <summary>A model that comes with a word on which regime of its protocol the analysis is to take.</summary>
internal interface IHeldModel : IModel
{
    RegimeChoice Choice { get; }
}

/// <param name="HoldTime">The time at which to hold the equations, if the user chose one.</param>
/// <param name="RunLength">How long the model's author meant it to run, if the file says.</param>
internal readonly record struct RegimeChoice(double? HoldTime, double? RunLength);
