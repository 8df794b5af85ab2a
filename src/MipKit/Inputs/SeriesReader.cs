using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Planning;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Inputs;

/// <summary>Reads the field of each of a series' inputs, one at a time, and hands it to the planner.</summary>
internal sealed class SeriesReader(InputSeries series, FieldPlanner planner)
{
    private readonly PlanContext context = series.Context;
    private readonly Report report = series.Context.Report;
    private Statements? stated;

    /// <param name="progress">Told the fraction done before each input. It may throw, to stop the reading.</param>
    public void Read(Action<double> progress)
    {
        if (context.TimeAxis is null && series.Sources.Count > 1)
        {
            report.Error(
                Codes.InputFile,
                null,
                $"{context.Entry} does not change with time, but {series.Sources.Count} inputs are given.",
                "Give one."
            );
        }

        foreach ((int index, IFieldSource source) in series.Sources.Index())
        {
            progress(index / (double)series.Sources.Count);
            try
            {
                if (Read(source) is { } field)
                {
                    planner.Add(field);
                }
            }
            catch (MipKitException error) when (error is not SetupException)
            {
                report.Error(Codes.InputFile, null, error.Message);
            }
        }
    }

    /// <summary>One input's field, which is not handed on; null after an error.</summary>
    public Field? TryRead(IFieldSource source)
    {
        try
        {
            return Read(source);
        }
        catch (MipKitException error) when (error is not SetupException)
        {
            report.Error(Codes.InputFile, null, error.Message);
            return null;
        }
    }

    private Field? Read(IFieldSource source)
    {
        using OpenSource open = source.Open();
        if (FindVariable(open.Dataset) is not { } variable)
        {
            return null;
        }

        Domain domain = new(open.Dataset, variable, Policy.Lenient);
        stated ??= context.Statements() with { ForecastStart = ForecastStart(domain) };
        Field field = FieldReader.Read(source, domain, stated);
        LoadedCoordinates coordinates = new(source, field.Domain, planner.Consulted.Select(each => each.Name));
        return field with { Domain = field.Domain with { Dataset = coordinates } };
    }

    /// <summary>The variable that the recipe names, else the one that has the entry's name or standard name.</summary>
    private NcVariable? FindVariable(IDataset dataset)
    {
        List<NcVariable> all = dataset.Header.Variables;
        List<NcVariable> Named(string name) =>
            dataset.Header.Variable(name.TrimStart('/')) is { } exact
                ? [exact]
                : all.FindAll(variable => variable.BaseName == name);

        (string? from, VariableEntry entry) = (context.Settings.From, context.Entry);
        List<NcVariable> found = from is null ? [.. Named(entry.Key).Union(Named(entry.OutName))] : Named(from);
        if (found.Count == 0 && from is null && entry.StandardName is not null)
        {
            found = all.FindAll(variable => variable.Attributes.Text("standard_name") == entry.StandardName);
        }

        if (found is [var only] && only.Type.IsNumeric())
        {
            return only;
        }

        List<string> choices =
        [
            .. (found.Count > 1 ? found : FieldReader.DataVariables(dataset.Header)).Select(variable => variable.Name),
        ];
        string wanted = from ?? entry.OutName;
        string problem = found switch
        {
            [] => $"There is no variable '{wanted}'."
                + $"{Spelling.Suggest(wanted, choices)} The file holds: {choices.Listed()}.",
            [var text] => $"'{text.Name}' is of type {text.Type.CdlName()}, not numeric.",
            _ => $"Several variables could be '{wanted}': {choices.Listed()}.",
        };
        Remedy remedy = Remedy.Set("from", $"\"{(choices is [var sole] ? sole : "<name>")}\"") + " (or use --from)";
        report.Error(Codes.Variable, dataset.Path, problem, remedy);
        return null;
    }

    /// <summary>Where the standard's time is a forecast's: the recipe's start date, else the first input's.</summary>
    private Known<CfDate>? ForecastStart(Domain first)
    {
        if (context.Encoding.Time.Forecast?.StartAttribute is not { } attribute)
        {
            return null;
        }

        string? text = context.Stated(attribute);
        try
        {
            if (text is not null)
            {
                return new(CfDate.Parse(text, CfCalendar.Standard), Basis.Recipe);
            }

            if (TimeReader.ForecastStarts(first).Dates is [var only])
            {
                return new(only, Basis.Input);
            }
        }
        catch (FormatException)
        {
            // The message below says what is needed.
        }

        report.Error(
            Codes.RecipeValue,
            context.Recipe.PlaceOf(attribute),
            text is null ? "Nothing gives the one start date of the forecast." : $"'{text}' is no date.",
            Remedy.SetAtTop(RecipeSetting.ToFillIn(attribute, context.Standard.Fact(attribute)?.About))
        );
        return null;
    }
}
