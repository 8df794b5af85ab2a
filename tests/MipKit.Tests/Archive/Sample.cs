using MipKit.NetCdf;

namespace MipKit.Tests.Archive;

/// <summary>A year of a monthly CMIP6 field that has no error.</summary>
internal sealed record Sample(int Year, string Member = "r1i1p1f1")
{
    public const string Licence =
        "CMIP6 model data produced by PCMDI is licensed under a Creative Commons Attribution 4.0 International License (https://creativecommons.org/licenses/by/4.0/). "
        + "Consult https://pcmdi.llnl.gov/CMIP6/TermsOfUse for terms of use governing CMIP6 output, including citation requirements and proper acknowledgment. Further information about this data, "
        + "including some limitations, can be found via the further_info_url (recorded as a global attribute in this file). The data producers and data providers make no warranty, either express "
        + "or implied, including, but not limited to, warranties of merchantability and fitness for a particular purpose. All liabilities arising from the supply of the information (including "
        + "any liability arising in negligence) are excluded to the fullest extent permitted by law.";

    public int Years { get; init; } = 1;

    public double Value { get; init; } = 280;

    public string TrackingId { get; init; } = $"hdl:21.14100/{Guid.NewGuid()}";

    public Dictionary<string, string> Attributes { get; init; } = [];

    public string LongName { get; init; } = "Surface Temperature";

    public string Name => $"ts_Amon_PCMDI-test-1-0_amip_{Member}_gn_{Year}01-{Year + Years - 1}12.nc";

    public string Folder => $"CMIP6/CMIP/PCMDI/PCMDI-test-1-0/amip/{Member}/Amon/ts/gn";

    public string DatasetId => Folder.Replace('/', '.');

    public string WriteTo(Scratch scratch, string folder)
    {
        MemoryDataset file = new(Name);
        NcDimension Axis(
            string name,
            string standardName,
            string units,
            string axis,
            int count,
            double first,
            double step
        )
        {
            NcDimension dimension = file.Dimension(name, count);
            NcAttributes attributes = new()
            {
                { "standard_name", standardName },
                { "units", units },
                { "axis", axis },
                { "bounds", name + "_bnds" },
                { "calendar", axis == "T" ? "360_day" : null },
            };
            file.Add(
                name,
                NcType.Double,
                [dimension],
                attributes,
                [.. Enumerable.Range(0, count).Select(index => first + ((index + 0.5) * step))]
            );
            file.Add(
                name + "_bnds",
                NcType.Double,
                [dimension, file.Dimension("bnds", 2)],
                [],
                [.. Enumerable.Range(0, 2 * count).Select(edge => first + ((edge + 1) / 2 * step))]
            );
            return dimension;
        }

        NcDimension[] axes =
        [
            Axis("time", "time", "days since 1850-01-01", "T", 12 * Years, (Year - 1850) * 360, 30),
            Axis("lat", "latitude", "degrees_north", "Y", 9, -90, 20),
            Axis("lon", "longitude", "degrees_east", "X", 18, 0, 20),
        ];
        NcAttributes field = new()
        {
            { "standard_name", "surface_temperature" },
            { "long_name", LongName },
            { "units", "K" },
            { "cell_methods", "area: time: mean" },
            { "cell_measures", "area: areacella" },
            { "_FillValue", NcType.Float, 1e20 },
            { "missing_value", NcType.Float, 1e20 },
        };
        file.Add(
            "ts",
            NcType.Float,
            axes,
            field,
            [.. Enumerable.Range(0, 12 * Years * 9 * 18).Select(index => Value + (index % (9 * 18) / 18))]
        );
        Describe(file.Header.Attributes);
        return scratch.Write($"{folder}/{Name}", file);
    }

    private void Describe(NcAttributes global)
    {
        string[] texts =
        [
            "Conventions=CF-1.7 CMIP-6.2",
            "activity_id=CMIP",
            "creation_date=2024-01-01T00:00:00Z",
            "data_specs_version=01.00.33",
            "experiment=AMIP",
            "experiment_id=amip",
            "external_variables=areacella",
            "frequency=mon",
            $"further_info_url=https://furtherinfo.es-doc.org/CMIP6.PCMDI.PCMDI-test-1-0.amip.none.{Member}",
            "grid=20 degrees",
            "grid_label=gn",
            "institution=PCMDI",
            "institution_id=PCMDI",
            "license=" + Licence,
            "mip_era=CMIP6",
            "nominal_resolution=2500 km",
            "product=model-output",
            "realm=atmos",
            "source=PCMDI-test 1.0 (1989)",
            "source_id=PCMDI-test-1-0",
            "source_type=AGCM AER",
            "sub_experiment=none",
            "sub_experiment_id=none",
            "table_id=Amon",
            "tracking_id=" + TrackingId,
            "variable_id=ts",
            "variant_label=" + Member,
        ];
        texts.Select(text => text.Split('=', 2)).ToList().ForEach(pair => global.Add(pair[0], pair[1]));
        string[] indices = ["realization_index", "initialization_index", "physics_index", "forcing_index"];
        indices
            .Zip(Member.Split('r', 'i', 'p', 'f').Skip(1))
            .ToList()
            .ForEach(index =>
                global.Add(index.First, NcType.Int, int.Parse(index.Second, CultureInfo.InvariantCulture))
            );
        Attributes.ToList().ForEach(pair => global.Add(pair.Key, pair.Value));
    }
}
