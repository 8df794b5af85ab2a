using MipKit.Checking;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.NetCdf.Packing;
using MipKit.Planning;
using MipKit.Planning.Space;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Output;

/// <summary>Lays a planned field out as one file, runs the checker's rules on that, and names it.</summary>
internal sealed class FileLayout(FieldPlan plan, Member member, DateTimeOffset now)
{
    /// <summary>Below this many values a chunk's index costs more than compression saves.</summary>
    private const int LeastCompressed = 1024;
    private const int LargestChunkBytes = 1 << 28;

    /// <summary>Where the number of steps is not known, chunks are shaped as if there were so many.</summary>
    private const int AssumedSteps = 1024;
    private const double FillOfTerms = 1e20;

    private readonly PlanContext context = plan.Context;
    private readonly SpacePlan space = plan.Space;
    private readonly EncodingSpec encoding = plan.Context.Encoding;
    private readonly MemoryDataset dataset = new("the planned file");
    private readonly GlobalAttributes globals = new(plan.Context, plan.Space, member.Facts, now);

    /// <summary>More steps may follow those of the plan.</summary>
    public bool IsOpenEnded { get; init; }

    /// <summary>The record of changes of a file that this one continues.</summary>
    public string? EarlierChanges { get; init; }

    private int DeflateLevel => context.Settings.DeflateLevel ?? encoding.DeflateLevel;

    /// <summary>Null when the report has gained an error.</summary>
    public PlannedFile? Build()
    {
        int errors = context.Report.ErrorCount;
        globals.AddTo(dataset.Header.Attributes);
        NcDimension? time = plan.Field.Time is null
            ? null
            : TimeVariables.Add(dataset, encoding, context.TimeAxis!, plan.Field);
        AddSpace();
        globals.AddMember(dataset);
        List<OutputVariable> variables = [.. plan.Terms.Select(term => AddTerm(term, time))];
        variables.Insert(0, AddField(time));
        RecommendedAttributes.AddTo(dataset.Header, variables[0].Target, context);
        foreach (NcVariable coordinate in dataset.Header.Variables.Where(dataset.HasValues))
        {
            coordinate.Storage = StorageOf(coordinate);
        }

        string digest = PlanDigest.Of(dataset, variables, [globals.Now, globals.Uuid]);
        RecordChanges(PlanDigest.InputsMark(variables) + PlanDigest.Mark(digest));
        FileIdentity identity = new(dataset, context.Standard, context.Tables, context.Entry, globals.InName)
        {
            SeaResolution = space.SeaResolution,
        };
        foreach (Finding finding in globals.Check(identity, awaitsSteps: IsOpenEnded && time!.Length == 0))
        {
            globals.Explain(finding);
        }

        OutputNames? name = OutputNames.Of(context, identity);
        return name is null || context.Report.ErrorCount > errors
            ? null
            : new(dataset, variables, digest, name) { RunAttributes = globals.OfTheRun(dataset.Header.Attributes) };
    }

    private NcStorage Compressed(IReadOnlyList<long> chunks) => new(chunks, DeflateLevel, Shuffle: DeflateLevel > 0);

    private long[] ExpectedShape(NcVariable variable) =>
        [
            .. variable.Dimensions.Select(dimension =>
                dimension.IsUnlimited && IsOpenEnded ? AssumedSteps : dimension.Length
            ),
        ];

    private long[] ChunksOf(NcVariable variable) =>
        encoding.Packing is null
            ? ChunkShapes.For(ExpectedShape(variable), variable.Type.Size())
            : PackedStorage.ChunksFor(ExpectedShape(variable), variable.Type.Size());

    private NcStorage StorageOf(NcVariable coordinate)
    {
        long[] shape = ExpectedShape(coordinate);
        bool isPacked = encoding.Packing is not null;

        // In a packed file every chunk is written after the header is closed, which is done for doubles alone.
        if (Boxes.Length(shape) >= LeastCompressed && (!isPacked || coordinate.Type == NcType.Double))
        {
            return Compressed(isPacked && coordinate.IsAlongTime ? shape : ChunksOf(coordinate));
        }

        return coordinate.IsAlongTime ? new(shape) : NcStorage.Contiguous;
    }

    private void AddSpace()
    {
        MemoryDataset frame = space.Frame;
        foreach (NcDimension dimension in space.Axes.Select(axis => axis.Dimension).Concat(frame.Header.Dimensions))
        {
            dataset.Dimension(dimension.Name, dimension.Length);
        }

        foreach (NcVariable variable in frame.Header.Variables)
        {
            if (variable.Type == NcType.Char)
            {
                dataset.AddText(variable.Name, variable.Dimensions, variable.Attributes, frame.ReadText(variable));
            }
            else
            {
                dataset.Add(
                    variable.Name,
                    variable.Type,
                    variable.Dimensions,
                    variable.Attributes,
                    frame.ReadNumbers(variable)
                );
            }
        }

        if (encoding.GridMapping is { } mapping)
        {
            dataset.AddText(mapping, [], new() { { "grid_mapping_name", "latitude_longitude" } }, [""]);
        }
    }

    private NcVariable Add(
        string name,
        NcType type,
        NcDimension? time,
        IEnumerable<OutputAxis> axes,
        NcAttributes attributes
    )
    {
        NcDimension[] dimensions = [.. axes.Select(axis => axis.Dimension).Prepend(time).OfType<NcDimension>()];
        NcVariable variable = dataset.Add(name, type, dimensions, attributes);
        variable.Storage = Compressed(ChunksOf(variable));
        return variable;
    }

    private OutputVariable AddTerm(TermPlan planned, NcDimension? time)
    {
        StreamedTerm term = planned.Term;
        List<OutputAxis> axes = space.Axes.FindAll(axis =>
            axis.Source is null ? axis.Dimension.Name != "lev" : planned.Dimensions.Contains(axis.Source)
        );
        NcAttributes attributes = new(term.Attributes);
        FieldAttributes.AddMissingValue(attributes, term.Type, FillOfTerms);
        Field values = member.Of(planned.Field);
        if (term.HasTime)
        {
            // A term is no running total, though the field may be.
            values = values with
            {
                Time = plan.Field.Time! with { Steps = plan.Field.Steps.View(step => step with { Baseline = null }) },
            };
        }

        return new(
            Add(term.Name, term.Type, term.HasTime ? time : null, axes, attributes),
            axes,
            values,
            planned.Reads
        );
    }

    private OutputVariable AddField(NcDimension? time)
    {
        List<string> coordinates = ListedCoordinates(hasTime: time is not null, AddStart(time));
        NcAttributes attributes = FieldAttributes.Of(plan, coordinates, globals.Facts);
        NcVariable variable = Add(context.Entry.OutName, context.Entry.Type, time, space.Axes, attributes);
        variable.Storage = variable.Storage with
        {
            Chunks = StatedChunks(variable) ?? variable.Storage.Chunks,
            Fletcher32 = encoding.Fletcher32,
        };
        if (
            context.Settings.ChunkShape is not null
            && encoding.Packing?.Allows(variable, context.Entry.Frequency) == false
        )
        {
            context.RecipeError(
                Codes.RecipeValue,
                $"The chunk shape [{string.Join(", ", variable.Storage.Chunks!)}] is too small for "
                    + $"{context.Standard}, which asks for about 4 MiB.",
                $"Leave the chunk shape out, which gives [{string.Join(", ", ChunksOf(variable))}]."
            );
        }

        int? bits = variable.Type.IsFloating() ? context.Settings.SignificantBits : null;
        if (bits is not null)
        {
            Quantization.Record(dataset, variable, bits.Value, context.Report);
        }

        return new(variable, space.Axes, member.Of(plan.Field), plan.Reads) { SignificantBits = bits };
    }

    /// <summary>The name of the coordinate that holds a prediction's start, if one was added.</summary>
    private string? AddStart(NcDimension? time) =>
        encoding.Time.StartCoordinate is { } template
        && globals.Facts.Render(template) is { } name
        && dataset.Header.Variable(time?.Name) is { } steps
        && StartCoordinate.TryAdd(dataset, name, steps, plan.Field.Domain, context.Report)
            ? name
            : null;

    private List<string> ListedCoordinates(bool hasTime, string? start)
    {
        List<string> names = [];
        if (hasTime && encoding.Time.Forecast is { } forecast)
        {
            names.AddRange([forecast.StartVariable, encoding.Member.Fact, "time", forecast.LeadVariable]);
        }

        names.AddRange(space.Coordinates);
        if (start is not null)
        {
            names.Add(start);
        }

        if (encoding.ListsAxesAsCoordinates)
        {
            names.AddRange(
                space.Axes.Select(axis => axis.Dimension.Name).Where(name => dataset.Header.Variable(name) is not null)
            );
        }

        return names;
    }

    private long[]? StatedChunks(NcVariable variable)
    {
        if (context.Settings.ChunkShape is not { } shape)
        {
            return null;
        }

        long[] chunks = [.. shape.Zip(ExpectedShape(variable), Math.Min)];
        double bytes = chunks.Aggregate((double)variable.Type.Size(), (product, length) => product * length);
        if (shape.Count == variable.Dimensions.Count && bytes <= LargestChunkBytes)
        {
            return chunks;
        }

        context.RecipeError(
            Codes.RecipeValue,
            $"The chunk shape [{string.Join(", ", shape)}] does not suit {variable}.",
            $"Give one length for each dimension, and stay under {LargestChunkBytes >> 20} MiB."
        );
        return null;
    }

    private void RecordChanges(string marks)
    {
        string clauses = string.Concat(
            context
                .Report.Changes.Append(member.Change)
                .OfType<string>()
                .Concat(context.Report.Assumptions)
                .Select(change => "; " + change)
        );
        int files = plan.Reads.DistinctBy(read => read.Stored.Source.Path).Count() - 1;
        string origin = Path.GetFileName(plan.Field.Path) + (files > 0 ? $" and {files} more files" : "");
        string line =
            $"{globals.Now} {Product.NameAndVersion} rewrote '{plan.Field.Name}' of {origin} "
            + $"for {context.Standard}{clauses}. {marks}";
        NcAttributes attributes = dataset.Header.Attributes;
        string? earlier = EarlierChanges ?? attributes.Text(encoding.ChangesAttribute);
        attributes.Add(encoding.ChangesAttribute, earlier is null ? line : $"{earlier}\n{line}");
    }
}
