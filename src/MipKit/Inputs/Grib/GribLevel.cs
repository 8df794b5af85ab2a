using MipKit.NetCdf;
using MipKit.Support;

namespace MipKit.Inputs.Grib;

internal enum LevelKind
{
    /// <summary>
    /// A surface without a position, such as the ground, or levels that are known only by their numbers.
    /// </summary>
    Other,
    Pressure,
    Height,
    Altitude,
    Depth,
    Hybrid,
}

/// <summary>A message's level or layer.</summary>
/// <param name="Type">Its code in its edition's table of levels, as the ecCodes key that selects it.</param>
/// <param name="Name">ecCodes' typeOfLevel.</param>
/// <param name="Value">In Pa or m; for a layer, its first surface; for other kinds, the level's number.</param>
/// <param name="Bottom">A layer's second surface.</param>
internal readonly record struct GribLevel(LevelKind Kind, string Type, string Name, double Value, double? Bottom = null)
{
    /// <summary>The surface pressure at which a hybrid level's nominal sigma is reckoned.</summary>
    private const double NominalPressure = 100_000;

    /// <summary>
    /// The depth of ECMWF's fourth soil layer, which does not fit edition 1's one octet of centimetres.
    /// </summary>
    private const double EcmwfSoilDepth = 2.89;

    /// <summary>Each interface's pressure term from the top down, and then each one's sigma term.</summary>
    public double[]? Coefficients { get; private init; }

    /// <summary>Levels of one family can lie along one axis.</summary>
    public string Family => Kind == LevelKind.Other ? Type : $"{Kind} {Bottom is null}";

    /// <param name="coefficients">Those of an earlier message, which are shared if they are the same.</param>
    public static GribLevel Read(GribHandle keys, GribParameter parameter, ref double[] coefficients)
    {
        GribLevel level = keys.Edition == 1 ? OfEdition1(keys) : OfEdition2(keys);
        if (
            parameter is { IsEcmwfs: true, ShortName: "stl4" or "swvl4" }
            && level is { Kind: LevelKind.Depth, Value: 1 }
        )
        {
            return level with { Bottom = EcmwfSoilDepth };
        }

        // Models file the surface pressure under one of their levels.
        if (parameter.IsSurfacePressure)
        {
            return new(LevelKind.Other, level.Type, level.Name, 0);
        }

        if (level.Kind != LevelKind.Hybrid)
        {
            return level;
        }

        double[] own = keys.Numbers("pv");
        coefficients = own.AsSpan().SequenceEqual(coefficients) ? coefficients : own;
        int count = own.Length / 2;
        bool areUsable =
            own.Length % 2 == 0
            && double.IsInteger(level.Value)
            && level.Value >= 1
            && level.Value < count
            && own.Skip(count).All(sigma => sigma is >= 0 and <= 1);
        return areUsable ? level with { Coefficients = coefficients } : level with { Kind = LevelKind.Other };
    }

    /// <summary>
    /// Adds the vertical coordinate of levels of one family, and gives its dimension, if they need one.
    /// </summary>
    public static NcDimension? AddAxis(MemoryDataset dataset, IReadOnlyList<GribLevel> levels)
    {
        GribLevel first = levels[0];
        if (first is { Kind: LevelKind.Other, Value: 0 } && levels.Count == 1)
        {
            return null;
        }

        (string name, string? standardName, string? units, string? positive) = first.Kind switch
        {
            LevelKind.Pressure => ("plev", "air_pressure", "Pa", "down"),
            LevelKind.Height => ("height", "height", "m", "up"),
            LevelKind.Altitude => ("altitude", "altitude", "m", "up"),
            LevelKind.Depth => ("depth", "depth", "m", "down"),
            LevelKind.Hybrid => ("lev", "atmosphere_hybrid_sigma_pressure_coordinate", "1", "down"),
            _ => ("level", null, null, null),
        };
        NcDimension dimension = dataset.Dimension(name, levels.Count);
        NcAttributes attributes = new()
        {
            { "standard_name", standardName },
            { "long_name", first.Name },
            { "units", units },
            { "positive", positive },
            { "axis", "Z" },
        };
        if (first.Coefficients is { } coefficients)
        {
            AddHybrid(dataset, dimension, attributes, levels, coefficients);
        }
        else if (first.Bottom is not null && first.Kind != LevelKind.Other)
        {
            AddLayers(
                dataset,
                name,
                dimension,
                attributes,
                [.. levels.SelectMany(level => (double[])[level.Value, level.Bottom!.Value])]
            );
        }
        else
        {
            dataset.Add(name, NcType.Double, [dimension], attributes, [.. levels.Select(level => level.Value)]);
        }

        return dimension;
    }

    public override string ToString() =>
        $"{Name} {(Kind == LevelKind.Pressure ? $"{(Value / 100).Show()} hPa" : Value.Show())}";

    // Level k lies between the interfaces k - 1 and k, and has the mean of their terms.
    private static void AddHybrid(
        MemoryDataset dataset,
        NcDimension dimension,
        NcAttributes attributes,
        IReadOnlyList<GribLevel> levels,
        double[] coefficients
    )
    {
        double[] Interfaces(int first) =>
            [.. levels.SelectMany(level => coefficients.Skip(first + (int)level.Value - 1).Take(2))];
        (double[] pressure, double[] sigma) = (Interfaces(0), Interfaces(coefficients.Length / 2));
        attributes.Add("formula_terms", "ap: ap b: b ps: ps");
        AddLayers(
            dataset,
            dimension.Name,
            dimension,
            attributes,
            [.. pressure.Zip(sigma, (ap, b) => (ap / NominalPressure) + b)]
        );
        AddLayers(dataset, "ap", dimension, new() { { "units", "Pa" } }, pressure);
        AddLayers(dataset, "b", dimension, new() { { "units", "1" } }, sigma);
    }

    private static void AddLayers(
        MemoryDataset dataset,
        string name,
        NcDimension dimension,
        NcAttributes attributes,
        double[] bounds
    )
    {
        attributes.Add("bounds", $"{name}_bnds");
        dataset.Add(name, NcType.Double, [dimension], attributes, [.. bounds.Chunk(2).Select(pair => pair.Average())]);
        dataset.Add($"{name}_bnds", NcType.Double, [dimension, dataset.Dimension("bnds", 2)], [], bounds);
    }

    // Code table 3.
    private static GribLevel OfEdition1(GribHandle keys)
    {
        long? type = keys.Integer("indicatorOfTypeOfLevel");
        double value = keys.Integer("level") ?? 0;
        (double? top, double? bottom) = (keys.Integer("topLevel"), keys.Integer("bottomLevel"));
        GribLevel level = new(LevelKind.Other, string.Intern($"indicatorOfTypeOfLevel={type}"), NameOf(keys), value);
        return type switch
        {
            100 => level with { Kind = LevelKind.Pressure, Value = value * 100 },
            210 when level.Name == "isobaricInPa" => level with { Kind = LevelKind.Pressure },
            103 => level with { Kind = LevelKind.Altitude },
            105 => level with { Kind = LevelKind.Height },
            109 => level with { Kind = LevelKind.Hybrid },
            111 => level with { Kind = LevelKind.Depth, Value = value / 100 },
            112 when top is { } upper => level with
            {
                Kind = LevelKind.Depth,
                Value = upper / 100,
                Bottom = bottom / 100,
            },
            160 => level with { Kind = LevelKind.Depth },

            // The ground, the top of the atmosphere, sea level and the like, whose number means nothing.
            < 10 or 102 or 200 => level with { Value = 0 },
            _ => level with { Bottom = bottom == value ? null : bottom },
        };
    }

    // Code table 4.5.
    private static GribLevel OfEdition2(GribHandle keys)
    {
        const int NoSurface = 255;
        double? Surface(string which)
        {
            long scale = keys.Integer($"scaleFactorOf{which}FixedSurface") ?? 0;
            double? scaled = keys.Integer($"scaledValueOf{which}FixedSurface");
            return scale > 0 ? scaled / Math.Pow(10, scale) : scaled * Math.Pow(10, -scale);
        }

        (long? type, long second) = (
            keys.Integer("typeOfFirstFixedSurface"),
            keys.Integer("typeOfSecondFixedSurface") ?? NoSurface
        );
        (double? value, double? bottom) = (Surface("First"), second == NoSurface ? null : Surface("Second"));
        LevelKind kind =
            value is null || (second != NoSurface && second != type)
                ? LevelKind.Other
                : type switch
                {
                    100 => LevelKind.Pressure,
                    102 => LevelKind.Altitude,
                    103 => LevelKind.Height,
                    105 when bottom is null => LevelKind.Hybrid,
                    106 or 160 => LevelKind.Depth,
                    _ => LevelKind.Other,
                };
        string code =
            $"typeOfFirstFixedSurface={type}" + (second == NoSurface ? "" : $",typeOfSecondFixedSurface={second}");
        return type is <= 10 or 101 or 200
            ? new(kind, string.Intern(code), NameOf(keys), 0)
            : new(kind, string.Intern(code), NameOf(keys), value ?? 0, bottom == value ? null : bottom);
    }

    private static string NameOf(GribHandle keys) => string.Intern(keys.Text("typeOfLevel") ?? GribParameter.Unknown);
}
