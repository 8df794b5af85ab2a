using MipKit.Cf;
using MipKit.Support;

namespace MipKit.Inputs.Grib;

/// <summary>Copies the messages that a continued run will need into a GRIB file of their own.</summary>
internal static class GribExcerpt
{
    /// <summary>The messages beyond the end of what is written, and the instants and totals just at it.</summary>
    public static IEnumerable<GribMessage> NeededAfter(CfDate end, IEnumerable<GribMessage> messages) =>
        messages.Where(message =>
            GribCube.SpanOf(message, end.Calendar).End is var valid
            && (
                valid > end || (valid == end && (!message.Time.HasRange || message.Time.Method is GribTime.Sum or null))
            )
        );

    public static void Write(IEnumerable<GribMessage> messages, string path)
    {
        using PendingFile pending = new(path);
        using (FileStream file = File.Create(pending.Temporary))
        {
            foreach (GribPlace place in messages.Select(message => message.Place).Distinct())
            {
                byte[] bytes = new byte[place.Length];
                place.Read(bytes, withValues: true);
                file.Write(bytes);
            }
        }

        pending.Commit(overwrite: true);
    }
}
