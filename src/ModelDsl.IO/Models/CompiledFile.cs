namespace ModelDsl.IO;

/// <summary>A class marked [Model]: the name that reflection knows it by, and where it is declared.</summary>
internal sealed record ModelClass(string MetadataName, int Line, int Column);

/// <summary>What compiling gives, free of the compiler's types. The assembly is empty if there are errors.</summary>
internal sealed record CompiledFile(byte[] Assembly, ModelClass[] Classes, SourceDiagnostic[] Diagnostics)
{
    public static CompiledFile Read(BinaryReader reader)
    {
        byte[] assembly = reader.ReadBytes(reader.ReadInt32());
        var classes = new ModelClass[reader.ReadInt32()];
        for (int i = 0; i < classes.Length; i++)
            classes[i] = new ModelClass(reader.ReadString(), reader.ReadInt32(), reader.ReadInt32());
        var diagnostics = new SourceDiagnostic[reader.ReadInt32()];
        for (int i = 0; i < diagnostics.Length; i++)
            diagnostics[i] = new SourceDiagnostic(reader.ReadString(), (Severity)reader.ReadInt32(),
                reader.ReadInt32(), reader.ReadInt32(), reader.ReadString());
        return new CompiledFile(assembly, classes, diagnostics);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Assembly.Length);
        writer.Write(Assembly);
        writer.Write(Classes.Length);
        foreach (ModelClass model in Classes)
        {
            writer.Write(model.MetadataName);
            writer.Write(model.Line);
            writer.Write(model.Column);
        }

        writer.Write(Diagnostics.Length);
        foreach (SourceDiagnostic diagnostic in Diagnostics)
        {
            writer.Write(diagnostic.Id);
            writer.Write((int)diagnostic.Severity);
            writer.Write(diagnostic.Line);
            writer.Write(diagnostic.Column);
            writer.Write(diagnostic.Message);
        }
    }
}
