namespace ModelDsl.Reports.Writing;

internal sealed record Section(string Heading, string? Text);
