using MipKit.Support;

namespace MipKit.Cmor.Exports;

/// <summary>What every exported function passes through. CMOR's global state is here, and nowhere else.</summary>
internal static unsafe class Boundary
{
    public const int Done = 0;
    public const int Refused = 1;
    public const int NoSignal = -999;

    private const string Forked =
        "A C or Fortran program that forks after its first call of CMOR is not supported. Fork before that call.";

    private static readonly Lock Gate = new();
    private static readonly int Owner = Libc.getpid();

    static Boundary()
    {
        if (Posix.LibraryOf((nint)(delegate* unmanaged<int>)&SessionFunctions.GetTerminateSignal) is { } library)
        {
            SetLibraryPath(library);
        }
    }

    /// <summary>The caller turns each refusal into an exception, so none ends the process.</summary>
    public static bool CallerRaises { get; set; }

    /// <summary>The process has forked, and its parent's log goes on.</summary>
    public static bool KeepsLog { get; set; }

    public static int TerminateSignal { get; set; } = NoSignal;

    /// <summary>Why the last call was refused.</summary>
    public static string LastError { get; private set; } = "";

    /// <summary>Null before the first setup.</summary>
    public static Session? Current { get; set; }

    public static Session Session => Current ?? throw new MipKitException("CMOR is not set up. Call setup first.");

    /// <summary>The library lies in cmor/lib below MipKit's folder, where its own netCDF-C is looked for.</summary>
    public static void SetLibraryPath(string library) =>
        AppContext.SetData("APP_CONTEXT_BASE_DIRECTORY", Path.GetFullPath(Path.Combine(library, "../../..")));

    public static int Run(Action<Session> call) =>
        Answer(() =>
        {
            call(Session);
            return Done;
        });

    /// <summary>Makes a call. Whatever it throws becomes a message, and a status or the end of the program.</summary>
    public static int Answer(Func<int> call)
    {
        // Models are often built to trap invalid arithmetic, and the writer marks missing values with NaN.
        nint* arithmetic = stackalloc nint[Libc.StructWords];
        _ = Libc.feholdexcept(arithmetic);
        try
        {
            using Lock.Scope gate = Gate.EnterScope();
            return Libc.getpid() == Owner ? Try(call) : Refuse(new MipKitException(Forked));
        }
        finally
        {
            _ = Libc.fesetenv(arithmetic);
        }
    }

    private static int Try(Func<int> call)
    {
        try
        {
            return call();
        }
        catch (Exception error)
        {
            return Refuse(error);
        }
    }

    private static string Explain(Exception error) =>
        error switch
        {
            AggregateException or TypeInitializationException when error.InnerException is { } cause => Explain(cause),
            MipKitException or IOException or UnauthorizedAccessException => error.Message,
            OutOfMemoryException => "There is not enough memory. Write fewer steps at a time.",
            _ => OwnFault.Explain(error),
        };

    // Few programs look at the status, so as in CMOR most refusals end them, by the signal that they have chosen.
    private static int Refuse(Exception error)
    {
        LastError = Explain(error);
        (Current?.Log ?? new(null, false, false)).Error(LastError, CallerRaises);
        if (CallerRaises || (error is MinorException && Current?.Settings.Exit == ExitControl.Normal))
        {
            return Refused;
        }

        int signal = TerminateSignal == NoSignal ? SessionFunctions.DefaultSignal : TerminateSignal;
        if (!Libc.HasHandler(signal) && Libc.getpid() == Owner)
        {
            try
            {
                Current?.DiscardAll();
            }
            catch (Exception fault) when (DiskFault.Is(fault))
            {
                // What is left has a hidden name.
            }
        }

        _ = Libc.fflush(0);
        _ = Libc.raise(signal);
        return Refused;
    }
}
