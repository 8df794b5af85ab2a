using System.Text.RegularExpressions;
using MipKit.Cf;
using MipKit.Fields;
using MipKit.Findings;
using MipKit.NetCdf;
using MipKit.Operations;
using MipKit.Planning.Space;
using MipKit.Support;

namespace MipKit.Planning;

/// <summary>One member of an ensemble, or the whole of an input that has none.</summary>
/// <param name="Facts">The attributes that name it.</param>
/// <param name="Selected">The index to take along each of the input's dimensions that the output lacks.</param>
/// <param name="Change">What the file's history says of it.</param>
internal sealed record Member(
    IReadOnlyDictionary<string, string> Facts,
    IReadOnlyDictionary<string, long> Selected,
    string? Change
)
{
    public Field Of(Field field) =>
        Selected.Aggregate(field, (narrowed, choice) => SelectIndex.Apply(narrowed, choice.Key, choice.Value));
}

/// <param name="Fact">The attribute or facet that names a member.</param>
internal sealed record Ensemble(string Fact, string Dimension, IReadOnlyList<string> Labels)
{
    public IReadOnlyList<Member> Split(Member whole) =>
        [
            .. Labels.Select(
                (label, index) =>
                    new Member(
                        new Dictionary<string, string>(whole.Facts) { [Fact] = label },
                        new Dictionary<string, long>(whole.Selected) { [Dimension] = index },
                        $"took member {index} along '{Dimension}'"
                    )
            ),
        ];
}

/// <summary>Finds an input's ensemble dimension, and a label for each member along it.</summary>
internal sealed partial class EnsemblePlanner(SourceSpace space)
{
    /// <summary>
    /// An attribute of the members' coordinate, by which even a single member is named by its number.
    /// </summary>
    public const string NumberedMark = "_NamesMembers";

    private readonly PlanContext context = space.Context;

    private string Attribute => context.Encoding.Member.Fact;

    /// <summary>Null where the input is a single member that the recipe's attributes name.</summary>
    public Ensemble? Plan()
    {
        (NcVariable? coordinate, NcDimension? dimension) = Find();
        IReadOnlyList<string>? stated = context.Settings.Members;
        if (
            dimension is null
            || (dimension.Length == 1 && stated is null && coordinate?.Attributes.Has(NumberedMark) != true)
        )
        {
            if (stated is not null)
            {
                space.AxisError(
                    "member",
                    $"The recipe names members, but no ensemble dimension of {space.Source.Variable} was found.",
                    "\"<the dimension>\""
                );
            }

            return null;
        }

        space.Select(dimension.Name, 0);
        IReadOnlyList<string>? labels = stated ?? FromInput(coordinate, dimension);
        if (
            context.Standard.Fact(Attribute) is not null
            && labels?.Distinct().Count() == dimension.Length
            && labels.Count == dimension.Length
        )
        {
            return new(Attribute, dimension.Name, labels);
        }

        string first = $"{{\"{dimension.Name}\": 0}}";
        space.Error(
            Codes.Axis,
            $"{space.Source.Variable} has {dimension.Length} members along '{dimension.Name}', "
                + "and each needs a label of its own.",
            context.Standard.Fact(Attribute) is null
                ? Remedy.Set("select", first, "With an entry and attributes for each member")
                : Remedy.Set("members", $"[<a {Attribute} for each, in order>]")
                    + " (or for one member, "
                    + Remedy.Offer("select", first)
                    + ")"
        );
        return null;
    }

    private (NcVariable? Coordinate, NcDimension? Dimension) Find()
    {
        if (context.AxisSettings("member", "realization").From is { } from)
        {
            return space.Named("member", from) ?? default;
        }

        NcVariable? coordinate = space.FreeCoordinates.FirstOrDefault(each =>
            CoordinateKinds.Of(each) == CoordinateKind.Member && space.DimensionOf(each) is not null
        );
        return space.WithDimension(coordinate, CoordinateKind.Member);
    }

    // The input's own numbers name the members. Without them they are counted on from the recipe's label.
    private string[]? FromInput(NcVariable? coordinate, NcDimension dimension)
    {
        if (context.Encoding.Member.NumberedLike is not { } example)
        {
            return null;
        }

        if (coordinate?.Type.IsText() == true)
        {
            return space.TrimmedLabels(coordinate);
        }

        string? stated = context.Stated(Attribute);
        Match model = Label().Match(stated ?? example);
        string digits = model.Groups[1].Value;
        double[] numbers = coordinate is null
            ? [.. Enumerable.Range(0, (int)dimension.Length).Select(index => index + (digits.ToNumber() ?? 0))]
            : space.Values(coordinate);
        bool areCounts = numbers.All(number => double.IsInteger(number) && number >= 0);
        if (!model.Success || !areCounts || (coordinate is null && stated is null))
        {
            return null;
        }

        return [.. numbers.Select(number => $"r{number.Exact().PadLeft(digits.Length, '0')}{model.Groups[2].Value}")];
    }

    [GeneratedRegex(@"\Ar([0-9]+)(i[0-9]+p[0-9]+)\z")]
    private static partial Regex Label();
}
