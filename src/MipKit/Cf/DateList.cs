using System.Collections;

namespace MipKit.Cf;

/// <summary>Dates of one calendar, in half the memory of an array of them.</summary>
internal sealed class DateList(CfCalendar calendar, long[] milliseconds) : IReadOnlyList<CfDate>
{
    public int Count => milliseconds.Length;

    public CfDate this[int index] => new(calendar, milliseconds[index]);

    public static DateList Of(CfCalendar calendar, double[] numbers, Func<double, CfDate> toDate) =>
        new(calendar, Array.ConvertAll(numbers, number => toDate(number).Milliseconds));

    /// <summary>The same instants, in a calendar that counts days alike.</summary>
    public DateList In(CfCalendar other) => new(other, milliseconds);

    public IEnumerator<CfDate> GetEnumerator() =>
        milliseconds.Select(each => new CfDate(calendar, each)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
