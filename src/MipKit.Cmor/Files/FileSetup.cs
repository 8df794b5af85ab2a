using MipKit.Cmor.Definitions;
using MipKit.Drs;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Output;
using MipKit.Planning;
using MipKit.Recipes;
using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;
using MipKit.Writing;

namespace MipKit.Cmor.Files;

/// <summary>Turns a variable and the session's settings into what the library's writer takes.</summary>
internal sealed class FileSetup
{
    /// <summary>CMOR's default for the share by which the distance of two steps may miss the frequency.</summary>
    private const double DefaultSlack = 0.2;

    private readonly Session session;
    private readonly Variable variable;
    private readonly string folder;
    private readonly string fullFolder;
    private readonly bool areInstants;

    public FileSetup(Session session, Variable variable, IReadOnlyList<Definitions.Term> defined, bool hasTimeBounds)
    {
        (this.session, this.variable) = (session, variable);
        Recipe recipe = session.Input.AsRecipe();
        folder = recipe.OutputFolder ?? ".";
        fullFolder = Path.GetFullPath(folder);
        Standard standard = variable.Table.StandardFor(recipe);
        TableSet tables = variable.Table.TablesFor(standard);
        Report report = Leniency.NewReport(tables, session.Log);
        VariableEntry entry = Completed(new(recipe, new(), standard, tables, variable.Entry, report));
        AxisBinding binding = new(variable, entry, tables, session.Log, hasTimeBounds);
        areInstants = variable.Dimensions.Time is { Entry.MustHaveBounds: false };
        Description description = new(variable, defined);
        Streamed = [.. description.Streamed];
        Described = description.For(Calendar());
        recipe = Overruling.Apply(recipe, standard, tables, binding.Entry, session.Log);
        VariableRecipe settings = Described.Over(Entry()) with { Axes = binding.Recipes };
        Context = new(recipe, settings, standard, tables, binding.Entry, report) { EstimatesVertices = false };
    }

    /// <summary>As in CMOR, the local day.</summary>
    public string Version { get; } = DatasetVersion.Of(new(DateTime.Now.Ticks, TimeSpan.Zero));

    public VariableDescription Described { get; }

    public PlanContext Context { get; }

    public IReadOnlyList<Definitions.Term> Streamed { get; }

    /// <summary>A full path as the program would spell it, from its outpath.</summary>
    public string AsGiven(string path) => Path.Combine(folder, Path.GetRelativePath(fullFolder, path));

    public WriterOptions Options()
    {
        Axis? time = variable.Dimensions.Time;
        double slack = variable.Table.Content.Header.Number("approx_interval_error") ?? DefaultSlack;
        int next = variable.NextStep;
        return new(PathOf, !session.Settings.Preserves, "Remove it, or give CMOR_REPLACE to setup.")
        {
            Times = new(slack, time?.Values?[next..] ?? [], time?.Bounds?[(2 * next)..] ?? [])
            {
                AreInstants = areInstants,
            },
            Amend = new Amendments(variable, Streamed, Context).Apply,
            Recoding = Recoding(),
            WorkingSuffix = "." + Guid.NewGuid().ToString("N")[..8],
        };
    }

    // CMIP7's tables leave the frequency to the user input.
    private static VariableEntry Completed(PlanContext context)
    {
        if (context.Standard.OpenEntries is null)
        {
            return context.Entry;
        }

        VariableEntry entry = OpenEntries.Choose([context.Entry], context) is [var completed]
            ? completed
            : throw context.Report.Refusal();
        return entry.Frequency is null
            ? throw new MinorException("The table leaves the frequency open. State \"frequency\" in the user input.")
            : entry;
    }

    private string PathOf(PlannedFile file)
    {
        string path = file.Name.PathIn(fullFolder, Version);
        return session.Settings.MakesFolders ? path : Path.Combine(fullFolder, Path.GetFileName(path));
    }

    private string Calendar()
    {
        if (session.Input["calendar"] is null && variable.Dimensions.Time is not null)
        {
            session.Log.Object("The user input has no \"calendar\", so the times are in the standard one. State it.");
        }

        return session.Input["calendar"] ?? "standard";
    }

    private VariableRecipe Entry()
    {
        bool hasDirection = variable.Entry.Positive is not null;
        if (variable.Positive is not null && !hasDirection)
        {
            session.Log.Object($"{variable} has no direction in the table, so positive has no effect. Leave it out.");
        }

        // Programs mark missing values with the table's own number without saying so, which CMOR lets through.
        Storage storage = variable.Storage;
        return new()
        {
            Positive = hasDirection ? variable.Positive : null,
            MissingValues = [variable.Entry.FillValue],
            NotMissing = [.. session.Input["_not_missing"].Words().Select(word => word.ToNumber()).OfType<double>()],
            DeflateLevel = storage.DeflateLevel,
            SignificantBits = storage.Quantization == QuantizeMode.BitRound ? storage.Kept : null,
        };
    }

    private Recoding? Recoding()
    {
        Storage storage = variable.Storage;
        if (session.Settings.WantsNetCdf3 && !Context.Standard.Checks.PrescribesStorage)
        {
            return storage.Quantization == QuantizeMode.None
                ? new(NcFormat.Classic, null, 0, 0)
                : throw new MipKitException("netCDF-3 cannot be quantised. Give CMOR_REPLACE_4 or its like to setup.");
        }

        if (session.Settings.WantsNetCdf3)
        {
            session.Log.Warn($"{Context.Standard} prescribes netCDF-4, so that is written in place of netCDF-3.");
        }

        if (storage is { ZstandardLevel: not null, DeflateLevel: not 0 })
        {
            session.Log.Warn($"{variable} is deflated, so Zstandard is not used. Turn deflation off with set_deflate.");
        }

        int? zstandard = storage.DeflateLevel == 0 ? storage.ZstandardLevel : null;
        int mode = storage.Quantization == QuantizeMode.BitRound ? 0 : (int)storage.Quantization;
        return zstandard is null && mode == 0 ? null : new(NcFormat.NetCdf4Classic, zstandard, mode, storage.Kept);
    }
}
