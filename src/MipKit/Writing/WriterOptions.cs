using MipKit.NetCdf;
using MipKit.Output;

namespace MipKit.Writing;

/// <summary>Where a program's file goes, and how it departs from what <c>rewrite</c> would write.</summary>
/// <param name="PathOf">Gives a file's full path.</param>
/// <param name="RemedyForClash">What to do about a file that exists.</param>
internal sealed record WriterOptions(Func<PlannedFile, string> PathOf, bool Overwrite, string RemedyForClash)
{
    /// <summary>Set where the times are written as they are stated.</summary>
    public TimePolicy? Times { get; init; }

    /// <summary>Changes attributes and storage, each time that the file has been laid out.</summary>
    public Action<PlannedFile> Amend { get; init; } = _ => { };

    /// <summary>Set where the complete file is copied into a form that only netCDF-C writes.</summary>
    public Recoding? Recoding { get; init; }

    /// <summary>Tells apart files that grow at the same time, and differ only in their time ranges.</summary>
    public string WorkingSuffix { get; init; } = "";
}
