using MipKit.Cf;
using MipKit.Fields;
using MipKit.NetCdf;

namespace MipKit.Tests.Providing;

/// <summary>What a written file holds. Missing values are NaN.</summary>
internal sealed record Written(
    string Path,
    NcHeader Header,
    NcVariable Field,
    double[] Values,
    string[] Edges,
    string[] Stamps,
    double[] Latitudes,
    double[] Longitudes
)
{
    public string Name => System.IO.Path.GetFileName(Path);

    public string? this[string attribute] => Header.Attributes.Text(attribute);

    public static Written Read(string path)
    {
        using NetCdfFile file = NetCdfFile.Open(path);
        NcVariable field = file.Header.Variable(
            file.Header.Attributes.Text("variable_id") ?? System.IO.Path.GetFileName(path).Split('_')[0]
        ) ?? FieldReader.DataVariables(file.Header)[0];
        TimeCoordinate? time = file.Header.Variable("time") is { } axis
            ? FieldReader.Read(file, axis, Policy.Strict).Time.Sources[0]
            : null;
        double[] Numbers(string name) => file.Header.Variable(name) is { } variable ? file.ReadNumbers(variable) : [];
        string[] Dates(IEnumerable<CfDate>? dates) => [.. dates?.Select(date => date.ToString()) ?? []];
        return new(
            path,
            file.Header,
            field,
            ValueEncoding.Of(field).Unpack(file.ReadNumbers(field)),
            Dates(time?.Bounds),
            Dates(time?.Stamps),
            Numbers("lat"),
            Numbers("lon")
        );
    }

    /// <summary>Asserts the values, to single precision.</summary>
    public void Holds(params double[] expected) =>
        Assert.Equal(expected, Values, (a, b) =>
            double.IsNaN(a) ? double.IsNaN(b) : Math.Abs(a - b) <= 2e-7 * Math.Abs(a)
        );
}
