using MipKit.Findings;
using MipKit.Inputs;
using MipKit.Output;

namespace MipKit.Planning;

/// <summary>Decides all of one variable's files from its inputs' headers. It writes nothing.</summary>
internal static class VariablePlanner
{
    /// <summary>Null when the context's report has gained errors, which are all that the headers show.</summary>
    public static VariablePlan? Plan(
        PlanContext context,
        IReadOnlyList<IInput> inputs,
        Destination destination,
        Action<double> progress,
        CancellationToken cancellation)
    {
        int errors = context.Report.ErrorCount;
        InputSurvey survey = new(context, inputs);
        survey.Read(progress, cancellation);
        TimePlan? time = context.TimeAxis is { } axis && survey.Times.Count == inputs.Count && inputs.Count > 0
            ? new TimePlanner(context, axis, survey.Times, survey.Start).Plan()
            : null;
        if (time is { Steps: [var first, ..] } && first.Start < survey.Start.GetValueOrDefault(first.Start))
        {
            context.Report.Error(
                Codes.Time,
                inputs[0].Path,
                $"The first step begins at {first.Start}, before the forecast starts at {survey.Start}.",
                "Check the start date, and what the time stamps mark.");
        }

        if (context.Report.ErrorCount > errors || inputs.Count == 0)
        {
            new FilePlanner(context, survey, survey.Members.First(), destination).CheckAttributes();
            return null;
        }

        List<PlannedFile> files = [];
        var parts = survey.Members.SelectMany(member => Split(time, context.Settings.SplitYears).Select(steps => (member, steps)));
        foreach ((Member member, IReadOnlyList<Step>? steps) in parts)
        {
            cancellation.ThrowIfCancellationRequested();
            progress(1);
            if (new FilePlanner(context, survey, member, destination).Plan(time, steps) is not { } file)
            {
                return null;
            }

            files.Add(file);
        }

        return new(context, inputs, files) { DropsLevels = survey.Space!.DropsLevels };
    }

    private static IEnumerable<IReadOnlyList<Step>?> Split(TimePlan? time, int? years) => time is null || years is null
        ? [time?.Steps]
        : time.Steps.GroupBy(step => (step.Stamp.Date.Year - time.Steps[0].Stamp.Date.Year) / years).Select(IReadOnlyList<Step>? (steps) => [.. steps]);
}
