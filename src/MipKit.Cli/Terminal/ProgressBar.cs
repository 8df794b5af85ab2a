using Spectre.Console;

namespace MipKit.Cli.Terminal;

/// <summary>A progress bar on standard error, shown on a terminal only.</summary>
internal static class ProgressBar
{
    /// <summary>Runs the work, which reports the fraction done from any thread. It should print nothing.</summary>
    public static T Show<T>(string label, bool quiet, Func<Action<double>, T> work) =>
        quiet || Console.IsErrorRedirected ? work(_ => { }) : Draw(label, work);

    private static T Draw<T>(string label, Func<Action<double>, T> work) =>
        AnsiConsole
            .Create(
                new AnsiConsoleSettings
                {
                    Out = new AnsiConsoleOutput(Console.Error),
                    Interactive = InteractionSupport.Yes,
                    ColorSystem = Messages.HasColour(isRedirected: false)
                        ? ColorSystemSupport.Detect
                        : ColorSystemSupport.NoColors,
                }
            )
            .Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new PercentageColumn(),
                new RemainingTimeColumn()
            )
            .Start(context =>
            {
                ProgressTask task = context.AddTask(Markup.Escape(label), maxValue: 1);
                return work(fraction => task.Value = fraction);
            });
}
