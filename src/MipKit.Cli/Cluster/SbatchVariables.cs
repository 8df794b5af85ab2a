using MipKit.Support;

namespace MipKit.Cli.Cluster;

/// <summary>sbatch lets a variable such as SBATCH_PARTITION overrule the script's own line.</summary>
internal static class SbatchVariables
{
    private const string Directive = "#SBATCH ";

    /// <summary>The variables that would overrule a script's options, by sbatch's manual.</summary>
    public static IEnumerable<string> Overruling(IEnumerable<string> script) =>
        script
            .Where(line => line.StartsWith(Directive, StringComparison.Ordinal))
            .SelectMany(line => line[Directive.Length..].Words())
            .Where(word => word is ['-', _, ..])
            .SelectMany(word => Of(word[1] == '-' ? word[2..].Split('=')[0] : word[1..2]))
            .Select(name => "SBATCH_" + name);

    private static string[] Of(string option) =>
        option switch
        {
            "A" => ["ACCOUNT"],
            "C" => ["CONSTRAINT"],
            "J" => ["JOB_NAME"],
            "M" => ["CLUSTERS"],
            "e" => ["ERROR"],
            "o" => ["OUTPUT"],
            "p" => ["PARTITION"],
            "q" => ["QOS"],
            "t" or "time" => ["TIMELIMIT"],
            "array" => ["ARRAY_INX"],
            "mem" or "mem-per-cpu" => ["MEM_PER_NODE", "MEM_PER_CPU"],
            "requeue" or "no-requeue" => ["REQUEUE", "NO_REQUEUE"],
            _ => [option.ToUpperInvariant().Replace('-', '_')],
        };
}
