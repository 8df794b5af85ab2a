using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Output;

/// <summary>A file may be continued only if it is what the present plan would have made of its steps.</summary>
internal static class Continuation
{
    public static MipKitException Refusal(string path, string difference) =>
        new(
            $"{path}: the file cannot be continued, since {difference}. "
                + "Describe the dataset and the variable as when it was written, or start a new file."
        );

    /// <param name="planned">The layout of the present plan, with that file's steps.</param>
    /// <exception cref="MipKitException">They differ.</exception>
    public static void Verify(IDataset earlier, PlannedFile planned, EncodingSpec encoding)
    {
        string? difference = InVariables(earlier, planned.Dataset, hasSameSteps: true)
            ?? InAttributes(earlier.Header, planned, encoding);
        if (difference is not null)
        {
            throw Refusal(earlier.Path, difference);
        }
    }

    /// <summary>In what, other than its times, a planned file differs from the one that it is to follow.</summary>
    public static string? DifferenceOfSequel(IDataset earlier, PlannedFile planned, EncodingSpec encoding) =>
        InVariables(earlier, planned.Dataset, hasSameSteps: false) ?? InAttributes(earlier.Header, planned, encoding);

    private static string? InVariables(IDataset earlier, MemoryDataset planned, bool hasSameSteps)
    {
        bool HasOwnSteps(NcVariable variable) => !hasSameSteps && variable.IsAlongTime;
        string Describe(NcVariable? variable) =>
            variable is null
                ? "absent"
                : $"{variable.Type.CdlName()} {variable} of the shape "
                    + $"[{string.Join(", ", variable.Shape.Skip(HasOwnSteps(variable) ? 1 : 0))}]";

        IEnumerable<NcVariable> all = planned.Header.Variables.Concat(earlier.Header.Variables);
        foreach (string name in all.Select(variable => variable.Name).Distinct())
        {
            (NcVariable? found, NcVariable? wanted) = (earlier.Header.Variable(name), planned.Header.Variable(name));
            if (Describe(found) != Describe(wanted))
            {
                return $"its '{name}' is {Describe(found)}, and would now be {Describe(wanted)}";
            }

            if (
                planned.HasValues(wanted!)
                && !HasOwnSteps(wanted!)
                && !HaveSameValues(earlier, found!, planned, wanted!)
            )
            {
                return $"the values of '{name}' differ";
            }
        }

        return null;
    }

    private static bool HaveSameValues(IDataset earlier, NcVariable found, MemoryDataset planned, NcVariable wanted)
    {
        if (wanted.Type == NcType.Char)
        {
            return earlier.ReadText(found).SequenceEqual(planned.ReadText(wanted));
        }

        double AsStored(double value) => wanted.Type == NcType.Float ? (float)value : value;
        return earlier.ReadNumbers(found).SequenceEqual(planned.ReadNumbers(wanted).Select(AsStored));
    }

    private static string? InAttributes(NcHeader earlier, PlannedFile planned, EncodingSpec encoding)
    {
        var edits = AttributeEdit.Between(earlier, planned.Dataset.Header);
        foreach ((string? variable, string name, NcAttribute? wanted) in edits)
        {
            NcAttribute? found = (earlier.Variable(variable)?.Attributes ?? earlier.Attributes)[name];
            bool mayDiffer = variable is null
                ? planned.RunAttributes.Contains(name)
                : encoding.FillOnlyWhenMissing && found is null && name is "_FillValue" or "missing_value";
            if (!mayDiffer)
            {
                return $"its attribute {variable}:{name} is {Quoted(found)}, and would now be {Quoted(wanted)}";
            }
        }

        return null;
    }

    private static string Quoted(NcAttribute? attribute) => attribute is null ? "absent" : $"'{attribute}'";
}
