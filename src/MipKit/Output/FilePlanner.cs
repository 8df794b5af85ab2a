using MipKit.Checking;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Planning.Space;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Output;

/// <summary>Lays out one output file, runs the checker's rules on it, and names it.</summary>
internal sealed class FilePlanner(PlanContext context, InputSurvey survey, Member member, Destination destination)
{
    /// <summary>Below this many values a chunk's index costs more than compression saves.</summary>
    private const int LeastCompressed = 1024, LargestChunkBytes = 1 << 28;
    private readonly EncodingSpec encoding = context.Standard.Encoding;
    private readonly MemoryDataset dataset = new("the planned file");
    private readonly GlobalAttributes globals = new(context, survey.Space, member.Facts, destination.Now);

    private int DeflateLevel => context.Settings.DeflateLevel ?? encoding.DeflateLevel;

    /// <summary>The checks of the attributes alone, for when the rest could not be planned.</summary>
    public void CheckAttributes()
    {
        globals.AddTo(dataset.Header.Attributes);
        dataset.Add(context.Entry.OutName, context.Entry.Type, [], []);
        AddMember();
        bool FollowsFromGrid(string name) =>
            context.Standard.Fact(name)?.Derive.Exists(template => template.DrawsOn("grid")) == true;
        IEnumerable<Finding> findings = Check(out _).Where(finding => finding.Place is [':', .. var name]
            && finding.Severity != Severity.Skipped
            && (survey.Space is not null || dataset.Header.Attributes.Has(name) || !FollowsFromGrid(name)));
        foreach (Finding finding in findings.Where(finding => finding.Place != ":external_variables"))
        {
            globals.Explain(finding);
        }
    }

    public PlannedFile? Plan(TimePlan? time, IReadOnlyList<Step>? steps)
    {
        int errors = context.Report.ErrorCount;
        SpacePlan space = survey.Space!;
        globals.AddTo(dataset.Header.Attributes);
        NcDimension? along = steps is null ? null : AddTime(time!, steps);
        AddFrame(space);
        List<Transfer> transfers = [.. space.Terms.Select(term => AddTerm(term, along, steps))];
        transfers.Insert(0, AddField(space, along, steps));
        IEnumerable<NcVariable> chunked = dataset.Header.Variables
            .Where(dataset.HasValues)
            .Where(variable => variable.Dimensions.Contains(along) || variable.Length >= LeastCompressed);
        foreach (NcVariable variable in chunked)
        {
            variable.Storage = variable.Length < LeastCompressed
                ? new(variable.Shape)
                : Compressed(variable.Dimensions.Contains(along) ? variable.Shape : ChunkShapes.For(variable.Shape, variable.Type.Size()));
        }

        string digest = PlanDigest.Of(dataset, transfers, survey.Inputs, [globals.Now, globals.Uuid]);
        RecordChanges(digest);
        IReadOnlyList<Finding> findings = Check(out FileIdentity identity);
        foreach (Finding finding in findings)
        {
            globals.Explain(finding);
        }

        dataset.Path = OutputNames.Of(context, identity)?.PathIn(destination.Folder, destination.Version) ?? "";
        return context.Report.ErrorCount == errors && dataset.Path.Length > 0 ? new(dataset, transfers, digest) : null;
    }

    private IReadOnlyList<Finding> Check(out FileIdentity identity)
    {
        identity = new(dataset, context.Standard, context.Tables, context.Entry);
        SourceRegistration? registration = SourceRegistration.Of(context.Stated, context.Standard, context.Tables);
        foreach (Finding finding in registration?.Findings ?? [])
        {
            context.Report.Add(finding, context.Recipe.Path);
        }

        return PlanCheck.Run(identity, carriesRegistration: registration is not null);
    }

    private NcStorage Compressed(IReadOnlyList<long> chunks) => new(chunks, DeflateLevel, Shuffle: DeflateLevel > 0);

    private NcDimension AddTime(TimePlan time, IReadOnlyList<Step> steps)
    {
        TimeVariables variables = new(dataset, encoding, context.TimeAxis!, steps);
        if (survey.Start is { } start)
        {
            variables.AddForecast(start);
        }
        else
        {
            variables.AddAxis(time);
        }

        return variables.Dimension;
    }

    private void AddFrame(SpacePlan space)
    {
        MemoryDataset frame = space.Frame;
        foreach (NcDimension dimension in space.Axes.Select(axis => axis.Dimension).Concat(frame.Header.Dimensions))
        {
            dataset.Dimension(dimension.Name, dimension.Length);
        }

        foreach (NcVariable variable in frame.Header.Variables)
        {
            _ = variable.Type == NcType.Char
                ? dataset.AddText(variable.Name, variable.Dimensions, variable.Attributes, frame.ReadText(variable))
                : dataset.Add(variable.Name, variable.Type, variable.Dimensions, variable.Attributes, frame.ReadNumbers(variable));
        }

        if (encoding.GridMapping is { } mapping)
        {
            dataset.AddText(mapping, [], new() { { "grid_mapping_name", "latitude_longitude" } }, [""]);
        }

        AddMember();
    }

    private void AddMember()
    {
        if (encoding.Member is not { VariableLength: { } length } spec)
        {
            return;
        }

        string? label = globals.Facts[spec.Fact];
        if (label is null || label.Length > length || !label.All(char.IsAscii))
        {
            string fault = label is null ? "absent" : $"not a label of up to {length} plain characters";
            context.Report.Error(
                Codes.RecipeValue,
                context.Recipe.PlaceOf(spec.Fact),
                $"\"{spec.Fact}\" is {fault}.",
                Remedy.SetAtTop(RecipeSetting.ToFillIn(spec.Fact, context.Standard.Fact(spec.Fact)?.About)));
        }

        NcAttributes attributes = new() { { "standard_name", "realization" }, { "long_name", "realization" }, { "units", "1" }, { "axis", "E" } };
        dataset.AddText(spec.Fact, [dataset.Dimension($"str{length}", length)], attributes, [label ?? "r0i0p0"]);
    }

    private Transfer AddTerm(StreamedTerm term, NcDimension? time, IReadOnlyList<Step>? steps)
    {
        (IReadOnlyList<InputRead> reads, IReadOnlyList<string> sourceDimensions) = survey.Terms[term.Name];
        List<OutputAxis> axes = survey.Space!.Axes.FindAll(axis => axis.Source is null ? axis.Dimension.Name != "lev" : sourceDimensions.Contains(axis.Source));
        NcAttributes attributes = new(term.Attributes);
        FieldAttributes.AddMissingValue(attributes, term.Type, 1e20);
        NcVariable variable = dataset.Add(
            term.Name,
            term.Type,
            [.. term.HasTime ? [time!] : Array.Empty<NcDimension>(), .. axes.Select(axis => axis.Dimension)],
            attributes);
        variable.Storage = Compressed(ChunkShapes.For(variable.Shape, term.Type.Size()));
        return new(variable, axes, member.Fixed, term.HasTime ? [.. steps!.Select(step => step with { Baseline = null })] : null, reads);
    }

    private Transfer AddField(SpacePlan space, NcDimension? time, IReadOnlyList<Step>? steps)
    {
        IEnumerable<string> forecast = encoding.Time.Forecast is { } spec && time is not null
            ? [TimeVariables.OfForecast[0], encoding.Member.Fact, .. TimeVariables.OfForecast.Skip(1)]
            : [];
        IEnumerable<string> axes = encoding.ListsAxesAsCoordinates
            ? space.Axes.Select(axis => axis.Dimension.Name).Where(name => dataset.Header.Variable(name) is not null)
            : [];
        NcDimension[] dimensions = [.. time is null ? [] : new[] { time }, .. space.Axes.Select(axis => axis.Dimension)];
        NcVariable field = dataset.Add(
            context.Entry.OutName,
            context.Entry.Type,
            dimensions,
            FieldAttributes.Of(context, survey, [.. forecast, .. space.Coordinates, .. axes], globals.Facts));
        long[] chunks = ChunkShapes.For(field.Shape, field.Type.Size());
        if (context.Settings.ChunkShape is { } shape)
        {
            chunks = shape.Count == chunks.Length ? [.. shape.Zip(field.Shape, Math.Min)] : chunks;
            if (shape.Count != chunks.Length || chunks.Aggregate((double)field.Type.Size(), (bytes, length) => bytes * length) > LargestChunkBytes)
            {
                context.Report.Error(
                    Codes.RecipeValue,
                    context.Recipe.Path,
                    $"The chunk shape [{string.Join(", ", shape)}] does not suit {field}.",
                    $"Give one length for each dimension, and stay under {LargestChunkBytes >> 20} MiB.");
            }
        }

        field.Storage = Compressed(chunks) with { Fletcher32 = encoding.Fletcher32 };
        return new(field, space.Axes, member.Fixed, steps, survey.Reads)
        {
            IsClimatology = context.TimeAxis?.IsClimatology == true,
            SignificantBits = field.Type.IsFloating() ? context.Settings.SignificantBits : null,
        };
    }

    private void RecordChanges(string digest)
    {
        IEnumerable<string> changes = context.Report.Changes.Concat(member.Change is null ? [] : [member.Change]);
        string origin = Path.GetFileName(survey.Inputs[0].Path) + (survey.Inputs.Count > 1 ? $" and {survey.Inputs.Count - 1} more files" : "");
        string clauses = string.Concat(changes.Select(change => "; " + change));
        string line = $"{globals.Now} {Product.NameAndVersion} rewrote '{survey.Field!.Name}' of {origin} "
            + $"for {context.Standard}{clauses}. {PlanDigest.Mark(digest)}";
        NcAttributes attributes = dataset.Header.Attributes;
        attributes.Add(encoding.ChangesAttribute, attributes.Text(encoding.ChangesAttribute) is { } earlier ? $"{earlier}\n{line}" : line);
    }
}
