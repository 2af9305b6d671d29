namespace ModelDsl.Analysis;

/// <summary>Checks of a user's numbers. Each returns the number, or refuses it by the parameter's name.</summary>
internal static class Arguments
{
    public static double Finite(double value, string name) => double.IsFinite(value)
        ? value
        : throw new ArgumentOutOfRangeException(name, value, $"The {name} must be a finite number.");

    public static double Positive(double value, string name) => value > 0 && double.IsFinite(value)
        ? value
        : throw new ArgumentOutOfRangeException(name, value, $"The {name} must be a finite number above 0.");

    public static double Strength(double strength) => Finite(strength, nameof(strength));
}
