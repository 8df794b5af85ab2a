namespace MipKit.NetCdf;

/// <summary>Copies some indices along one dimension of a file, with its numbers as they are stored.</summary>
internal static class Excerpt
{
    /// <param name="working">Called for each box that is copied.</param>
    public static void Write(
        string source,
        string target,
        Func<NcVariable, bool> isKept,
        string? dimension,
        IReadOnlyList<int> indices,
        Action working
    )
    {
        using NetCdfFile file = NetCdfFile.Open(source);
        MemoryDataset copy = new(target);
        copy.Header.Format = NcFormat.NetCdf4;
        file.Header.Attributes.Where(each => each.Type != NcType.Other).ToList().ForEach(copy.Header.Attributes.Add);
        List<(NcVariable From, NcVariable To, int Axis)> streamed = [];
        foreach (NcVariable variable in file.Header.Variables.Where(each => isKept(each) && each.Length > 0))
        {
            List<NcDimension> along =
            [
                .. variable.Dimensions.Select(each =>
                    copy.Dimension(each.Name, each.Name == dimension ? indices.Count : each.Length)
                ),
            ];
            int axis = along.FindIndex(each => each.Name == dimension);
            if (variable.Type.IsNumeric())
            {
                copy.Header.Variables.Add(new(variable.Name, variable.Type, along, variable.Attributes));
                streamed.Add((variable, copy.Header.Variables[^1], axis));
            }
            else if (variable.Type == NcType.Char && (axis < 0 || (axis == 0 && along.Count == 2)))
            {
                string[] rows = file.ReadText(variable);
                copy.AddText(
                    variable.Name,
                    along,
                    variable.Attributes,
                    axis < 0 ? rows : [.. indices.Select(index => rows[index])]
                );
            }
        }

        NetCdfWriter.Write(copy, target);
        using NetCdfWriter writer = NetCdfWriter.Edit(target);
        foreach ((NcVariable from, NcVariable to, int axis) in streamed)
        {
            if (axis < 0)
            {
                writer.Put(to, file.ReadNumbers(from));
                continue;
            }

            (long[] start, long[] count) = (new long[to.Dimensions.Count], to.Shape);
            count[axis] = 1;
            double[] numbers = new double[Boxes.Length(count)];
            foreach ((int place, int index) in indices.Index())
            {
                start[axis] = index;
                file.ReadNumbers(from, start, count, numbers);
                start[axis] = place;
                writer.Put(to, start, count, numbers);
                working();
            }
        }

        writer.Complete();
    }
}
