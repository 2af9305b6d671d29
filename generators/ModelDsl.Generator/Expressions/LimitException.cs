namespace ModelDsl.Generator.Expressions;

/// <summary>A model is past a limit of size. The message completes "This model has ...".</summary>
internal sealed class LimitException(string message) : Exception(message);
