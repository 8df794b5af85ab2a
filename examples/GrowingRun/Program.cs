// Each run of this toy model adds a year to one file, month by month, without knowing the times in advance.
// Run it again and again with: dotnet run --project examples/GrowingRun -- OUTPUT-FOLDER
using MipKit.Writing;

string folder = Directory.CreateDirectory(args.FirstOrDefault() ?? "out").FullName;
OutputDataset dataset = new(
    "CMIP6",
    new Dictionary<string, string>
    {
        ["activity_id"] = "CMIP",
        ["experiment_id"] = "amip",
        ["experiment"] = "AMIP",
        ["institution_id"] = "PCMDI",
        ["institution"] =
            "Program for Climate Model Diagnosis and Intercomparison, "
            + "Lawrence Livermore National Laboratory, Livermore, CA 94550, USA",
        ["source_id"] = "PCMDI-test-1-0",
        ["source"] = "PCMDI-test 1.0 (1989): the source that CMIP6 registers for tests",
        ["source_type"] = "AGCM",
        ["variant_label"] = "r1i1p1f1",
        ["grid_label"] = "gn",
    }
)
{
    OutputFolder = folder,
    Version = "v20250101",
};
VariableDescription temperature = new(
    "Amon",
    "tas",
    "degC",
    Coordinate.UnlimitedTime("days since 2000-01-01", "360_day"),
    Coordinate.Latitude([-45, 45]),
    Coordinate.Longitude([90, 270])
);

// The model's restart file holds its clock, and the path of the output so far.
string restart = Path.Combine(folder, "restart.txt");
string[] state = File.Exists(restart) ? File.ReadAllLines(restart) : ["0"];
int month = int.Parse(state[0], CultureInfo.InvariantCulture);

using VariableWriter<float> writer = state is [_, var earlier]
    ? dataset.Reopen<float>(earlier, temperature)
    : dataset.Create<float>(temperature);
do
{
    float warming = month / 8f;
    writer.Append([10 + warming, 11 + warming, 12 + warming, 13 + warming], time: (30 * month) + 15);
    month++;
} while (month % 12 != 0);

string path = writer.Complete();
File.WriteAllLines(restart, [month.ToString(CultureInfo.InvariantCulture), path]);
Console.WriteLine(path);
