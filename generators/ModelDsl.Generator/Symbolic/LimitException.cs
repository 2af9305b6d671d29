namespace ModelDsl.Generator.Symbolic;

/// <summary>A model is past a limit of size. The message completes "This model has ...".</summary>
internal sealed class LimitException(string message) : Exception(message);
