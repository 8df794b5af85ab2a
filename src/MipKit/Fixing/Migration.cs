using MipKit.Checking;
using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Tables;

namespace MipKit.Fixing;

/// <summary>Restates a file's attributes in a later version's terms. What that version adds is left to mend.</summary>
internal static class Migration
{
    private const string Table = "table_id",
        Title = "title";

    /// <param name="earlier">In its present standard; null for a predecessor, which has no description.</param>
    public static void Apply(Draft draft, FileIdentity? earlier, Standard target, TableSet tables)
    {
        NcAttributes attributes = draft.Header.Attributes;
        bool hasUsualTitle =
            earlier is not null && attributes.Has(Title) && earlier.Facts.Derived(Title) == attributes.Text(Title);
        Rename(attributes, target);
        target.Migration.Dropped.ForEach(name => attributes.Remove(name));

        // Tables are renamed between versions, so one that is gone is found again by variable, frequency and realm.
        if (attributes[Table] is { } table && new FileIdentity(draft, target, tables).Entry is null)
        {
            attributes.Remove(Table);
            if (new FileIdentity(draft, target, tables).Entry is null && earlier is not null)
            {
                attributes.Add(table);
            }
        }

        Facts facts = new FileIdentity(draft, target, tables).Facts;
        foreach ((string name, List<Template> templates) in target.Migration.Rewritten)
        {
            attributes.Add(name, templates.Select(facts.Render).FirstOrDefault(text => text is not null));
        }

        IEnumerable<string> imposed = target
            .Attributes.Where(pair => pair.Value.Imposed.Count > 0 && !target.Migration.Dropped.Contains(pair.Key))
            .Select(pair => pair.Key);
        foreach (string name in imposed.Concat(hasUsualTitle ? [Title] : []))
        {
            attributes.Add(name, facts.Derived(name));
        }
    }

    // Where both names are present with different values, neither is lost.
    private static void Rename(NcAttributes attributes, Standard target)
    {
        IEnumerable<(string, string)> renamed = target.Migration.Renamed.Select(pair => (pair.Key, pair.Value));
        IEnumerable<(string, string)> aliases = target.Attributes.SelectMany(pair =>
            pair.Value.Aliases.Select(alias => (alias, pair.Key))
        );
        foreach ((string old, string name) in renamed.Concat(aliases))
        {
            if (attributes[old]?.ToString() is { } value && (attributes[name]?.ToString() ?? value) == value)
            {
                attributes.Add(name, value);
                attributes.Remove(old);
            }
        }
    }
}
