using MipKit.NetCdf;
using MipKit.Standards;
using MipKit.Support;

namespace MipKit.Checking.Rules;

internal sealed class ParentAttributes()
    : FileRule(
        "ATT013",
        "The parent's attributes agree on whether there is a parent",
        "Where parent_experiment_id names a parent, no other attribute may say 'no parent'. Where it names none, "
            + "they are absent or say 'no parent', and the branch time in the parent is 0; a departure is a warning.",
        "Describe the parent in every attribute, or in none."
    )
{
    public override IReadOnlyList<Type> After => [typeof(RegisteredRelations)];

    public override bool AppliesTo(Standard standard) =>
        standard.Attributes.Values.Any(spec => spec.Otherwise is not null);

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        foreach ((string name, FactSpec spec, string value) in file.Attributes)
        {
            if (spec is not { Otherwise: { } absence, When: { } condition })
            {
                continue;
            }

            string decider = condition.Tokens.First().Name;
            bool hasParent = condition.Render(file.Identity.Facts.Stated) is not null;
            bool isText = spec.Type == NcType.Char;
            bool saysNone = isText ? value == absence : value.ToNumber() == absence.ToNumber();
            if (file.IsFaulty(":" + decider) || hasParent != saysNone || (hasParent && !isText))
            {
                continue;
            }

            string message =
                $"'{name}' is {Quote(value)}, but {decider} is {Quote(file.Identity.Facts.Stated(decider))}";
            yield return hasParent
                ? Breach(":" + name, $"{message}, so there is a parent to describe.")
                : Doubt(":" + name, $"{message}, so it should be absent or {Quote(absence)}.");
        }
    }
}
