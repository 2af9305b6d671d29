namespace ModelDsl.Xpp;

/// <summary>A place in a .ode file, counted from 1.</summary>
internal readonly record struct Place(int Line, int Column);

/// <summary>A line that is read, but perhaps not as its author meant.</summary>
internal sealed record OdeWarning(Place Place, string Message)
{
    /// <summary>A line that is read as meant, where XPPAUT runs the file and gives another result.</summary>
    public static OdeWarning Differs(Place place, string ours, string theirs) => new(place, $"{ours}; XPPAUT 6.11 {theirs}");
}

/// <summary>Why a .ode file cannot be translated.</summary>
internal sealed class OdeException(Place place, string message) : Exception(message)
{
    public Place Place { get; } = place;

    public static OdeException Unsupported(Place place, string construct, string remedy = "ModelDsl reads deterministic differential equations with resets") =>
        new(place, $"{construct} is not supported; {remedy}");

    /// <summary>Users' text as a message shows it: short, and on one line.</summary>
    public static string Quote(string text)
    {
        string shown = string.Concat(text.Trim().Take(40).Select(c => char.IsControl(c) ? ' ' : c));
        return text.Trim().Length > 40 ? $"'{shown}…'" : $"'{shown}'";
    }
}
