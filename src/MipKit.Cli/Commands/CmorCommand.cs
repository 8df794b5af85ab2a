using System.CommandLine;
using MipKit.Cli.Terminal;
using MipKit.Support;

namespace MipKit.Cli.Commands;

/// <summary><c>mipkit cmor</c>: runs a program that calls CMOR, or says how to build one.</summary>
internal static class CmorCommand
{
    public const string Name = "cmor";

    /// <summary>A shell's exit status for a command that it cannot start.</summary>
    private const int NotStarted = 127;

    private static readonly string Kit = Path.Combine(AppContext.BaseDirectory, Name);

    /// <summary>All that follows the program's name is the program's own, even what looks like our option.</summary>
    public static string[] WithProgramSetApart(string[] args) =>
        args is [Name, var program, ..] && !program.StartsWith('-') ? [Name, "--", .. args[1..]] : args;

    public static Command Create()
    {
        Argument<string[]> words = new("command") { Description = "The program, with its arguments" };
        Option<bool> flags = new("--flags") { Description = "Print the compiler's flags for a C or Fortran program" };
        Command command = new(
            Name,
            "Run a program that calls CMOR 3, with MipKit in CMOR's place.\n\nExample: mipkit cmor python script.py"
        )
        {
            words,
            flags,
        };

        // No signal handlers are installed, since this process becomes the program.
        command.SetAction(parsed => Run(parsed.GetValue(words) ?? [], parsed.GetValue(flags)));
        return command;
    }

    private static int Run(string[] words, bool printsFlags)
    {
        if (printsFlags == words.Length > 0)
        {
            Messages.Error("Give a command, as in 'mipkit cmor python script.py', or --flags alone.");
            return ExitCode.CouldNotRun;
        }

        if (!Directory.Exists(Kit))
        {
            Messages.Error(
                $"{Kit} is absent: this installation has no CMOR interface. "
                    + "Install MipKit's wheel or its Linux archive, or run ./mipkit in a clone."
            );
            return ExitCode.CouldNotRun;
        }

        if (printsFlags)
        {
            Console.WriteLine($"-I{Kit}/include -L{Kit}/lib -Wl,-rpath,{Kit}/lib -lcmor");
            return ExitCode.Done;
        }

        string?[] folders = [Path.Combine(Kit, "path"), UserData.Variable("PYTHONPATH")];
        Posix.SetVariable("PYTHONPATH", string.Join(':', folders.OfType<string>()));
        string reason = Posix.Become(words);
        Messages.Error($"'{words[0]}' cannot be run: {reason}. Check its name, and the PATH.");
        return NotStarted;
    }
}
