using MipKit.Fields;
using MipKit.Inputs.Grib;
using MipKit.Inputs.Stations;
using MipKit.Planning;

namespace MipKit.Inputs;

/// <summary>Inputs that are joined into one series, with the recipe's entry as it applies to them.</summary>
internal sealed record InputSeries(PlanContext Context, IReadOnlyList<IFieldSource> Sources);

/// <summary>What a long reading tells its caller.</summary>
/// <param name="Opening">Told of each file before it is opened, so that a crash can be laid at its door.</param>
/// <param name="Working">Called now and then. It may throw, to stop the reading.</param>
internal sealed record InputProgress(Action<string> Opening, Action Working);

/// <summary>A kind of input file. Each presents its files as CF datasets, from which fields are read alike.</summary>
internal interface IInputFormat
{
    bool Recognises(string path);

    /// <summary>The entry once for each part of the files that is planned on its own, such as one forecast.</summary>
    IReadOnlyList<PlanContext> Parts(PlanContext context, IReadOnlyList<string> paths, InputProgress progress) =>
        [context];

    /// <summary>There are none when the report has gained an error.</summary>
    IReadOnlyList<InputSeries> Open(PlanContext context, IReadOnlyList<string> paths, InputProgress progress);
}

internal static class InputFormats
{
    /// <summary>netCDF comes last, and takes any file, since its own reader best says what is wrong with one.</summary>
    private static readonly IInputFormat[] All = [new GribFormat(), new StationFormat(), new NetCdfFormat()];

    public static IInputFormat For(IReadOnlyList<string> paths) =>
        Array.Find(All, format => paths.Any(format.Recognises)) ?? All[^1];

    private sealed class NetCdfFormat : IInputFormat
    {
        private const int ManyInputs = 20;

        public bool Recognises(string path) => true;

        public IReadOnlyList<InputSeries> Open(PlanContext context, IReadOnlyList<string> paths, InputProgress progress)
        {
            List<IFieldSource> sources =
            [
                .. paths.Select(path => new NetCdfSource(path, progress.Opening, paths.Count >= ManyInputs)),
            ];
            return new NetCdfStations(context, progress).Open(sources) ?? [new(context, sources)];
        }
    }

    private sealed class GribFormat : IInputFormat
    {
        public bool Recognises(string path) => GribScanner.IsGrib(path);

        public IReadOnlyList<InputSeries> Open(
            PlanContext context,
            IReadOnlyList<string> paths,
            InputProgress progress
        ) => new GribInputs(context, progress).Series(paths) is { } series ? [series] : [];

        public IReadOnlyList<PlanContext> Parts(
            PlanContext context,
            IReadOnlyList<string> paths,
            InputProgress progress
        ) => new GribInputs(context, progress).Forecasts(paths);
    }

    private sealed class StationFormat : IInputFormat
    {
        public bool Recognises(string path) => StationTable.IsTable(path);

        public IReadOnlyList<InputSeries> Open(
            PlanContext context,
            IReadOnlyList<string> paths,
            InputProgress progress
        ) => [.. new StationInputs(context) { Working = progress.Working }.Sites(paths)];
    }
}
