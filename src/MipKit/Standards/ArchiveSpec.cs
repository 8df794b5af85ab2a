namespace MipKit.Standards;

/// <summary>How a standard's archives are searched and exported.</summary>
internal sealed class ArchiveSpec;
