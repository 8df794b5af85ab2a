using System.Collections;
using MipKit.Support;

namespace MipKit.NetCdf;

/// <summary>An attribute: text, or numbers of one type.</summary>
internal sealed record NcAttribute(string Name, NcType Type, string? Text, IReadOnlyList<double> Numbers)
{
    public static NcAttribute Of(string name, string text) => new(name, NcType.Char, text, []);

    public static NcAttribute Of(string name, NcType type, params double[] numbers) =>
        new(name, type, null, type == NcType.Float ? [.. numbers.Select(number => (double)(float)number)] : numbers);

    /// <summary>The value as text, whatever its type.</summary>
    public override string ToString() =>
        Text
        ?? string.Join(
            ' ',
            Numbers.Select(number =>
                Type == NcType.Float
                    ? ((float)number).ToString(CultureInfo.InvariantCulture).Replace('E', 'e')
                    : number.Exact()
            )
        );
}

/// <summary>The attributes of a file or a variable, in their order.</summary>
internal sealed class NcAttributes : IEnumerable<NcAttribute>
{
    private readonly OrderedDictionary<string, NcAttribute> byName = [];

    public NcAttributes() { }

    public NcAttributes(IEnumerable<NcAttribute> attributes)
    {
        foreach (NcAttribute attribute in attributes)
        {
            Add(attribute);
        }
    }

    public int Count => byName.Count;

    public NcAttribute? this[string name] => byName.GetValueOrDefault(name);

    public bool Has(string name) => byName.ContainsKey(name);

    /// <summary>The trimmed text of an attribute; null when it is absent, blank or numeric.</summary>
    public string? Text(string name) => this[name]?.Text.NullIfBlank()?.Trim();

    /// <summary>The first number of an attribute; null when it is absent or text.</summary>
    public double? Number(string name) => this[name]?.Numbers is [double first, ..] ? first : null;

    /// <summary>Adds an attribute, or replaces the one of that name in its place.</summary>
    public void Add(NcAttribute attribute) => byName[attribute.Name] = attribute;

    /// <summary>Sets a text attribute; null sets nothing.</summary>
    public void Add(string name, string? text)
    {
        if (text is not null)
        {
            Add(NcAttribute.Of(name, text));
        }
    }

    public void Add(string name, NcType type, params double[] numbers) => Add(NcAttribute.Of(name, type, numbers));

    public bool Remove(string name) => byName.Remove(name);

    public IEnumerator<NcAttribute> GetEnumerator() => byName.Values.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
