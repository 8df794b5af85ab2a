using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.Inputs;
using MipKit.Inputs.Grib;
using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Support;

namespace MipKit.Rewriting.Continuing;

/// <summary>
/// The raw steps that the next run of an entry will need, whether or not their files are kept: the last running total,
/// and the steps of a period that is not yet whole. They lie in a hidden folder, as
/// ENTRY/VERSION-END/OPERAND/STATE/NAME.carried, where the state is that of the raw file.
/// </summary>
internal sealed class CarriedSteps(string outputFolder, Recipe recipe, VariableRecipe settings)
{
    public const string FolderName = ".mipkit-carried";

    private const string OwnInputs = "-";
    private const int MostValuesOfACoordinate = 1 << 16;

    private readonly HashSet<string> saved = [];

    /// <summary>Tells the entry from those of other datasets.</summary>
    public string Entry
    {
        get
        {
            IEnumerable<string> attributes = recipe
                .Attributes.Concat(settings.Attributes)
                .Where(pair => !pair.Key.StartsWith('_'))
                .Select(pair => $"{pair.Key}={pair.Value}")
                .Order(StringComparer.Ordinal);
            return Digest(
                string.Join('\0', [settings.Table, settings.Variable, settings.Companion?.Kind, .. attributes])
            );
        }
    }

    private string Folder => Path.Combine(outputFolder, FolderName, Entry);

    private bool HasTotals =>
        settings.HasRunningTotals
        || settings.Computation.With.Values.Any(operand =>
            operand.Members.Any(key => key is { Key: "accumulation", Text: not "per_step" })
        );

    public static string NameOf(string version, CfDate end) => $"{version}-{end.ToIso().Replace(":", "")}";

    /// <summary>There is one, unless a run was killed.</summary>
    public IEnumerable<string> Sets() =>
        Directory.Exists(Folder) ? Directory.GetDirectories(Folder).Select(set => Path.GetFileName(set)) : [];

    /// <summary>The entry with a set's files among its inputs, but for those whose raw files it has already.</summary>
    public VariableRecipe AddTo(VariableRecipe entry, string set)
    {
        List<string> Extended(string operand, IReadOnlyList<string> patterns)
        {
            string folder = Path.Combine(Folder, set, operand);
            HashSet<string> present = [.. InputPaths.Expand(patterns, new()).Select(path => PathIn(folder, path))];
            string[] files = Directory.Exists(folder)
                ? Directory.GetFiles(folder, "*" + CarriedFile.Extension, SearchOption.AllDirectories)
                : [];
            return [.. patterns, .. files.Except(present).Order(StringComparer.Ordinal)];
        }

        RecipeNode WithFiles(string name, RecipeNode key) =>
            key.Key != "inputs"
                ? key
                : key with
                {
                    Kind = JsonValueKind.Array,
                    Text = null,
                    Children =
                    [
                        .. Extended(name, key.AsTexts())
                            .Select(path => new RecipeNode(JsonValueKind.String, key.At) { Text = path }),
                    ],
                };
        return entry with
        {
            Inputs = Extended(OwnInputs, entry.Inputs),
            Computation = entry.Computation with
            {
                With = entry.Computation.With.ToDictionary(
                    pair => pair.Key,
                    pair =>
                        pair.Value with
                        {
                            Children = [.. pair.Value.Children.Select(key => WithFiles(pair.Key, key))],
                        }
                ),
            },
        };
    }

    /// <summary>Before the last file is written, so that a kill cannot leave that file without them.</summary>
    public void Save(FieldPlan plan, string version, Action working)
    {
        bool mayGoOn =
            plan.Field.Time is not null
            && plan.Field.ForecastStart is null
            && settings.Period is null
            && plan.Context.TimeAxis?.IsClimatology == false;
        List<GribDataset> grib =
        [
            .. plan.Reads.Select(read => read.Stored.Source).OfType<GribSource>().Select(source => source.Content),
        ];
        if (!mayGoOn || !(HasTotals || settings.Computation.Resample || grib.Exists(each => each.IsRunning)))
        {
            return;
        }

        CfDate end = plan.Field.Steps[^1].End;
        ILookup<string, string> variables = plan
            .Reads.Concat(plan.Terms.SelectMany(term => term.Reads))
            .Where(read => read.Stored.Source is NetCdfSource)
            .ToLookup(read => read.Stored.Source.Path, read => read.Stored.Variable);
        ILookup<string, GribMessage> messages = GribExcerpt
            .NeededAfter(end, grib.SelectMany(each => each.Messages))
            .ToLookup(message => message.Place.Path);
        foreach ((string operand, IReadOnlyList<string> patterns) in Operands())
        {
            IReadOnlyList<string> paths = InputPaths.Expand(patterns, new());
            foreach (string path in paths.Where(messages.Contains))
            {
                string target = PathIn(Path.Combine(Folder, NameOf(version, end), operand), path);
                GribExcerpt.Write(messages[path], target);
                saved.Add(target);
            }

            foreach (string path in paths.Where(variables.Contains))
            {
                try
                {
                    Save(
                        path,
                        [.. variables[path]],
                        end,
                        plan.Context.Statements(),
                        PathIn(Path.Combine(Folder, NameOf(version, end), operand), path),
                        working
                    );
                }
                catch (NetCdfException error) when (DiskFault.Shortage(outputFolder) is null)
                {
                    plan.Context.Report.Warn(
                        Codes.Output,
                        path,
                        $"Its last steps could not be set aside for --continue: {error.Reason}",
                        "If the run is to be continued, keep this file and give it again."
                    );
                }
            }
        }
    }

    /// <summary>
    /// Keeps the steps that follow the last file: those just saved if it was written, else the earlier ones.
    /// </summary>
    public void Settle(bool isWritten)
    {
        string folder = Folder;
        if (!Directory.Exists(folder))
        {
            return;
        }

        IEnumerable<string> spare = isWritten
            ? Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Except(saved)
            : saved;
        spare.ToList().ForEach(File.Delete);
        foreach (
            string each in Directory
                .GetDirectories(folder, "*", SearchOption.AllDirectories)
                .Append(folder)
                .OrderDescending(StringComparer.Ordinal)
        )
        {
            if (!Directory.EnumerateFileSystemEntries(each).Any())
            {
                Directory.Delete(each);
            }
        }
    }

    private static string Digest(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 8);

    // The name is kept, since it may hold the date.
    private static string PathIn(string folder, string raw) =>
        Path.Combine(folder, Digest(NetCdfSource.StampOf(raw)), Path.GetFileName(raw) + CarriedFile.Extension);

    private IEnumerable<(string Name, IReadOnlyList<string> Patterns)> Operands() =>
        settings
            .Computation.With.Select(pair =>
                (
                    pair.Key,
                    (IReadOnlyList<string>)
                        [.. pair.Value.Members.Where(key => key.Key == "inputs").SelectMany(key => key.AsTexts())]
                )
            )
            .Prepend((OwnInputs, settings.Inputs));

    private void Save(string path, HashSet<string> read, CfDate end, Statements stated, string target, Action working)
    {
        using OpenSource open = new NetCdfSource(path, _ => working(), isOneOfMany: true).Open();
        NcHeader header = open.Dataset.Header;
        if (
            read.Select(name => FieldReader.Read(open.Dataset, header.Variable(name)!, Policy.Lenient, stated))
                .FirstOrDefault(each => each.Time is not null)
            is not { } field
        )
        {
            return;
        }

        bool needsLast = HasTotals && !(settings.Accumulation == Accumulation.SinceMidnight && end.TimeOfDay == 0);
        bool IsNeeded(Step step) =>
            step.End > end
            || (
                step.End == end
                && (needsLast || (step.Start == end && !HasTotals && settings.TimeStamps != StampPosition.End))
            );
        List<int> steps = Indices.Where(field.Steps.Count, at => IsNeeded(field.Steps[at]));
        if (steps.Count == 0)
        {
            return;
        }

        string? time = field.Domain.TimeDimension;
        HashSet<string> others =
        [
            .. FieldReader
                .DataVariables(header)
                .Where(each =>
                    each.Dimensions.Count > 2
                    || (each.Length > MostValuesOfACoordinate && each.Dimensions.Any(along => along.Name == time))
                )
                .Select(each => each.Name)
                .Except(read),
        ];
        using PendingFile pending = new(target);
        Excerpt.Write(path, pending.Temporary, variable => !others.Contains(variable.Name), time, steps, working);
        pending.Commit(overwrite: true);
        saved.Add(target);
    }
}
