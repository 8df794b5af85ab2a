using System.Text.Json.Nodes;
using MipKit.Checking;
using MipKit.Recipes;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Drafting;

/// <summary>One entry of a drafted recipe's "variables".</summary>
internal sealed class EntryDraft
{
    private const int MostRunnersUp = 4;
    private const int MostOptions = 8;
    private static readonly Dictionary<string, string> Questions = new()
    {
        ["time_stamps"] = "whether each time stamp marks the start, middle or end of its period",
        ["accumulation"] =
            "per_step if each value is the total of its own step; since_start or since_midnight for running totals",
        ["time_units"] = "what the times count, such as days since 1850-01-01, or how they are written, such as YYYYMM",
        ["positive"] = "up or down: the direction in which the input's flux is positive",
        ["time_bounds"] = "rebuild, if each value stands for the period that holds its stamp",
    };

    private readonly EntryChoice choice;
    private readonly OrderedDictionary<string, string>? definition;

    /// <summary>The entries among which the provider must choose; none where that is settled.</summary>
    private readonly List<Candidate> open = [];

    /// <param name="isClosed">
    /// Even an entry that misfits is drafted: it can be computed, or the standard takes no other.
    /// </param>
    public EntryDraft(RawField field, EntryChoice choice, TableSet tables, string? variable, bool isClosed)
    {
        (Field, this.choice) = (field, choice);
        if (choice.Chosen is [var best, ..] && (best.Fits || isClosed))
        {
            Entry = best.Entry;
            return;
        }

        if (choice.Chosen.Count == 0 && choice.Possible.FindAll(each => each.Fits || isClosed) is [_, ..] fitting)
        {
            (open, Entry) = (fitting, fitting[0].Entry);
            return;
        }

        VariableEntry? kin = choice.Chosen.FirstOrDefault()?.Entry;
        definition = OwnDefinition.For(field, kin, tables);
        string? name = variable ?? kin?.OutName;
        MipTable table = OwnDefinition.TableFor(name, definition["frequency"], kin, tables);
        string? taken =
            name is not null && table.Find(name) is [var namesake, ..]
                ? $", other than {name}: the table's {namesake} has the frequency {namesake.Frequency} and the "
                    + $"dimensions {namesake.Properties["dimensions"]}"
                : null;
        Entry = OwnDefinition.AsEntry(
            name is not null && taken is null
                ? name
                : Blank.Of($"a name for '{field.Name}', of letters and digits{taken}"),
            definition,
            table
        );
    }

    public RawField Field { get; }

    /// <summary>An entry of the tables is drafted, or offered among others.</summary>
    public bool IsOfTables => definition is null;

    /// <summary>Where the choice is open, the likeliest.</summary>
    public VariableEntry Entry { get; }

    /// <summary>The tables' name for what the field holds; null where that is in doubt.</summary>
    public string? Quantity => choice.Chosen.FirstOrDefault()?.Entry.OutName;

    /// <summary>The variables that it may be, where more than a few words say so but the choice is open.</summary>
    public IEnumerable<string> Options =>
        open.Where(each => each.Likeness != Likeness.Faint).Select(each => each.Entry.OutName);

    /// <summary>Among fields that are the same variable, the higher is the one to draft.</summary>
    public (bool, Likeness) Merit => (Entry.IsInTables, choice.Chosen.FirstOrDefault()?.Likeness ?? Likeness.Faint);

    /// <summary>Global attributes of this variable alone.</summary>
    public Dictionary<string, string> Attributes { get; init; } = [];

    /// <summary>Other fields that are the same variable, with as much right.</summary>
    public IReadOnlyList<RawField> Twins { get; set; } = [];

    public JsonObject ToJson(IEnumerable<string> inputs, bool needsPosition, PlanTrial trial)
    {
        string? units = Field.Units is null ? null : $"in {Field.Units}";
        string? step = Field.Step is null ? null : $"every {Field.Step}";
        string[] facts = [.. new[] { Field.LongName, Field.StandardName, units, step }.OfType<string>()];
        JsonObject json = new()
        {
            ["#"] = $"{Field.Source.Variable}{(facts.Length > 0 ? ": " : "")}{string.Join(", ", facts)}.",
        };
        AddChoice(json);
        json["from"] =
            Twins.Count == 0
                ? Field.From
                : Blank.Of($"which of these is {Quantity}: {Twins.Prepend(Field).Select(Titled).Listed()}");
        json["inputs"] = new JsonArray([.. inputs.Select(path => (JsonNode)path)]);
        if (Field.HasBareMonths)
        {
            json["#climatology"] =
                "The times are months without a year. If they are those of a single year, "
                + "choose an entry for a series, and give their dates under \"axes\".";
            json["climatology"] = Blank.Of("the first and the last year of the climatology, such as [1981, 2010]");
            json["time_units"] = "MM";
            json["axes"] = new JsonObject { ["time"] = Field.Time!.Name };
        }

        if (Field.Dates is { } dates)
        {
            json["time_from"] = dates.ToJson();
        }

        if (Attributes.Count > 0)
        {
            json["attributes"] = new JsonObject(
                Attributes.Select(each => KeyValuePair.Create(each.Key, (JsonNode?)each.Value))
            );
        }

        if (Field.Members is { } members)
        {
            json["members"] = Blank.Of(
                $"a list of {members.Length} labels, one for each member along '{members.Name}'"
            );
        }

        if (needsPosition)
        {
            json["site"] = new JsonObject
            {
                ["latitude"] = Blank.Of("the site's latitude, in degrees north"),
                ["longitude"] = Blank.Of("the site's longitude, in degrees east"),
            };
        }

        AddStation(json);

        // Without its dimensions, a definition would seem to need a mean over the map.
        bool canBeTried = definition is null || Blank.Question(definition["dimensions"]) is null;
        foreach ((int index, Finding finding) in (canBeTried ? trial.Findings(Field, Entry) : []).Index())
        {
            AddFinding(json, finding, index + 1);
        }

        return json;
    }

    private static string Titled(RawField field) =>
        field.LongName is null ? field.From : $"{field.From} ({field.LongName})";

    private void AskForChoice(JsonObject json)
    {
        List<Candidate> options = [.. open.DistinctBy(each => each.Entry.ToString())];
        json["#variable"] =
            "The input does not show which entry it is. If it is none of these, remove this one, "
            + $"or define it by running init with --from {Shell.Quote(Field.Name)} --variable NAME.";
        json["table"] = options.TrueForAll(each => each.Entry.Table == Entry.Table)
            ? Entry.Table.Name
            : Blank.Of(
                $"the table of the variable below: {options.Select(each => each.Entry.Table.Name).Distinct().Listed()}"
            );
        json["variable"] = Blank.Of(
            $"the variable, if it is one of: {options.Select(each => each.ToString()).Listed(MostOptions)}"
        );
    }

    /// <summary>The entry's table, unless the input would fit another step, or both means and instants.</summary>
    private string TableOrBlank()
    {
        List<Candidate> homes = choice.Chosen.FindAll(each => each.Fits && each.Entry.Key == Entry.Key);
        bool tellsSampling =
            Field.IsInstant
            || Field.IsOverPeriods
            || Field.Station is not null
            || Field.IsFinerThan(Entry)
            || Field.Time?.Attributes.Has("bounds") == true;
        string? doubt =
            !Entry.IsInTables || !Field.HasTime || Entry.Frequency?.Name == "fx" ? null
            : Field.Step is null ? "its time step"
            : !tellsSampling && homes.DistinctBy(each => each.Traits.TimeMethods is ["point"]).Count() > 1
                ? "whether it holds means or instants"
            : null;
        IEnumerable<string> tables = homes.Select(each => $"{each.Entry.Table.Name} ({each.Entry.Frequency})");
        return doubt is null
            ? Entry.Table.Name
            : Blank.Of($"the table, since the input does not show {doubt}: {tables.Listed()}");
    }

    private void AddChoice(JsonObject json)
    {
        if (open.Count > 0)
        {
            AskForChoice(json);
            return;
        }

        List<Candidate> others = [.. choice.Candidates.Where(each => each.Entry != Entry).Take(MostRunnersUp)];
        json["#variable"] = Entry.IsInTables
            ? $"The likely entry is {Entry}: {Entry.LongName}, in {Entry.Units}."
            : "No entry of the tables fits, so the recipe defines its own. "
                + "To look for one, run: mipkit tables search WORD";
        if (others.Count > 0)
        {
            json["#runners-up"] = string.Join(", ", others);
        }

        json["table"] = TableOrBlank();
        json["variable"] = Entry.Key;
        if (definition is not null)
        {
            json["definition"] = new JsonObject(
                definition.Select(each => KeyValuePair.Create(each.Key, (JsonNode?)each.Value))
            );
        }
    }

    private void AddStation(JsonObject json)
    {
        if ((Field.Station?.DeepClone() ?? (Field.IsFinerThan(Entry) ? new JsonObject() : null)) is not { } station)
        {
            return;
        }

        json["station"] = station;
        if (Field.IsFinerThan(Entry))
        {
            station["average"] = true;
            station["least_coverage"] = Blank.Of(
                "the share of a step that rows must cover for it to be averaged, such as 0.75"
            );
        }

        if (Field.HasBareStamps)
        {
            json["time_stamps"] = Blank.Of(Questions["time_stamps"]);
        }

        if (Field.LikelyMarkers.Count > 0)
        {
            json["#missing_values"] = "These stand apart from the column's other values.";
            json["missing_values"] = new JsonArray([.. Field.LikelyMarkers.Select(marker => (JsonNode)marker)]);
        }

        if (Field.Units is null)
        {
            string hint = Hints.TowerUnits(Entry.OutName) is { } usual ? $"; flux towers report {usual}" : "";
            json["units"] = Blank.Of($"the units of '{Field.Name}'{hint}");
        }

        if (Field.Units is null && Entry.StandardName == "precipitation_flux")
        {
            json["accumulation"] = Blank.Of(
                "per_step if each row has an amount or a rate of its own, since_start if they are running totals"
            );
        }
    }

    // A refusal that one line would resolve becomes that line's blank.
    private void AddFinding(JsonObject json, Finding finding, int number)
    {
        string message = finding.Message.Replace(Field.Source.Path + ": ", "");
        if (Blank.Question(Entry.Key) is not null)
        {
            message = message.Replace(Entry.ToString(), "the variable");
        }

        string key = finding.Resolution?.Changes.FirstOrDefault(change => !change.IsAtTop)?.Settings[0].Key ?? "";
        if (json.ContainsKey(key))
        {
            return;
        }

        RecipeKey<VariableRecipe>? known = EntryKeys.Named(key);
        bool takesOneValue = known?.Example[0] is not (null or '{' or '[');
        if (PlanTrial.ComputingOffer(finding) is { } computing)
        {
            json[$"#{key}"] = message;
            json[key] = JsonNode.Parse(computing.Value);
        }
        else if (key == "time_stamps")
        {
            json[key] = Blank.Of(Questions[key]);
        }
        else if (finding.Severity == Severity.Error && takesOneValue && key is not ("gaps" or "duplicates"))
        {
            string question = Questions.TryGetValue(key, out string? own) ? $"{own}." : known!.About;
            if (finding.Resolution!.Changes.Any(change => change.Settings[0].Key != key) || key == "units")
            {
                json[$"#{key}"] = finding.Remedy;
            }

            json[key] = Blank.Of($"{question} {message}");
        }
        else
        {
            json[$"#check {number}"] = $"{message} {finding.Remedy}".Trim();
        }
    }
}
