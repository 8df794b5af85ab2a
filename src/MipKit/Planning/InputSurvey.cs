using MipKit.Cf;
using MipKit.Findings;
using MipKit.Inputs;
using MipKit.NetCdf;
using MipKit.Output;
using MipKit.Planning.Space;

namespace MipKit.Planning;

/// <summary>Reads every input's header and coordinates once. The first gives the grid, and each gives its times and the meaning of its numbers.</summary>
internal sealed class InputSurvey(PlanContext context, IReadOnlyList<IInput> inputs)
{
    private readonly ValuePlanner values = new(context);
    private readonly Report report = context.Report;
    private GridReference? reference;
    private (string Dimension, long Index)? startIndex;
    private (string Attribute, string Dimension, IReadOnlyList<string> Labels)? ensemble;

    public IReadOnlyList<IInput> Inputs { get; } = inputs;

    /// <summary>The variable as the first input has it.</summary>
    public NcVariable? Field { get; private set; }

    /// <summary>Null when it could not be planned.</summary>
    public SpacePlan? Space { get; private set; }

    /// <summary>A forecast's start.</summary>
    public CfDate? Start { get; private set; }

    public List<InputTimes> Times { get; } = [];

    public List<InputRead> Reads { get; } = [];

    /// <summary>For each streamed formula term, its reads and its dimensions in the input.</summary>
    public Dictionary<string, (List<InputRead> Reads, IReadOnlyList<string> Dimensions)> Terms { get; } = [];

    public IEnumerable<Member> Members
    {
        get
        {
            Dictionary<string, string> common = Start is { } start ? new() { [context.Standard.Encoding.Time.Forecast!.StartAttribute] = start.ToIso() } : [];
            Dictionary<string, long> chosen = Space?.Fixed ?? [];
            return ensemble is not var (attribute, dimension, labels) ? [new(common, chosen, null)]
                : labels.Select((label, index) => new Member(
                    new Dictionary<string, string>(common) { [attribute] = label },
                    new Dictionary<string, long>(chosen) { [dimension] = index },
                    $"took member {index} along '{dimension}'"));
        }
    }

    public void Read(Action<double> progress, CancellationToken cancellation)
    {
        if (context.TimeAxis is null && Inputs.Count > 1)
        {
            report.Error(Codes.InputFile, null, $"{context.Entry} does not change with time, but {Inputs.Count} inputs are given.", "Give one.");
        }

        foreach ((int index, IInput input) in Inputs.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            progress(index / (double)Inputs.Count);
            try
            {
                using OpenInput open = input.Open();
                if (SourceField.Find(open.Dataset, context.Settings, [context.Entry], report) is { } source)
                {
                    Read(source);
                }
            }
            catch (MipKitException error) when (error is not SetupException)
            {
                report.Error(Codes.InputFile, null, error.Message);
            }
        }
    }

    private void Read(SourceField source)
    {
        bool isFirst = Field is null;
        Field ??= source.Variable;
        if (context.Standard.Encoding.Time.Forecast is { } forecast && (Start ??= isFirst ? ForecastStart.Of(context, forecast, source) : null) is { } start)
        {
            var located = ForecastStart.Locate(context, source, start);
            startIndex = isFirst ? located : startIndex;
            if (located != startIndex)
            {
                report.Error(
                    Codes.Time,
                    source.Path,
                    $"It holds the start {start} at another index than the first input does.",
                    "Give inputs that each hold that one start.");
            }
        }

        InputTimes? times = context.TimeAxis is null || (context.Standard.Encoding.Time.Forecast is not null && Start is null)
            ? null
            : InputTimes.Read(source, context, Start);
        string? timeDimension = context.TimeAxis is null ? null
            : InputTimes.Find(source, context) is { } time ? InputTimes.DimensionOf(source, time)?.Name
            : source.Variable.Dimensions
                .FirstOrDefault(dimension => dimension.IsUnlimited || CoordinateKinds.ByName(dimension.Name) == CoordinateKind.Time)?.Name;
        if (isFirst)
        {
            Space = PlanSpace(source, timeDimension);
            reference = Inputs.Count > 1 ? new(source, timeDimension) : null;
        }
        else
        {
            reference!.Compare(source, timeDimension, report);
        }

        Times.AddRange(times is null ? [] : [times]);
        ValuePlan? plan = values.Plan(source.Path, source.Variable, times?.Bounds is not null);
        Reads.AddRange(plan is null ? [] : [new(source.Variable.Name, timeDimension, plan)]);
        Space?.Terms.ForEach(term => ReadTerm(source, term, timeDimension));
    }

    private SpacePlan? PlanSpace(SourceField source, string? timeDimension)
    {
        int errors = report.ErrorCount;
        SourceSpace space = new(source, context) { TimeDimension = timeDimension };
        foreach ((string name, long index) in context.Settings.Select.Select(pair => (pair.Key, pair.Value)).Concat(startIndex is { } located ? [located] : []))
        {
            if (space.FreeDimensions.FirstOrDefault(dimension => dimension.Name == name) is { } dimension && index < dimension.Length)
            {
                space.Plan.Fixed[name] = index;
                report.Changed($"took index {index} along '{name}'");
            }
            else
            {
                report.Error(
                    Codes.RecipeValue,
                    source.Path,
                    $"\"select\" asks for index {index} along '{name}', "
                        + $"but the variable is {source.Variable} with the shape [{string.Join(", ", source.Variable.Shape)}].",
                    "Name a dimension other than time, and count from 0.");
            }
        }

        Members members = new(space);
        ensemble = members.Find() is var (along, labels) ? (members.Attribute, along, labels) : null;
        return new SpacePlanner(space).Plan() is { } plan && report.ErrorCount == errors ? plan : null;
    }

    private void ReadTerm(SourceField source, StreamedTerm term, string? timeDimension)
    {
        if (source.Dataset.Header.Variable(term.Source) is not { } variable || !source.Spans(variable))
        {
            report.Error(Codes.Axis, source.Path, $"The formula term '{term.Source}' is absent, or not on the field's grid.", "Every input must hold it.");
            return;
        }

        if (term.HasTime
            && source.Variable.Dimensions.FirstOrDefault(dimension => dimension.Name == timeDimension) is { Length: > 1 } steps
            && !variable.Dimensions.Contains(steps))
        {
            report.Error(
                Codes.Axis,
                source.Path,
                $"The formula term {variable} does not change with time, as {term.Name} must.",
                "Give it a value for each step.");
        }

        Terms.TryAdd(term.Name, ([], [.. variable.Dimensions.Select(dimension => dimension.Name)]));
        if (FormulaPlanner.Conversion(context, source, variable, term.Name, term.Attributes.Text("units")) is { } conversion)
        {
            ValueEncoding encoding = ValueEncoding.Of(variable).WithMissing(context.Settings.MissingValues);
            Terms[term.Name].Reads.Add(new(term.Source, timeDimension, new(encoding, conversion, null)));
        }
    }
}
