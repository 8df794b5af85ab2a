namespace MipKit.Tests.Snapshots;

/// <summary>What the command writes and says for each case in <c>Cases</c> is what <c>Recorded</c> holds.</summary>
[Trait("Speed", "Medium")]
public sealed class SnapshotTests
{
    private const int MostLinesTold = 20;

    internal static string Folder { get; } = Path.Combine(Needs.Root, "tests", "MipKit.Tests", "Snapshots");

    private static Dictionary<string, List<Step>> Cases { get; } = Step.ReadCases(Path.Combine(Folder, "Cases"));

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Is_as_recorded(string name)
    {
        string actual = CaseRun.Transcript(Cases[name]);

        // A stack trace is a fault, and is never recorded.
        Assert.DoesNotMatch(@"   at \w+\.", actual);
        string path = RecordOf(name);
        if (Environment.GetEnvironmentVariable("MIPKIT_RENEW_SNAPSHOTS") == "1")
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, actual);
        }

        string recorded = File.Exists(path) ? File.ReadAllText(path) : "";
        if (actual != recorded)
        {
            string received = Path.Combine(Needs.Root, "artifacts", "snapshots", name + ".txt");
            Directory.CreateDirectory(Path.GetDirectoryName(received)!);
            File.WriteAllText(received, actual);
            Assert.Fail(
                $"{LinesOnlyIn(recorded, actual, "- ")}{LinesOnlyIn(actual, recorded, "+ ")}"
                    + $"See all with: diff {path} {received}\n"
                    + "If the change is meant, run the test with MIPKIT_RENEW_SNAPSHOTS=1."
            );
        }
    }

    [Fact]
    public void Every_record_has_its_case()
    {
        string[] records = Directory.GetFiles(Path.Combine(Folder, "Recorded"), "*", SearchOption.AllDirectories);

        Assert.Empty(records.Except(Cases.Keys.Select(RecordOf)));
    }

    private static string RecordOf(string name) => Path.Combine(Folder, "Recorded", name + ".txt");

    private static string LinesOnlyIn(string text, string other, string mark) =>
        string.Concat(text.Split('\n').Except(other.Split('\n')).Take(MostLinesTold).Select(line => $"{mark}{line}\n"));
}
