using MipKit.Cf;

namespace MipKit.Checking.Rules;

/// <summary>A rule that compares files. Each finding is listed under the file where it shows.</summary>
internal abstract class DatasetRule(string code, string title, string explanation, string remedy)
    : Rule(code, title, explanation, remedy)
{
    public abstract IEnumerable<(FileResult File, Finding Finding)> Check(IReadOnlyList<Dataset> datasets);

    protected static string NameOf(FileResult file) => Path.GetFileName(file.Path);
}

/// <summary>A rule on where one file of a dataset ends and the next begins.</summary>
internal abstract class SuccessionRule(string code, string title, string explanation, string remedy)
    : DatasetRule(code, title, explanation, remedy)
{
    public sealed override IEnumerable<(FileResult File, Finding Finding)> Check(IReadOnlyList<Dataset> datasets) =>
        from dataset in datasets
        from pair in dataset.Successions()
        let finding = Check(pair.Earlier.Traits!.Time!, pair.Later.Traits!.Time!, NameOf(pair.Earlier))
        where finding is not null
        select (pair.Later, finding);

    /// <param name="steps">From the earlier's last step to the later's first: 1 where they join.</param>
    /// <param name="name">The earlier file's name.</param>
    protected abstract Finding? Judge(Coverage earlier, Coverage later, double steps, string name);

    private Finding? Check(Coverage earlier, Coverage later, string name) =>
        earlier.Calendar != later.Calendar ? Skip("The file before it has another calendar.")
        : (later.Step ?? earlier.Step) is not { } step ? Skip("The frequency is not known for certain.")
        : Judge(earlier, later, StepCount.Between(earlier.Date(earlier.Last), later.Date(later.First), step), name);
}
