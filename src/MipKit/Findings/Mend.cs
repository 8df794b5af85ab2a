using System.Text.Json.Serialization;

namespace MipKit.Findings;

/// <summary>The kinds of change that need no person to decide them.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<MendKind>))]
internal enum MendKind
{
    /// <summary>
    /// Set the attribute at the finding's place to the value, in the type that the standard or the variable gives it.
    /// </summary>
    SetAttribute,

    /// <summary>Give the file the value as its name.</summary>
    Rename,

    /// <summary>Put the file in the value, a folder below the archive's root.</summary>
    Move,

    /// <summary>Give the coordinate at the finding's place bounds, in a variable that the value names.</summary>
    AddBounds,

    /// <summary>Write the checksum file that the value names.</summary>
    WriteChecksum,

    /// <summary>Remove the attribute at the finding's place.</summary>
    RemoveAttribute,

    /// <summary>Copy the file into the layout that its standard asks for.</summary>
    Repack,

    /// <summary>Give the attribute at the finding's place a new unique id.</summary>
    NewId,

    /// <summary>Add the scalar coordinate that the finding's place names, as the table gives it.</summary>
    AddScalar,

    /// <summary>Take the coordinates of the file that the value names, where they differ by rounding alone.</summary>
    TakeCoordinates,
}

/// <summary>The one right answer to a finding.</summary>
internal sealed record Mend(MendKind Kind, string Value)
{
    public static Mend NewId { get; } = new(MendKind.NewId, "");

    public static Mend? Set(string? value) => value is null ? null : new(MendKind.SetAttribute, value);
}
