using MipKit.Inputs.Stations;
using MipKit.Planning;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Drafting;

/// <summary>Chooses which of the inputs' fields a recipe takes, and drafts an entry for each.</summary>
/// <param name="named">Set where the user names a variable as an earlier standard did.</param>
internal sealed class FieldChoice(
    DraftRequest request,
    Standard standard,
    TableSet tables,
    PlanTrial trial,
    Successor? named
)
{
    private readonly EntryRanking ranking = new(tables, trial);

    public List<EntryDraft> Among(List<RawField> fields)
    {
        if (request.From.Count > 0)
        {
            RawField Named(string name) =>
                fields.Find(field => field.From == name)
                ?? fields.Find(field =>
                    field.Station is null
                        ? field.Source.Variable.BaseName == name
                        : ColumnNames.Matches(field.Name, name)
                )
                ?? throw new MipKitException(
                    $"{request.Inputs[0]}: there is no field '{name}'."
                        + $"{Spelling.Suggest(name, fields.Select(field => field.Name))} "
                        + "Run init without --from to see them all."
                );
            return [.. request.From.Select(name => Drafted(Named(name), request.Variable))];
        }

        List<EntryDraft> all = [.. fields.Select(field => Drafted(field, null))];
        if (all.Count == 0)
        {
            throw new MipKitException(
                $"{request.Inputs[0]}: there is no numeric field. Check that it is the file you meant."
            );
        }

        List<EntryDraft> known =
        [
            .. all.Where(entry =>
                    entry.Quantity is not null
                    && !entry.Field.IsEmpty
                    && (
                        request.Variable is null
                        || entry.Quantity == request.Variable
                        || entry.Entry.Key == request.Variable
                    )
                )
                .GroupBy(entry => standard.OpenEntries is null ? entry.Quantity : entry.Entry.Key)
                .Select(Best),
        ];
        if (known.Exists(entry => entry.Entry.IsInTables))
        {
            known.RemoveAll(entry => !entry.Entry.IsInTables);
        }

        if (request.Variable is null)
        {
            HashSet<string?> taken = [.. known.Select(entry => entry.Quantity)];
            known.AddRange(
                all.Where(entry => !entry.Field.IsEmpty && entry.Options.Any() && !entry.Options.Any(taken.Contains))
            );
        }

        // With nothing recognised, the first field that is neither a date nor an error is the likeliest.
        RawField likeliest =
            known.Count > 0
                ? known[0].Field
                : fields
                    .OrderBy(field => Patterns.Of("(?i)date|time|^(record|index|id)$").IsMatch(field.Name))
                    .ThenBy(field => Traits.Of(field).Nature is not null)
                    .ThenByDescending(field => field.Source.Variable.Dimensions.Count)
                    .First();
        return request.Variable is null && known.Count > 0 ? known : [Drafted(likeliest, request.Variable)];
    }

    private EntryDraft Drafted(RawField field, string? variable)
    {
        // A file of a fixed field may have a date too.
        EntryDraft plain = AsItIs(field, variable);
        return
            field.Dated is not { } dated
            || (plain.Quantity is not null && plain.Entry.Frequency?.Step is null && plain.IsOfTables)
            ? plain
            : AsItIs(dated, variable);
    }

    private EntryDraft AsItIs(RawField field, string? variable)
    {
        Successor? own = SuccessionReview.SuccessorOf(field.Field, standard, tables);
        Successor? successor = request.Variable is null
            ? own
            : named ?? (own?.Entry.Key == request.Variable ? own : null);
        bool follows = request.Variable is null && successor is not null;
        List<Candidate> candidates = follows
            ? ranking.For(field, successor!.Entry.Table.Name, successor.Entry.Key)
            : ranking.For(field, request.Table, variable);

        // A successor is drafted even where it misfits, with the reason why rewrite will refuse it.
        bool isClosed = standard.Tables.Prefix is null || successor is not null;
        EntryChoice choice = EntryChoice.Among(candidates, field);

        // Only an entry that the user has named is computed. Without a table, no frequency is named.
        bool isComputed =
            variable is not null
            && choice.Chosen is [{ Fits: false } best, ..]
            && (best.FitsTime || request.Table is not null)
            && trial.CanCompute(field, best);
        return new(field, choice, tables, variable, isClosed || isComputed)
        {
            Attributes = successor is null ? [] : AttributesOf(successor),
        };
    }

    private static EntryDraft Best(IEnumerable<EntryDraft> ofOneVariable)
    {
        List<EntryDraft> best = [.. ofOneVariable.GroupBy(entry => entry.Merit).MaxBy(equals => equals.Key)!];
        best[0].Twins = [.. best.Skip(1).Select(entry => entry.Field)];
        return best[0];
    }

    private Dictionary<string, string> AttributesOf(Successor successor) =>
        new()
        {
            [standard.Succession!.EarlierName] = successor.EarlierName,
            ["frequency"] = successor.Frequency,
            [OpenEntrySpec.Region] = successor.Region,
        };
}
