using System.Runtime.InteropServices;
using MipKit.Recipes;
using MipKit.Support;
using static MipKit.Cmor.Exports.Boundary;
using static MipKit.Cmor.Exports.CValues;

namespace MipKit.Cmor.Exports;

/// <summary>The functions of cmor.h that set up, read the user input and the tables, and tell of faults.</summary>
internal static unsafe class SessionFunctions
{
    /// <summary>SIGTERM.</summary>
    public const int DefaultSignal = 15;

    private const int Quiet = 0;
    private const int Warning = 20;
    private const int Normal = 21;

    private static readonly LentMemory ErrorText = new();
    private static readonly LentMemory InputText = new();

    [UnmanagedCallersOnly(EntryPoint = "cmor_setup")]
    public static int Setup(byte* inpath, int* action, int* verbosity, int* exit, byte* logfile, int* makesFolders) =>
        Answer(() =>
        {
            Settings settings = new(
                Optional(inpath) ?? ".",
                Named(action, FileAction.Preserve4, "netcdf_file_action"),
                Named(exit, ExitControl.Normal, "exit_control"),
                makesFolders is null || *makesFolders != 0
            );
            string? log = Optional(logfile) is { } name ? Path.GetFullPath(name) : null;
            if (log is not null && !KeepsLog)
            {
                DiskFault.Guard(log, () => File.WriteAllText(log, ""));
            }

            string? lost = Current?.DiscardAll();
            bool isQuiet = verbosity is not null && *verbosity == Quiet;
            Current = new(settings, new(log, isQuiet, stopsOnWarning: settings.Exit == ExitControl.OnWarning));
            TerminateSignal = TerminateSignal == NoSignal ? DefaultSignal : TerminateSignal;
            if (lost is not null)
            {
                Current.Log.Warn(lost);
            }

            return Done;
        });

    [UnmanagedCallersOnly(EntryPoint = "cmor_dataset_json")]
    public static int DatasetJson(byte* file) =>
        Run(session =>
        {
            string name = Required(file, "The name of the user input");
            string path = session.Settings.Find(name) ?? throw session.Settings.NotFound(name);
            session.Input.Read(path, TextFile.Read(path, RecipeReader.MostBytes));
        });

    [UnmanagedCallersOnly(EntryPoint = "mipkit_cmor_get_user_input")]
    public static byte* GetUserInput() => InputText.Text(Current?.Input.Text ?? "");

    /// <summary>For a forked process, whose parent may have changed the file since.</summary>
    [UnmanagedCallersOnly(EntryPoint = "mipkit_cmor_set_user_input")]
    public static int SetUserInput(byte* file, byte* text) =>
        Run(session => session.Input.Read(Required(file, "The name of the user input"), Optional(text) ?? ""));

    [UnmanagedCallersOnly(EntryPoint = "cmor_load_table")]
    public static int LoadTable(byte* file, int* id) =>
        Run(session => *id = session.LoadTable(Required(file, "The name of the table")));

    [UnmanagedCallersOnly(EntryPoint = "cmor_set_table")]
    public static int SetTable(int id) => Run(session => session.SetTable(id));

    [UnmanagedCallersOnly(EntryPoint = "cmor_get_terminate_signal")]
    public static int GetTerminateSignal() => TerminateSignal;

    [UnmanagedCallersOnly(EntryPoint = "cmor_set_terminate_signal")]
    public static void SetTerminateSignal(int signal) => TerminateSignal = signal;

    [UnmanagedCallersOnly(EntryPoint = "cmor_handle_error")]
    public static void HandleError(byte* message, int level) =>
        Run(session =>
        {
            string text = Optional(message) ?? "";
            if (level != Warning)
            {
                throw level == Normal ? new MinorException(text) : new MipKitException(text);
            }

            session.Log.Warn(text);
        });

    [UnmanagedCallersOnly(EntryPoint = "mipkit_cmor_count")]
    public static int Count(int level) => (level == Warning ? Current?.Log.Warnings : Current?.Log.Errors) ?? 0;

    [UnmanagedCallersOnly(EntryPoint = "mipkit_cmor_last_error")]
    public static byte* GetLastError() => ErrorText.Text(LastError);

    /// <summary>For Python, which raises each refusal, and loads a copy of the library in a forked process.</summary>
    [UnmanagedCallersOnly(EntryPoint = "mipkit_cmor_embed")]
    public static int Embed(byte* library, int isForked) =>
        Answer(() =>
        {
            (CallerRaises, KeepsLog) = (true, isForked != 0);
            SetLibraryPath(Required(library, "The library's path"));
            return Done;
        });

    /// <summary>For the end of a program: removes the files that it has not closed, and says so.</summary>
    [UnmanagedCallersOnly(EntryPoint = "mipkit_cmor_discard")]
    public static int Discard() =>
        Answer(() =>
        {
            if (Current?.DiscardAll() is { } lost)
            {
                Current.Log.Error(lost, isRaised: false);
            }

            return Done;
        });

    private static T Named<T>(int* number, T usual, string what)
        where T : struct, Enum
    {
        T value = number is null ? usual : (T)Enum.ToObject(typeof(T), *number);
        return Enum.IsDefined(value)
            ? value
            : throw new MipKitException($"{what} is {*number}. Give one of CMOR's constants for it.");
    }
}
