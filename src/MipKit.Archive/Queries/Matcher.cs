using System.Diagnostics;
using System.IO.Enumeration;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Text;
using MipKit.Archive.Catalogs;
using MipKit.Archive.Scanning;

namespace MipKit.Archive.Queries;

/// <summary>
/// Marks the files that meet a condition: for each file of the index, 1 or 0. A query's values reach SQL only as
/// parameters.
/// </summary>
internal sealed class Matcher(Database database, SearchIndex index)
{
    private List<(string Facet, string Value)>? described;

    public byte[] Marks(Condition condition) =>
        condition switch
        {
            AllOf all => Combined(all.Parts, isAll: true),
            AnyOf any => Combined(any.Parts, isAll: false),
            FirstOf first => first.Readings.Select(Marks).FirstOrDefault(marks => marks.AsSpan().Contains((byte)1))
                ?? new byte[index.Size],
            Not negation => Inverted(Marks(negation.Part)),
            InDataset within => Widened(Marks(within.Part)),
            HasValue has => Having(has),
            FitsPattern fits => Fitting(fits),
            PassesTest passes => Posted(ValuesOf(passes.Facet).Where(posting => passes.Test(posting.Value))),
            StartsBy by => Between(index.Starts, long.MinValue, by.Instant),
            LastsUntil until => Between(index.Ends, until.Instant, long.MaxValue),
            ModifiedWithin within => InRows(Ids("modified BETWEEN $1 AND $2", within.From, within.To)),
            _ => throw new UnreachableException(),
        };

    private static byte[] Inverted(byte[] marks)
    {
        TensorPrimitives.Xor<byte>(marks, 1, marks);
        return marks;
    }

    private static byte[] Between(ReadOnlySpan<long> instants, long least, long most)
    {
        byte[] marks = new byte[instants.Length];
        for (int file = 0; file < marks.Length; file++)
        {
            marks[file] = instants[file] >= least && instants[file] <= most ? (byte)1 : (byte)0;
        }

        return marks;
    }

    // SQLite's GLOB has no escape, but takes a character in brackets as itself.
    private static string Glob(string pattern)
    {
        StringBuilder glob = new();
        for (int at = 0; at < pattern.Length; at++)
        {
            bool isEscaped = pattern[at] == '\\' && at + 1 < pattern.Length;
            char letter = pattern[isEscaped ? ++at : at];
            glob.Append(letter == '[' || (isEscaped && letter is '*' or '?') ? $"[{letter}]" : $"{letter}");
        }

        return glob.ToString();
    }

    private byte[] Combined(IReadOnlyList<Condition> parts, bool isAll)
    {
        if (parts.Count == 0)
        {
            return isAll ? Inverted(new byte[index.Size]) : new byte[index.Size];
        }

        byte[] marks = Marks(parts[0]);
        foreach (Condition part in parts.Skip(1))
        {
            if (isAll)
            {
                TensorPrimitives.BitwiseAnd<byte>(marks, Marks(part), marks);
            }
            else
            {
                TensorPrimitives.BitwiseOr<byte>(marks, Marks(part), marks);
            }
        }

        return marks;
    }

    private byte[] Widened(byte[] marks)
    {
        ReadOnlySpan<int> firsts = index.FirstFiles;
        for (int dataset = 0; dataset < firsts.Length; dataset++)
        {
            Span<byte> files = marks.AsSpan(firsts[dataset]..(dataset + 1 < firsts.Length ? firsts[dataset + 1] : ^0));
            if (files.Contains((byte)1))
            {
                files.Fill(1);
            }
        }

        return marks;
    }

    private byte[] Having(HasValue has) =>
        Identifier.All.TryGetValue(has.Facet, out Identifier? identifier)
            ? InRows(
                has.Values.SelectMany(value => Ids($"{identifier.Narrowing} AND {identifier.Expression} = $1", value))
            )
            : Posted(has.Values.Select(value => (has.Facet, value)));

    private byte[] Fitting(FitsPattern fits) =>
        Identifier.All.TryGetValue(fits.Facet, out Identifier? identifier)
            ? InRows(Ids($"{identifier.Expression} GLOB $1", Glob(fits.Pattern)))
            : Marks(
                new PassesTest(fits.Facet, value =>
                    FileSystemName.MatchesSimpleExpression(fits.Pattern, value, ignoreCase: false)
                )
            );

    private List<(string Facet, string Value)> ValuesOf(string? facet) =>
        facet is not null
            ? [.. index.Values(facet).Select(value => (facet, value))]
            : described ??= [
                .. database.Rows(
                    "SELECT facet, value FROM posting WHERE facet NOT IN ($1, $2)",
                    row => (row.GetString(0), row.GetString(1)),
                    FacetNames.Latest,
                    FacetNames.Extent
                ),
            ];

    private IEnumerable<int> Ids(string test, params object[] values) =>
        database.Rows($"SELECT id FROM file WHERE {test}", row => row.GetInt32(0), values);

    private byte[] InRows(IEnumerable<int> ids)
    {
        List<int> wanted = [.. ids];
        byte[] marks = new byte[index.Size];
        if (wanted.Count == 0)
        {
            return marks;
        }

        byte[] isWanted = new byte[wanted.Max() + 1];
        wanted.ForEach(id => isWanted[id] = 1);
        ReadOnlySpan<int> rows = index.Rows;
        for (int file = 0; file < marks.Length; file++)
        {
            marks[file] = rows[file] < isWanted.Length ? isWanted[rows[file]] : (byte)0;
        }

        return marks;
    }

    private byte[] Posted(IEnumerable<(string Facet, string Value)> postings)
    {
        byte[] marks = new byte[index.Size];
        foreach ((string facet, string value) in postings)
        {
            ReadOnlySpan<int> runs = MemoryMarshal.Cast<byte, int>(index.Runs(facet, value));
            for (int run = 0; run < runs.Length; run += 2)
            {
                marks.AsSpan(runs[run]..runs[run + 1]).Fill(1);
            }
        }

        return marks;
    }
}
