using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Checking;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Planning.Space;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Output;

/// <summary>A file's global attributes: those that the recipe states, and those that its standard derives.</summary>
internal sealed partial class GlobalAttributes
{
    private readonly PlanContext context;
    private readonly Standard standard;
    private readonly Dictionary<string, string> stated;
    private readonly IReadOnlyList<string> unwritten = [];
    private readonly SourceRegistration? registration;
    private readonly bool hasGrid;

    /// <param name="space">Null when the grid could not be planned.</param>
    /// <param name="own">Facts of this file alone, such as its member.</param>
    public GlobalAttributes(
        PlanContext context,
        SpacePlan? space,
        IReadOnlyDictionary<string, string> own,
        DateTimeOffset now
    )
    {
        (this.context, standard, hasGrid) = (context, context.Standard, space is not null);
        stated = context
            .Recipe.Attributes.Concat(context.Settings.Attributes)
            .Concat(own)
            .GroupBy(pair => pair.Key)
            .ToDictionary(group => group.Key, group => group.Last().Value);
        registration = SourceRegistration.Of(context.Stated, standard, context.Tables);
        if (registration is not null)
        {
            stated["institution_id"] = registration.Facts["institution_id"];
            unwritten = SourceRegistration.FactsWithinSource;
        }

        Now = now.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);
        Facts = new(standard, context.Tables.Vocabulary, context.Entry, name => Given(name, space)) { Imposes = true };
    }

    public string Now { get; }

    public string Uuid { get; } = Guid.NewGuid().ToString();

    public Facts Facts { get; }

    /// <summary>What the recipe states of a facet that only the file's name will hold.</summary>
    public string? InName(string facet) =>
        standard.Facets.GetValueOrDefault(facet) is { OnlyInName: true } spec
        && stated.GetValueOrDefault(facet).NullIfBlank() is { } value
        && (spec.Pattern is null || Patterns.MatchesWhole(spec.Pattern, value))
            ? value
            : null;

    public void AddTo(NcAttributes attributes)
    {
        Dictionary<string, NcAttribute> all = [];
        foreach ((string name, FactSpec spec) in standard.Attributes)
        {
            if (!unwritten.Contains(name) && Facts[name] is { } value && (value.Length > 0 || spec.MayBeEmpty))
            {
                all[name] = Typed(name, spec.Type, Facts.Respelt(name, spec, value));
                WarnIfOverruled(name, spec, value);
            }
        }

        foreach ((string name, string value) in stated)
        {
            if (!standard.Attributes.ContainsKey(name) && IsAttribute(name, value))
            {
                all[name] = NcAttribute.Of(name, value);
            }
        }

        foreach (NcAttribute attribute in all.Values.OrderBy(attribute => attribute.Name, StringComparer.Ordinal))
        {
            attributes.Add(attribute);
        }
    }

    /// <summary>Adds the label of the member, where the standard keeps it in a variable.</summary>
    public void AddMember(MemoryDataset dataset)
    {
        if (standard.Encoding.Member is not { VariableLength: { } length, Fact: var name })
        {
            return;
        }

        string? label = Facts[name];
        if (label is null || label.Length > length || !label.All(char.IsAscii))
        {
            context.Report.Error(
                Codes.RecipeValue,
                context.Recipe.PlaceOf(name),
                $"\"{name}\" is {(label is null ? "absent" : $"not a label of up to {length} plain characters")}.",
                Remedy.SetAtTop(RecipeSetting.ToFillIn(name, standard.Fact(name)?.About))
            );
        }

        NcAttributes attributes = new()
        {
            { "standard_name", "realization" },
            { "long_name", "realization" },
            { "units", "1" },
            { "axis", "E" },
        };
        dataset.AddText(name, [dataset.Dimension($"str{length}", length)], attributes, [label ?? "r0i0p0"]);
    }

    /// <summary>The names of those that tell of this run.</summary>
    public List<string> OfTheRun(NcAttributes attributes) =>
        [
            .. attributes
                .Where(attribute =>
                    new[] { Now, Uuid, Product.NameAndVersion }.Any(part => attribute.Text?.Contains(part) == true)
                )
                .Select(attribute => attribute.Name),
        ];

    /// <summary>Reports faults in the source's registration, and returns what the rules find in the file.</summary>
    public IReadOnlyList<Finding> Check(FileIdentity planned, bool awaitsSteps = false)
    {
        foreach (Finding finding in registration?.Findings ?? [])
        {
            context.Report.Add(finding, context.Recipe.Path);
        }

        return PlanCheck.Run(planned, carriesRegistration: registration is not null, awaitsSteps);
    }

    /// <summary>Checks the attributes alone, for when the rest of the file could not be planned.</summary>
    public void CheckAlone()
    {
        MemoryDataset dataset = new("the planned file");
        AddTo(dataset.Header.Attributes);
        dataset.Add(context.Entry.OutName, context.Entry.Type, [], []);
        AddMember(dataset);
        foreach (Finding finding in Check(new(dataset, standard, context.Tables, context.Entry, InName)))
        {
            if (
                finding is not { Place: [':', .. var name], Severity: not Severity.Skipped }
                || name == "external_variables"
            )
            {
                continue;
            }

            bool followsFromGrid = standard.Fact(name)?.Derive.Exists(template => template.DrawsOn("grid")) == true;
            if (hasGrid || !followsFromGrid || dataset.Header.Attributes.Has(name))
            {
                Explain(finding);
            }
        }
    }

    /// <summary>A rule's finding on the planned file, told in terms of the recipe.</summary>
    public void Explain(Finding finding)
    {
        if (finding.Severity == Severity.Skipped || finding.Place is not [':', .. var name])
        {
            context.Report.Add(finding with { Resolution = RemedyAt(finding.Place) ?? finding.Remedy, Mend = null });
            return;
        }

        string? about = standard.Fact(name)?.About;
        string? derived = Facts.Derived(name);
        Remedy line =
            derived is not null && !stated.ContainsKey(name) && OriginOf(name) is { } origin
                ? $"It follows from \"{origin}\": correct that in the recipe."
            : !stated.TryGetValue(name, out string? given)
                ? Remedy.SetAtTop([RecipeSetting.ToFillIn(name, about), .. RequiredWith(name)])
            : derived is not null && derived != given ? $"Remove \"{name}\" from the recipe, and it is derived."
            : $"Correct \"{name}\" in the recipe.";
        context.Report.Add(
            finding with
            {
                Resolution = RemedyForNewSource(name, finding) ?? line,
                Mend = null,
            },
            context.Recipe.PlaceOf(name)
        );
    }

    /// <summary>The one key of the recipe from which an attribute is derived, if there is only one.</summary>
    private string? OriginOf(string name) =>
        standard.Fact(name)?.Derive is [var only]
        && only.Tokens.ToList() is [var token]
        && stated.ContainsKey(token.Name)
            ? token.Name
            : null;

    /// <summary>The attributes that are needed once this one is stated, such as the rest of a parent's.</summary>
    private IEnumerable<RecipeSetting> RequiredWith(string name) =>
        from pair in standard.Attributes
        where
            pair.Value is { Presence: Presence.Required, Derive: [], When: { } condition }
            && condition.Tokens.Any(token => token.Name == name)
            && !stated.ContainsKey(pair.Key)
        select RecipeSetting.ToFillIn(pair.Key, pair.Value.About);

    private static NcAttribute Typed(string name, NcType type, string value)
    {
        // CMOR's examples give branch times as Fortran writes them: 0.0D0.
        double? number = type.IsNumeric() ? value.Replace('D', 'e').Replace('d', 'e').ToNumber() : null;
        bool fits =
            number is { } known
            && double.IsFinite(known)
            && (type.IsFloating() || (double.IsInteger(known) && Math.Abs(known) <= int.MaxValue));
        return fits ? NcAttribute.Of(name, type, number!.Value) : NcAttribute.Of(name, value);
    }

    private string? Given(string name, SpacePlan? space) =>
        name switch
        {
            "run.now" => Now,
            "run.uuid" => Uuid,
            "run.software" => Product.NameAndVersion,
            "field.name" => context.Entry.OutName,
            "field.measures" when space?.IsSite == true => null,
            "field.measures" => string.Join(
                    ' ',
                    CoordinateKinds.Pairs(context.Entry.CellMeasures).Select(pair => pair.Variable)
                )
                .NullIfBlank(),
            "grid.nominal_resolution" => space?.NominalResolution,
            "grid.description" => space?.GridDescription,
            "grid.is_site" => space?.IsSite == true ? "yes" : null,
            _ when standard.Facets.GetValueOrDefault(name) is { About: null } => null,
            _ => stated.GetValueOrDefault(name).NullIfBlank(),
        };

    private Remedy? RemedyAt(string? place)
    {
        string? variable = place?.Split(':')[0];
        string suffix = standard.Encoding.BoundsSuffix;
        if (variable?.EndsWith(suffix, StringComparison.Ordinal) == true)
        {
            string axes = $"{{\"{variable[..^suffix.Length]}\": {{\"bounds\": \"rebuild\"}}}}";
            return Remedy.Set("axes", axes, "To put the bounds halfway between the values");
        }

        bool lacksInterval =
            place?.EndsWith(":cell_methods", StringComparison.Ordinal) == true
            && context.Entry.Properties["interval"] is not null;
        return lacksInterval ? Remedy.Set("interval", "\"<such as 1 hour>\"") : null;
    }

    /// <summary>Null unless the recipe describes its source itself, and the finding follows from that.</summary>
    private Remedy? RemedyForNewSource(string name, Finding finding)
    {
        if (
            !SourceRegistration.IsUsedBy(standard)
            || !stated.ContainsKey(SourceRegistration.FactNames[0]) && !stated.ContainsKey("source_description")
        )
        {
            return null;
        }

        if (finding.Severity == Severity.Warning && standard.Fact(name)?.IsRegistered == true)
        {
            return name == "source_id"
                ? "Register it before the data is published: 'mipkit source' prints the request."
                : "Ask the project to register it before the data is published.";
        }

        if (name is not ("source" or "source_id" or "source_label") || stated.ContainsKey(name))
        {
            return null;
        }

        List<RecipeSetting> lacking =
        [
            .. SourceRegistration
                .FactNames.Where(fact => !stated.ContainsKey(fact))
                .Select(fact => RecipeSetting.ToFillIn(fact, standard.Fact(fact)?.About)),
        ];
        return lacking.Count > 0
            ? "It follows from a source's seven facts. " + Remedy.SetAtTop(lacking)
            : "It follows from \"source_name\" and the source's other facts: correct those.";
    }

    private void WarnIfOverruled(string name, FactSpec spec, string value)
    {
        if (spec.Type == NcType.Char && stated.GetValueOrDefault(name).NullIfBlank() is { } given && given != value)
        {
            context.Report.Warn(
                Codes.RecipeKey,
                context.Recipe.PlaceOf(name),
                $"\"{name}\" is not the recipe's to set in {standard}, so '{given}' is not written.",
                "Remove it."
            );
        }
    }

    private bool IsAttribute(string name, string value)
    {
        string place = context.Recipe.PlaceOf(name);
        FactSpec? facet = standard.Facets.GetValueOrDefault(name);
        if (facet is { OnlyInName: true } && value.Length > 0 && InName(name) is null)
        {
            context.Report.Warn(
                Codes.RecipeKey,
                place,
                $"\"{name}\" is not {facet.About}, so it is written as an attribute, and is not in the file's name.",
                "Correct it, or give the attribute another name."
            );
            return true;
        }

        if (name.StartsWith('_') || value.Length == 0 || facet?.About is not null)
        {
            return false;
        }

        if (name == "tracking_prefix" || name == "cmor_version")
        {
            if (
                name == "cmor_version"
                || Facts["tracking_id"]?.StartsWith(value.TrimEnd('/') + "/", StringComparison.Ordinal) != true
            )
            {
                context.Report.Warn(
                    Codes.RecipeKey,
                    place,
                    $"\"{name}\" is not used: MipKit writes what {standard} prescribes.",
                    "Remove it."
                );
            }

            return false;
        }

        if (!AttributeName().IsMatch(name))
        {
            context.Report.Error(
                Codes.RecipeKey,
                place,
                $"\"{name}\" cannot be the name of an attribute.",
                "Start it with a letter, and use letters, digits and underscores. "
                    + "For a comment, start the key with '#'."
            );
            return false;
        }

        if (EntryKeys.Named(name) is { IsForEntriesOnly: true })
        {
            context.Report.Warn(
                Codes.RecipeKey,
                place,
                $"At the top of the recipe, \"{name}\" is only written as a global attribute.",
                "For it to take effect, move it into the variable's entry."
            );
        }

        List<string> known =
        [
            .. standard.Attributes.Keys,
            .. standard.Attributes.Values.SelectMany(spec => spec.Aliases),
            .. standard.Facets.Keys,
            .. RecipeReader.Settings,
            .. EntryKeys.All.Select(key => key.Name),
        ];
        if (
            !known.Contains(name)
            && !StandardCatalog.All.Any(other => other.Attributes.ContainsKey(name))
            && Spelling.Nearest(name, known, 1, name.Length < 8 ? 1 : 2) is [var near]
        )
        {
            context.Report.Warn(
                Codes.RecipeKey,
                place,
                $"\"{name}\" is no key of {standard}, and is written as a further attribute. Did you mean \"{near}\"?",
                $"Rename it to \"{near}\"."
            );
        }

        return true;
    }

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_.@+ -]{0,200}\z")]
    private static partial Regex AttributeName();
}
