// A toy model writes a year of monthly temperature as CMIP6, without a raw file in between.
// Run it with: dotnet run --project examples/ModelOutput -- OUTPUT-FOLDER
using MipKit.Writing;

OutputDataset dataset = new(
    "CMIP6",
    new Dictionary<string, string>
    {
        ["activity_id"] = "CMIP",
        ["experiment_id"] = "amip",
        ["experiment"] = "AMIP",
        ["institution_id"] = "PCMDI",
        ["institution"] =
            "Program for Climate Model Diagnosis and Intercomparison, Lawrence Livermore National Laboratory, "
            + "Livermore, CA 94550, USA",
        ["source_id"] = "PCMDI-test-1-0",
        ["source"] = "PCMDI-test 1.0 (1989): the source that CMIP6 registers for tests",
        ["source_type"] = "AGCM",
        ["variant_label"] = "r1i1p1f1",
        ["grid_label"] = "gn",
    }
)
{
    OutputFolder = args.FirstOrDefault() ?? "out",
    Overwrite = true,
};

double[] latitudes = [.. Enumerable.Range(0, 90).Select(row => 89.0 - (2 * row))];
double[] longitudes = [.. Enumerable.Range(0, 180).Select(column => -179.0 + (2 * column))];
double[] days = [.. Enumerable.Range(0, 12).Select(month => (30.0 * month) + 15)];
VariableDescription temperature = new(
    "Amon",
    "tas",
    "degC",
    Coordinate.Time("days since 2000-01-01", "360_day", days),
    Coordinate.Latitude(latitudes),
    Coordinate.Longitude(longitudes)
);

using VariableWriter<float> writer = dataset.Create<float>(temperature);
float[] map = new float[latitudes.Length * longitudes.Length];
foreach (double day in days)
{
    for (int row = 0; row < latitudes.Length; row++)
    {
        double sun = latitudes[row] + (20 * double.CosPi(day / 180));
        map.AsSpan(row * longitudes.Length, longitudes.Length).Fill((float)((50 * double.CosPi(sun / 180)) - 22));
    }

    writer.Append(map);
}

Console.WriteLine(writer.Complete());
