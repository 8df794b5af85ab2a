using MipKit.Checking;
using MipKit.Drs;
using MipKit.Findings;
using MipKit.Fixing;
using MipKit.Inputs;
using MipKit.NetCdf;
using MipKit.Output;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Rewriting;

/// <summary>
/// Copies a centre's own grid file under the name and with the global attributes of its standard, as CMIP5's gridspec.
/// No table describes its variables, so they stay as they are.
/// </summary>
internal sealed class GridFileRewriter(RewriteJob job, Standard standard, DrsForm form, Action<string> opening)
{
    private const string Realm = "modeling_realm";

    private readonly Report report = new();

    public RewriteResult Run(
        Recipe recipe,
        VariableRecipe settings,
        TableSet tables,
        Reading reading,
        DateTimeOffset now
    )
    {
        string tableName = form.Implied["table"];
        PropertyList properties = new();
        properties.Set("frequency", "fx");
        VariableEntry entry = new(
            settings.Variable!,
            properties,
            tables.Table(tableName) ?? new(tableName, recipe.Path)
        );
        PlanContext context = new(recipe, settings, standard, tables, entry, report);
        IReadOnlyList<string> inputs = InputPaths.Expand(settings.Inputs, report);
        if (inputs.Count != 1 && !report.HasErrors)
        {
            string message = $"A {entry.Key} file is a copy of one grid file, but {inputs.Count} inputs are named.";
            context.RecipeError(Codes.InputFile, message, Remedy.Set("inputs", "[\"<the grid file>\"]"));
        }

        foreach (string key in settings.OwnKeys.Except(["table", "variable", "inputs", "attributes"]))
        {
            string message =
                $"\"{key}\" cannot apply, since the variables of a {entry.Key} file are copied as they are.";
            context.RecipeError(Codes.RecipeValue, message, "Remove it from the entry.");
        }

        if (context.Stated(Realm) is { } realm)
        {
            properties.Set(Realm, realm);
        }
        else
        {
            Remedy remedy = Remedy.Set("attributes", $"{{\"{Realm}\": \"<such as atmos or ocean>\"}}");
            context.RecipeError(Codes.RecipeValue, "Nothing says which realm the grid is of.", remedy);
        }

        OutputResult? output = null;
        try
        {
            output = report.HasErrors ? null : Copy(context, inputs[0], reading, now);
        }
        catch (MipKitException error) when (error is not SetupException)
        {
            report.Error(Codes.InputFile, null, error.Message);
        }

        return new(entry.ToString(), job.Version, report.Findings, output is null ? [] : [output]);
    }

    private OutputResult? Copy(PlanContext context, string input, Reading reading, DateTimeOffset now)
    {
        opening(input);
        using NetCdfFile source = NetCdfFile.Open(input);
        Draft draft = new(source) { Path = context.Entry.Key + "_" };
        string content = FileDigest.Sha256(input, reading.Progress, reading.Cancellation);
        if (Plan(context, draft, input, content, now) is not { } plan)
        {
            return null;
        }

        string path = plan.Name.PathIn(job.OutputFolder, job.Version);
        bool isUpToDate =
            !job.Overwrite && new EarlierRuns(job, standard, opening, () => { }).IsUpToDate(plan, job.Version);
        if (Path.Exists(path) && !isUpToDate && (!job.Overwrite || RealPath.Of(path) == RealPath.Of(input)))
        {
            report.Error(
                Codes.Output,
                path,
                "The file exists, and was not made from this recipe and this input.",
                "Choose another folder with --out, or replace it with --overwrite unless it is the input."
            );
            return null;
        }

        if (!isUpToDate && !job.DryRun)
        {
            CopyWriter.Write(input, draft, path, checksumPath: null, reading);
        }

        OutputStatus status =
            isUpToDate ? OutputStatus.Unchanged
            : job.DryRun ? OutputStatus.Planned
            : OutputStatus.Written;
        return new(path, status, context.Entry.Key, RealPath.FileAt(input).Length, [], []);
    }

    /// <summary>Gives the draft its attributes, and names it; null after an error.</summary>
    private PlannedFile? Plan(PlanContext context, Draft draft, string input, string content, DateTimeOffset now)
    {
        GlobalAttributes globals = new(context, null, new Dictionary<string, string>(), now);
        NcAttributes attributes = draft.Header.Attributes;
        globals.AddTo(attributes);

        MemoryDataset hashed = new(input);
        attributes.ToList().ForEach(hashed.Header.Attributes.Add);
        hashed.Header.Attributes.Add("input", content);
        string digest = PlanDigest.Of(hashed, [], [globals.Now, globals.Uuid]);
        string line =
            $"{globals.Now} {Product.NameAndVersion} gave {Path.GetFileName(input)} the attributes of {standard}. "
            + PlanDigest.Mark(digest);
        string changes = standard.Encoding.ChangesAttribute;
        attributes.Add(changes, attributes.Text(changes) is { } earlier ? $"{earlier}\n{line}" : line);

        FileIdentity identity = new(draft, standard, context.Tables);
        foreach (Finding finding in globals.Check(identity).Where(each => each.Severity != Severity.Skipped))
        {
            globals.Explain(finding);
        }

        return OutputNames.Of(context, identity) is { } name && !report.HasErrors
            ? new(hashed, [], digest, name)
            : null;
    }
}
