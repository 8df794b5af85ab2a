using MipKit.Standards;
using MipKit.Support;
using MipKit.Tables;

namespace MipKit.Checking.Rules;

internal sealed class LicenceWording()
    : FileRule(
        "ATT008",
        "The licence has the prescribed wording",
        "The vocabulary gives the wording as a POSIX pattern, which is matched alike on every system. "
            + "The message shows the first difference.",
        "Correct the text there. 'mipkit rewrite' generates a valid licence when the recipe has none."
    )
{
    public override IReadOnlyList<Type> After => [typeof(DerivedAttributes)];

    public override bool AppliesTo(Standard standard) =>
        standard.Attributes.Values.Any(spec => spec.Form == FactForm.Wording);

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        foreach ((string name, _, string value) in file.Attributes.Where(each => each.Spec.Form == FactForm.Wording))
        {
            if (file.Vocabulary.Terms(name) is not [var first, ..] patterns)
            {
                yield return SkipForTables(file);
            }
            else if (!patterns.Any(pattern => Patterns.Matches(PosixPattern.Parse(pattern.Id), value)))
            {
                yield return Breach(
                    ":" + name,
                    $"'{name}' departs from the prescribed wording{FirstDifference(first.Id, value)}."
                );
            }
        }
    }

    private static string FirstDifference(string pattern, string text)
    {
        int at = 0;
        IEnumerable<string> phrases = pattern
            .Trim('^', '$')
            .Split([".*", " *"], StringSplitOptions.RemoveEmptyEntries)
            .Select(part => part.Replace("\\", ""));
        foreach (string phrase in phrases)
        {
            int length = phrase.Length;
            while (text.IndexOf(phrase[..length], at, StringComparison.Ordinal) < 0)
            {
                length--;
            }

            at = text.IndexOf(phrase[..length], at, StringComparison.Ordinal) + length;
            if (length < phrase.Length)
            {
                return $" at character {at + 1}: after {Quote(text[Math.Max(0, at - 30)..at])} it has "
                    + $"{Quote(text[at..Math.Min(text.Length, at + 40)])}, "
                    + $"where {Quote(phrase[length..Math.Min(phrase.Length, length + 40)])} is expected";
            }
        }

        return at < text.Length
            ? $": it goes on with {Quote(text[at..])}"
            : ": there is further text before or between its sentences";
    }
}
