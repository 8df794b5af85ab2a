namespace MipKit.Cli.Cluster;

/// <summary>One of a number of shards, counted from 1.</summary>
internal readonly record struct ShardId(int Number, int Count)
{
    /// <summary>The largest array that Slurm takes unless its administrator allows more.</summary>
    public const int Most = 1000;

    /// <summary>What its files' names start with.</summary>
    public string Stem => $"{Number}-of-{Count}";

    /// <summary>Null unless the text is two numbers in range, with the separator between them.</summary>
    public static ShardId? Parse(string text, string separator)
    {
        static int NumberOrZero(string part) =>
            int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int parsed) ? parsed : 0;
        return
            text.Split(separator).Select(NumberOrZero).ToList() is [> 0 and var number, <= Most and var count]
            && number <= count
            ? new(number, count)
            : null;
    }

    public override string ToString() => $"{Number}/{Count}";
}
