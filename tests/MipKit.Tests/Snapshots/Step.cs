namespace MipKit.Tests.Snapshots;

/// <summary>A line of a file of cases, with the indented lines below it.</summary>
internal sealed record Step(string Verb, string Arguments, List<string> Body)
{
    private const string Indent = "    ";

    public string[] Words => Arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The arguments and the body as one text, for JSON that runs over several lines.</summary>
    public string Whole => string.Join(' ', Body.Select(line => line.Trim()).Prepend(Arguments)).Trim();

    /// <summary>The steps of each case in a folder's files, by the file's name and the case's.</summary>
    public static Dictionary<string, List<Step>> ReadCases(string folder)
    {
        Dictionary<string, List<Step>> cases = [];
        foreach (string path in Directory.GetFiles(folder))
        {
            List<Step> steps = [];
            foreach (Step step in ReadAll(path))
            {
                if (step.Verb == "case")
                {
                    steps = [];
                    cases.Add($"{Path.GetFileNameWithoutExtension(path)}/{step.Arguments}", steps);
                }
                else
                {
                    steps.Add(step);
                }
            }
        }

        return cases;
    }

    public static List<Step> ReadAll(string path)
    {
        List<Step> steps = [];
        foreach (string line in File.ReadLines(path))
        {
            if (line.StartsWith(Indent, StringComparison.Ordinal))
            {
                steps[^1].Body.Add(line[Indent.Length..]);
            }
            else if (line.Length > 0 && line[0] != '#')
            {
                string[] parts = line.Split(' ', 2);
                steps.Add(new(parts[0], parts.ElementAtOrDefault(1) ?? "", []));
            }
        }

        return steps;
    }
}
