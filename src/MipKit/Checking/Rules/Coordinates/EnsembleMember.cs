using MipKit.NetCdf;
using MipKit.Standards;

namespace MipKit.Checking.Rules;

internal sealed class EnsembleMember()
    : FileRule(
        "COO010",
        "The file names its ensemble member",
        "C3S keeps the member's label in a char variable of 31 characters, from which the file name takes it.",
        "Add 'char realization(str31)' with a label such as r01i00p00."
    )
{
    public override IReadOnlyList<Type> After => [typeof(DerivedAttributes)];

    public override bool AppliesTo(Standard standard) => standard.Encoding.Member.VariableLength is not null;

    public override IEnumerable<Finding> Check(CheckedFile file)
    {
        MemberSpec spec = file.Standard.Encoding.Member;
        if (file.Identity.Facts.Stated(spec.Fact) is null)
        {
            yield return Breach(
                ":" + spec.Fact,
                $"The file has no text variable '{spec.Fact}' with the member's label."
            );
        }
        else if (
            file.Header.Variable(spec.Fact) is { } member
            && (member.Type != NcType.Char || member.Length != spec.VariableLength)
        )
        {
            yield return Breach(member.Name, $"{member} must be {spec.VariableLength} characters of type char.");
        }
    }
}
