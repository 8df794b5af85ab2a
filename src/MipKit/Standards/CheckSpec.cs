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

    /// <summary>Bounds and their dimension must have the names that the encoding gives them.</summary>
    public bool PrescribesBoundsNames { get; set; }

    /// <summary>Layers of depth start at the surface, and each where the one above it ends.</summary>
    public bool LayersAreContiguous { get; set; }

    /// <summary>Beside a native grid no other is labelled gr, and a numbered label means one grid in a model.</summary>
    public bool HasPrimaryGrid { get; set; }

    /// <summary>A template; when it renders, a variable that the tables lack is no fault.</summary>
    public Template? AnyVariableWhen { get; set; }

    /// <summary>A template; when it renders, time should count in the units of the parent run.</summary>
    public Template? ParentTimeUnitsWhen { get; set; }

    /// <summary>Frequencies that a sum or a mean may have in place of its table's, with a warning.</summary>
    public List<string> ToleratedFrequencies { get; set; } = [];

    /// <summary>The program that a project runs before it publishes a file, as messages name it.</summary>
    public string? Gatekeeper { get; set; }

    /// <summary>What that program requires of the field's own attributes.</summary>
    public Dictionary<string, Demand> FieldDemands { get; set; } = [];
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
