using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Cmor.Definitions;
using MipKit.NetCdf;
using MipKit.Output;
using MipKit.Planning;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Cmor.Files;

/// <summary>Adds to a planned file what a program can ask of CMOR, and a recipe cannot ask of MipKit.</summary>
internal sealed partial class Amendments(Variable variable, IReadOnlyList<Definitions.Term> terms, PlanContext context)
{
    private const string QuantizationVariable = "quantization_info";

    private readonly string now = DateTime.UtcNow.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    public void Apply(PlannedFile file)
    {
        NcHeader header = file.Dataset.Header;
        NcVariable field = file.Main.Target;
        AddRegisteredFacts(header.Attributes);
        AddRequiredFacts(header.Attributes);
        AddBrand(header.Attributes);
        NameTable(header.Attributes);
        AddHistory(header.Attributes);
        string? comment = field.Attributes.Text("comment");
        Add(variable.Attributes, field);
        if (variable.Attributes.Text("comment") is { } own && comment is not null)
        {
            field.Attributes.Add("comment", $"{own}, {Path.GetFileName(variable.Table.Path)} comment: {comment}");
        }

        foreach (Axis axis in variable.Dimensions.Axes)
        {
            Add(axis.Attributes, header.Variable(axis.Name));
            AddInterval(axis, field);
        }

        foreach (Definitions.Term term in terms)
        {
            Add(term.Attributes, header.Variable(term.Name));
        }

        AddForecast(file.Dataset, field);
        if (variable.Dimensions.Grid is { } grid)
        {
            GridAmendments.Apply(grid, file);
        }

        Store(file.Main);
        DescribeQuantization(file.Dataset, field);
    }

    // An empty text removes the attribute.
    private static void Add(NcAttributes attributes, NcVariable? target)
    {
        foreach (NcAttribute attribute in attributes)
        {
            if (attribute.Text is "")
            {
                target?.Attributes.Remove(attribute.Name);
            }
            else
            {
                target?.Attributes.Add(attribute);
            }
        }
    }

    // CF 7.3.2 puts it after the axis's method and that method's qualifiers.
    private static void AddInterval(Axis axis, NcVariable field)
    {
        if (axis.Interval is not { } interval || field.Attributes.Text("cell_methods") is not { } methods)
        {
            return;
        }

        Match? own = Method().Matches(methods).FirstOrDefault(each => each.Groups["name"].Value == axis.Name);
        if (own is not null && !methods.Contains("interval:", StringComparison.Ordinal))
        {
            string clause = own.Groups["remark"].Success ? $"interval: {interval} " : $" (interval: {interval})";
            field.Attributes.Add("cell_methods", methods.Insert(own.Index + own.Length, clause));
        }
    }

    [GeneratedRegex(@"(?<name>\w+): \w+\b(?!:)( (where|over|within) \w+)*(?<remark> \()?")]
    private static partial Regex Method();

    [GeneratedRegex(
        @"_(?<branding_suffix>(?<temporal_label>\w+)-(?<vertical_label>\w+)"
            + @"-(?<horizontal_label>\w+)-(?<area_label>\w+))$"
    )]
    private static partial Regex Brand();

    [GeneratedRegex("%s|<([^<>]+)>")]
    private static partial Regex Placeholder();

    // A vocabulary may register further attributes under the value of one that the standard does not know.
    private void AddRegisteredFacts(NcAttributes globals)
    {
        foreach ((string name, string value) in context.Recipe.Attributes)
        {
            if (context.Standard.Fact(name) is null && context.Tables.Vocabulary.Find(name, value) is { } term)
            {
                foreach (string fact in term.Facts.Keys.Where(fact => !globals.Has(fact)))
                {
                    globals.Add(fact, term.Facts[fact]);
                }
            }
        }
    }

    private void AddHistory(NcAttributes globals)
    {
        if (context.Stated("_history_template") is { } template)
        {
            string line = Placeholder()
                .Replace(template, match =>
                    match.Groups[1].Success ? globals[match.Groups[1].Value]?.ToString() ?? "" : now
                );
            globals.Add("history", $"{globals.Text("history")}\n{line}".Trim());
        }
    }

    // A centre's own vocabulary may require more than the standard does.
    private void AddRequiredFacts(NcAttributes globals)
    {
        Facts facts = new(context.Standard, context.Tables.Vocabulary, context.Entry, globals.Text);
        foreach (
            string name in (context.Tables.Vocabulary.Terms("required_global_attributes") ?? []).Select(term => term.Id)
        )
        {
            if (!globals.Has(name) && context.Standard.Facets.ContainsKey(name))
            {
                globals.Add(name, facts[name]);
            }
        }
    }

    private void NameTable(NcAttributes globals)
    {
        if (globals.Text("table_info") is { } info)
        {
            globals.Add("table_info", $"Name: {Path.GetFileName(variable.Table.Path)}; {info}");
        }
    }

    private void AddBrand(NcAttributes globals)
    {
        if (Brand().Match(variable.Entry.Key) is { Success: true } brand)
        {
            foreach (Group label in brand.Groups.Values.Skip(1).Where(label => !globals.Has(label.Name)))
            {
                globals.Add(label.Name, label.Value);
            }
        }
    }

    private void AddForecast(MemoryDataset dataset, NcVariable field)
    {
        Axis? start = variable.Dimensions.Axes.FirstOrDefault(axis => axis.IsForecastStart);
        AxisEntry[] asked =
        [
            .. variable
                .Entry.Dimensions.Select(context.Axis)
                .OfType<AxisEntry>()
                .Where(axis => axis.Properties["forecast"] is not null),
        ];
        if (asked.Length == 0 && start is null)
        {
            return;
        }

        if (start is null || dataset.Header.Variable(variable.Dimensions.Time?.Name) is not { } time)
        {
            throw new MipKitException("A forecast needs a time axis and a reference time. Define it with both.");
        }

        (string since, string calendar) = (time.Attributes.Text("units")!, time.Attributes.Text("calendar")!);
        TimeUnits units = TimeUnits.Parse(since, CfCalendar.Parse(calendar)!);
        CfDate date = TimeUnits.Parse(start.Units!, units.Calendar).ToDate(start.Values![0]);
        NcVariable Coordinate(AxisEntry entry, IReadOnlyList<NcDimension> along, string unit, double[] values)
        {
            NcAttributes attributes = new()
            {
                { "units", unit },
                { "axis", entry.Axis },
                { "long_name", entry.LongName },
                { "standard_name", entry.StandardName },
            };
            field.Attributes.Add("coordinates", $"{field.Attributes.Text("coordinates")} {entry.OutName}".Trim());
            return dataset.Add(entry.OutName, NcType.Double, along, attributes, values);
        }

        Coordinate(start.Entry, [], since, [units.ToValue(date)]).Attributes.Add("calendar", calendar);
        foreach (AxisEntry lead in asked.Where(axis => axis.Properties["forecast"] == "leadtime"))
        {
            double[] days =
            [
                .. dataset.ReadNumbers(time).Select(value => (units.ToDate(value) - date) / (double)CfDate.Day),
            ];
            Coordinate(lead, time.Dimensions, "days", days).Storage = time.Storage;
        }
    }

    private void Store(OutputVariable field)
    {
        Storage wanted = variable.Storage;
        NcStorage storage = field.Target.Storage;
        long[] chunks = [.. storage.Chunks!];
        int firstOfSpace = chunks.Length - field.Axes.Count;
        foreach ((Axis axis, int length) in variable.Dimensions.Axes.Zip(wanted.Chunks ?? []))
        {
            int at = field.Axes.Select(each => each.Source).ToList().IndexOf(axis.Name);
            if (length > 0 && axis.IsTime)
            {
                chunks[0] = length;
            }
            else if (length > 0 && at >= 0)
            {
                chunks[firstOfSpace + at] = Math.Min(length, field.Axes[at].Dimension.Length);
            }
        }

        field.Target.Storage = storage with { Chunks = chunks, Shuffle = wanted.Shuffle ?? storage.Shuffle };
    }

    // CF 8.4 records lossy compression in a variable of its own, which the layout may have added for BitRound.
    private void DescribeQuantization(MemoryDataset dataset, NcVariable field)
    {
        QuantizeMode way = variable.Storage.Quantization;
        if (way == QuantizeMode.None || dataset.Header.Variable(QuantizationVariable) is not null)
        {
            return;
        }

        string algorithm = way switch
        {
            QuantizeMode.BitGroom => "bitgroom",
            QuantizeMode.GranularBitRound => "granular_bitround",
            _ => "bitround",
        };
        bool isOwn = way == QuantizeMode.BitRound;
        NcAttributes attributes = new()
        {
            { "algorithm", algorithm },
            { "implementation", isOwn ? $"MipKit version {Product.Version}" : $"libnetcdf version {Nc.Version}" },
        };
        dataset.AddText(QuantizationVariable, [], attributes, [""]);
        field.Attributes.Add("quantization", QuantizationVariable);
        field.Attributes.Add(isOwn ? "quantization_nsb" : "quantization_nsd", NcType.Int, variable.Storage.Kept);
    }
}
