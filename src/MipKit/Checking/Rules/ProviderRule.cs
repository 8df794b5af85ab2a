using MipKit.Findings;
using MipKit.Standards;

namespace MipKit.Checking.Rules;

/// <summary>
/// A requirement on what a provider gives: a recipe, its inputs, or the facts of a new source. It has no check of its
/// own, since the code that reads those reports each breach, under one of the <see cref="Codes"/>.
/// </summary>
internal sealed class ProviderRule(string code, string title, string explanation, string remedy)
    : Rule(code, title, explanation, remedy)
{
    public static IReadOnlyList<ProviderRule> All { get; } =
    [.. OnRecipes(), .. OnInputs(), .. OnValues(), .. OnSources()];

    protected override Severity DefaultSeverity => IsWarning ? Severity.Warning : Severity.Error;

    protected override string CommonClause => IsOnSource ? "the registration of a source" : "MipKit's own requirement";

    private bool IsWarning { get; init; }

    private bool IsOnSource { get; init; }

    public override bool AppliesTo(Standard standard) => !IsOnSource || SourceRegistration.IsUsedBy(standard);

    private static ProviderRule[] OnRecipes() =>
        [
            new(
                Codes.RecipeValue,
                "The recipe's values can be used",
                "Each value has the form that its key takes, and suits the field: a period, a selected index, a chunk "
                    + "shape, an uncertainty, a forecast's start date and member. A sampling interval that the cell "
                    + "method should state and the recipe lacks is a warning.",
                "Write the value as the message shows."
            ),
            new(
                Codes.RecipeKey,
                "The recipe's keys are known",
                "An entry takes only its own keys, \"axes\" names only axes of the table entry, and an attribute needs "
                    + "a valid name. A key that is given twice, that is not the recipe's to set, or that looks like a "
                    + "misspelt attribute is a warning. "
                    + "A key of an entry that can have no effect on its variable is reported.",
                "Correct or remove the key. A comment's key starts with '#'."
            ),
            new(
                Codes.Blank,
                "Nothing in the recipe is left to fill in",
                "'mipkit init' marks with TODO what only the provider knows. "
                    + "Such a placeholder is never written to a file.",
                "Replace the text that starts with TODO."
            ),
            new(
                Codes.TableEntry,
                "The variable has one usable table entry",
                "The table and the variable exist and lead to one entry, which is complete and uses only axes that are "
                    + "defined. A variable that the recipe defines itself is a warning, as is a definition that the "
                    + "tables make needless.",
                "Name the table, and the variable by its key. 'mipkit tables search WORDS' finds entries."
            ),
            new(
                Codes.Name,
                "The output can be named",
                "Each part of the file's name and folder has a value that can stand in a path. A template of the "
                    + "recipe's that gives other names than the standard's is a warning.",
                "Add or correct the attribute that the message names, or remove the template."
            ),
            new(
                Codes.Output,
                "Each output has a place of its own, and can be written",
                "No two outputs share a path, and none replaces its own input or a file that was made from something "
                    + "else, or overlaps another in time. A failure to write, as on a full disk, is reported here too.",
                "Give each output its own attributes, or choose another --out or --dataset-version. "
                    + "--overwrite replaces a file."
            ),
        ];

    private static ProviderRule[] OnInputs() =>
        [
            new(
                Codes.InputFile,
                "The inputs exist and can be read",
                "Each entry names inputs, each pattern matches a file, and each file is whole. A field that does not "
                    + "change with time has one input.",
                "Correct the path, which in a recipe is relative to the recipe's folder, or copy the file again."
            ),
            new(
                Codes.Variable,
                "The input holds the variable that is meant",
                "One variable of the input is the field, and its flags mean what the table's do. Another standard name "
                    + "than the table's is a warning. Another statistic over time, such as a mean for a maximum, "
                    + "is refused.",
                "Name the input's variable with \"from\", and check that the table entry is the one for it."
            ),
            new(
                Codes.Axis,
                "The input has the axes of the table entry",
                "Each axis is found, with the levels, labels and formula terms that the table asks for, and no longer "
                    + "dimension is left over. MipKit interpolates or averages only when asked. Bounds that had "
                    + "to be guessed, and an axis of another standard name, are warnings.",
                "Say in \"axes\" where an axis is or what its values are, "
                    + "or pick one index of a dimension with \"select\"."
            ),
            new(
                Codes.Grid,
                "The input's grid can be written",
                "Latitudes and longitudes are found and possible, all inputs of an entry share one grid and one set of "
                    + "levels, and a grid that the standard prescribes is kept to. "
                    + "Unusable vertices, and a site that is not where it is registered, are warnings.",
                "Name the coordinates in \"axes\", give a site's position in \"site\", or use \"regrid\"."
            ),
            new(
                Codes.Time,
                "The input's times have one meaning",
                "Time can be read as dates of one calendar, is stored exactly enough for its steps, and has bounds "
                    + "that are periods of the frequency. A forecast's times agree with its start. Stamps that may "
                    + "mark the start or the end of their periods are a warning. "
                    + "Bounds that contradict the stamps are refused.",
                "State what the input leaves open or has wrong: \"time_units\", \"time_from\", \"calendar\", "
                    + "\"time_stamps\" or \"time_bounds\"."
            ),
            new(
                Codes.Steps,
                "The time steps form one series of the table's frequency",
                "Once the inputs are joined, there is at least one step, and each follows the last by one period, "
                    + "without gaps or repeats. The series should cover the recipe's \"period\". "
                    + "Running totals fall only where they are known to start again.",
                "Supply the absent inputs, set \"gaps\" or \"duplicates\", or choose a table of the input's frequency."
            ),
            new(
                Codes.Units,
                "The input's units convert to the table's in one way",
                "Units are read by UDUNITS-2. What they leave open is not guessed: the time over which an amount was "
                    + "gathered, whether a temperature is a difference, which substance a mass is of, "
                    + "or which kind of fraction or salinity is meant.",
                "State the input's true \"units\", and where the message asks for it \"accumulation\", \"difference\" "
                    + "or \"scale_factor\"."
            ),
            new(
                Codes.Sign,
                "The direction of a flux is known",
                "Where the table counts a flux up or down, the input or the recipe must say how the input counts it. A "
                    + "direction that the input states and the table lacks cannot be matched, and is reported too. "
                    + "So are values whose sign is evidently reversed, unless \"flip_sign\" is stated.",
                "State the input's direction in \"positive\", or decide with \"flip_sign\"."
            ),
            new(
                Codes.Packing,
                "The stored numbers can be turned into values",
                "scale_factor and add_offset are usable, no other attribute looks like packing, and no flag would be "
                    + "taken for a value. A packed variable whose valid range has the unpacked type is a warning.",
                "State \"scale_factor\", \"add_offset\", \"missing_values\" or \"valid_range\" in the recipe."
            ),
            new(
                Codes.StationTable,
                "A station table can be read in only one way",
                "It has a header and whole rows. Its dates, time zone, numbers, sites and positions are unambiguous, "
                    + "and its rows have the table's frequency or can be averaged to it. "
                    + "A row that is short, or that is left out as a note, is a warning.",
                "Correct the row that the message names, or say under \"station\" what the table leaves open."
            ),
        ];

    private static ProviderRule[] OnValues() =>
        [
            new(
                Codes.UndeclaredFill,
                "The input holds no undeclared fill value",
                "A number such as -9999 that stands far from all other values would be converted and written as data.",
                "List it in \"missing_values\", or in \"not_missing\" if it is data."
            ),
            new(
                Codes.Implausible,
                "The written values are plausible",
                "Their extremes are compared with MipKit's own wide range for the standard name, or with the table's "
                    + "flags. A field that is wholly missing, and a flux whose sign looks reversed, are reported too.",
                "Check the input's units, direction and missing values, and state the true ones in the recipe."
            )
            {
                IsWarning = true,
            },
            new(
                Codes.Masked,
                "No value is lost to the input's valid range",
                "Values outside the input's valid_min, valid_max or valid_range are written as missing, and counted.",
                "If they are data, set \"valid_range\" to \"ignore\". If not, state the range there to confirm it."
            )
            {
                IsWarning = true,
            },
            new(
                Codes.Unstorable,
                "Every value fits the table's type",
                "No value is infinite or too large for the type, and a field of integers gets only whole numbers.",
                "Check the variable, its units, its packing and its missing values."
            ),
        ];

    private static ProviderRule[] OnSources() =>
        [
            new(
                Codes.SourceFact,
                "The facts of a new source are valid",
                "The release year has four digits, the name and the version can be part of a file name, "
                    + "and the region, the source type and the institution are spelt as in the vocabulary. "
                    + "An id that differs from the one that would be registered is a warning.",
                "Correct the fact that the message names."
            )
            {
                IsOnSource = true,
            },
            new(
                Codes.SourceClash,
                "A new source is not registered already",
                "Its source_id follows from its name and version, and must be free. A source that is registered with "
                    + "the same facts, or a name that other sources use, is a warning.",
                "If it is the registered source, give only its \"source_id\". If not, choose another name or version."
            )
            {
                IsOnSource = true,
            },
            new(
                Codes.NewInstitution,
                "The institution of a new source is registered",
                "A source belongs to an institution of the vocabulary. The message names the nearest ones.",
                "If it is new, register it as well, with its full name and address."
            )
            {
                IsOnSource = true,
                IsWarning = true,
            },
        ];
}
