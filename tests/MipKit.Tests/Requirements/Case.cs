using MipKit.Checking;
using MipKit.Tests.Checking;

namespace MipKit.Tests.Requirements;

/// <summary>A legal form or a breach of one requirement: a change to a sound file, or a name for <c>drs</c>.</summary>
/// <param name="Rule">What must find the breach. A legal form has none, and must draw no finding at all.</param>
/// <param name="Severity">How grave the breach is.</param>
internal sealed record Case(string? Rule, Severity Severity)
{
    public const string DrsCommand = "`mipkit drs`";

    /// <summary>Each makes one of the files that are checked together, from a sound file.</summary>
    public IReadOnlyList<Func<Specimen, Specimen>> Files { get; init; } = [];

    public string? Name { get; init; }

    public bool ReadsData { get; init; }

    /// <param name="edits">As <see cref="Variants.Edit"/> takes them.</param>
    public static Case Legal(params string[] edits) => Legal(file => file.Edit(edits));

    public static Case Legal(Func<Specimen, Specimen> change) => new(null, Severity.Skipped) { Files = [change] };

    public static Case Error(string rule, params string[] edits) => Error(rule, file => file.Edit(edits));

    public static Case Error(string rule, Func<Specimen, Specimen> change) =>
        new(rule, Severity.Error) { Files = [change] };

    public static Case Warning(string rule, params string[] edits) => Warning(rule, file => file.Edit(edits));

    public static Case Warning(string rule, Func<Specimen, Specimen> change) =>
        new(rule, Severity.Warning) { Files = [change] };

    public static Case ValidName(string text) => new(null, Severity.Skipped) { Name = text };

    public static Case WrongName(string text) => new(DrsCommand, Severity.Error) { Name = text };

    /// <summary>The same, checked together with another file.</summary>
    public Case Beside(Func<Specimen, Specimen> other) => this with { Files = [other, .. Files] };

    public Case WithData() => this with { ReadsData = true };
}
