using System.Text.Json;
using MipKit.Cf;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Standards;

/// <summary>
/// Tables whose entries serve any frequency and region, as CMIP7's branded variables do. An entry is completed for
/// one dataset from its frequency, its region and the side files.
/// </summary>
internal sealed class OpenEntrySpec
{
    public const string Region = "region";

    /// <summary>Templates for the key of a file's entry. Each is tried, since a faulty file's may disagree.</summary>
    public List<Template> Keys { get; set; } = [];

    /// <summary>The time axes that allow one frequency only, each with that frequency.</summary>
    public Dictionary<string, string> Frequencies { get; set; } = [];

    /// <summary>For each property of an entry, the file that gives it by request.</summary>
    public Dictionary<string, SideFile> SideFiles { get; set; } = [];

    /// <summary>How a side file's keys begin. A dot, the frequency, a dot and the region follow.</summary>
    public Template? SideKey { get; set; }

    /// <summary>The region whose values serve one that the side files do not list.</summary>
    public string? WholeRegion { get; set; }

    /// <summary>The one frequency that an entry can have; null where there is a choice.</summary>
    public string? OnlyFrequency(VariableEntry entry, TableSet tables) =>
        entry.Dimensions.FirstOrDefault(key => tables.Axis(entry.Table, key)?.Kind == CoordinateKind.Time) is { } time
            ? Frequencies.GetValueOrDefault(time)
            : "fx";

    /// <summary>The frequency of the vocabulary whose steps are about so long; null if there is none.</summary>
    public static string? FrequencyOf(Period step, Vocabulary vocabulary)
    {
        const double Slack = 0.1;
        bool Fits(Frequency frequency) =>
            frequency.Step is { } own
                ? Math.Abs((step.MeanMilliseconds / own.MeanMilliseconds) - 1) < Slack
                : !frequency.IsFixed && step.MeanMilliseconds < CfDate.Hour * (1 - Slack);
        IEnumerable<Frequency?> all = (vocabulary.Terms("frequency") ?? []).Select(term => Frequency.Parse(term.Id));
        return all.OfType<Frequency>().FirstOrDefault(Fits)?.Name;
    }

    /// <summary>The entry for one dataset. It has no frequency where that is neither stated nor fixed.</summary>
    public VariableEntry Complete(
        VariableEntry entry,
        Standard standard,
        TableSet tables,
        string? stated,
        string? region
    )
    {
        bool isUsable = Frequency.Parse(stated) is { IsFixed: false };
        string? frequency = OnlyFrequency(entry, tables) ?? (isUsable ? stated : null);
        VariableEntry completed = entry.With("frequency", frequency ?? "");
        foreach ((string property, SideFile file) in SideFiles)
        {
            List<Request> all = Requests(entry, file, standard, tables);
            List<Request> near = all.FindAll(each => each.Region == region) is [_, ..] same
                ? same
                : all.FindAll(each => each.Region == WholeRegion);
            if (near.Count == 0 && file.ListsRequests && all.DistinctBy(each => each.Value).Count() == 1)
            {
                near = all;
            }

            if (near.MinBy(each => each.Frequency != frequency) is { } request)
            {
                completed = completed.With(property, request.Value);
            }
        }

        return completed;
    }

    /// <summary>The frequencies and regions at which an entry is requested; none where that is not known.</summary>
    public List<Request> Requests(VariableEntry entry, Standard standard, TableSet tables) =>
        SideFiles.Values.FirstOrDefault(file => file.ListsRequests) is { } list
            ? Requests(entry, list, standard, tables)
            : [];

    private List<Request> Requests(VariableEntry entry, SideFile file, Standard standard, TableSet tables)
    {
        if (
            SideKey is null
            || new Facts(standard, tables.Vocabulary, entry, _ => null).Render(SideKey) is not { } start
            || tables.Document(file.Name) is not { } document
            || JsonTableReader.Section(document, file.Section) is not { } section
        )
        {
            return [];
        }

        List<Request> requests = [];
        foreach (JsonProperty each in section.EnumerateObject())
        {
            string key = each.Name;
            if (
                key.StartsWith(start, StringComparison.Ordinal)
                && key[start.Length..].Split('.') is ["", var frequency, var region]
            )
            {
                requests.Add(new(frequency, region, string.Join(' ', PropertyList.Items(each.Value)).Squeezed()));
            }
        }

        return requests;
    }
}

/// <summary>A JSON file that gives one property of each requested variable.</summary>
internal sealed class SideFile
{
    public string Name { get; set; } = "";

    /// <summary>The object that holds the values.</summary>
    public string Section { get; set; } = "";

    /// <summary>Its keys are all that the data request asks for.</summary>
    public bool ListsRequests { get; set; }
}

/// <summary>One line of a side file.</summary>
internal sealed record Request(string Frequency, string Region, string Value);
