using ModelDsl.Kernels;

namespace ModelDsl.Analysis;

/// <summary>Looks up what a user names, and lists what there is when the name is wrong.</summary>
internal static class Names
{
    public static int State(ModelLayout layout, string name) => Find(layout, "state", layout.States, name);

    public static int Parameter(ModelLayout layout, string name) => Find(layout, "parameter", layout.Parameters, name);

    public static int Coupling(ModelLayout layout, string name) =>
        Find(layout, "coupling", Array.ConvertAll(layout.Couplings, coupling => coupling.Name), name);

    private static int Find(ModelLayout layout, string kind, string[] names, string name) =>
        Array.IndexOf(names, name) is >= 0 and int index
            ? index
            : throw new ArgumentException($"{layout.Name} has no {kind} named '{name}'. " +
                (names.Length == 0 ? "It declares none." : $"Its {kind}s are: {string.Join(", ", names)}."));
}
