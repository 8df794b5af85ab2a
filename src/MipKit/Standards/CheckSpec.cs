namespace MipKit.Standards;

/// <summary>What a standard says to the checker, beyond its attributes, names and encoding.</summary>
internal sealed class CheckSpec
{
    /// <summary>The rules whose breach is only a warning in this standard.</summary>
    public List<string> Warnings { get; set; } = [];

    /// <summary>The clause behind each rule, by its code or by the three letters of its family.</summary>
    public Dictionary<string, string> Clauses { get; set; } = [];

    /// <summary>Earlier forms of the standard, which are recognised but not checked.</summary>
    public List<Predecessor> Predecessors { get; set; } = [];

    /// <summary>Files are netCDF-4 classic, compressed as the encoding says, and hold one field.</summary>
    public bool PrescribesStorage { get; set; }

    /// <summary>Though storage is prescribed, a file may be larger than 4 GB.</summary>
    public bool AnyFileSize { get; set; }

    /// <summary>The time of interval data is the midpoint of its bounds.</summary>
    public bool TimesAreMidpoints { get; set; }

    /// <summary>A mean may be stamped with the end of its period.</summary>
    public bool TimesMayEndPeriods { get; set; }

    /// <summary>Time may count in any unit of fixed length, not only in the one that MipKit writes.</summary>
    public bool AnyTimeUnit { get; set; }

    /// <summary>Where the table's entry asks for the model's sampling step, its absence is an error.</summary>
    public bool NeedsInterval { get; set; }

    /// <summary>Latitude and longitude bounds are recommended, not required.</summary>
    public bool HorizontalBoundsOptional { get; set; }
}

internal sealed class Predecessor
{
    public string Name { get; set; } = "";

    public string Title { get; set; } = "";

    /// <summary>For each attribute, a regular expression that its value matches.</summary>
    public Dictionary<string, string> Attributes { get; set; } = [];

    public string Remedy { get; set; } = "";
}

/// <summary>
/// How files of earlier versions become files of this one. Aliases take their proper names, and imposed values are set,
/// without being listed.
/// </summary>
internal sealed class MigrationSpec
{
    /// <summary>The standards and predecessors that can be migrated.</summary>
    public List<string> From { get; set; } = [];

    /// <summary>Earlier names of attributes, each with its present one.</summary>
    public Dictionary<string, string> Renamed { get; set; } = [];

    public List<string> Dropped { get; set; } = [];

    /// <summary>Templates for attributes whose form has changed. The first that renders is used.</summary>
    public Dictionary<string, List<Template>> Rewritten { get; set; } = [];
}
