using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using ModelDsl.Generator.Description;
using ModelDsl.Generator.Diagnostics;
using ModelDsl.Generator.Emitting;
using ModelDsl.Generator.Reading;

namespace ModelDsl.Generator;

/// <summary>Checks each class marked [Model], and adds its kernels and its solver.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class ModelGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<ReadModel> models = context.SyntaxProvider
            .ForAttributeWithMetadataName("ModelDsl.ModelAttribute", static (node, _) => node is TypeDeclarationSyntax, ModelReader.Read)
            .WithTrackingName("Read");

        // A description holds no positions, so an edit that only moves a model does not differentiate it again.
        IncrementalValuesProvider<EmittedModel> emitted = models
            .Select(static (model, _) => model.Description)
            .Where(static description => description is not null)
            .WithTrackingName("Describe")
            .Select(static (description, cancellation) => ModelEmitter.Emit(description!, cancellation))
            .WithTrackingName("Emit");
        context.RegisterSourceOutput(emitted, static (output, model) => output.AddSource(model.HintName, model.Source));

        context.RegisterSourceOutput(models.Select(static (model, _) => model.Problems).WithTrackingName("Diagnose"), static (output, problems) =>
        {
            foreach (Problem problem in problems)
                output.ReportDiagnostic(problem.ToDiagnostic());
        });

        var refused = emitted.Where(static model => model.Refusal is not null).Combine(models.Collect());
        context.RegisterSourceOutput(refused, static (output, pair) =>
        {
            Location location = pair.Right.First(model => model.Description?.HintName == pair.Left.HintName).Location;
            output.ReportDiagnostic((pair.Left.Refusal! with { Location = location }).ToDiagnostic());
        });
    }
}
