namespace MipKit.Cmor;

/// <summary>What becomes of a file that exists, numbered as in cmor.h.</summary>
internal enum FileAction
{
    Preserve4 = 10,
    Append4,
    Replace4,
    Preserve3,
    Append3,
    Replace3,
}

/// <summary>Which faults end a C or Fortran program, numbered as in cmor.h.</summary>
internal enum ExitControl
{
    OnMajor = 0,
    OnWarning = 2,
    Normal = 21,
}

/// <summary>What <c>cmor_setup</c> was told.</summary>
internal sealed record Settings(string InputFolder, FileAction Action, ExitControl Exit, bool MakesFolders)
{
    public bool Preserves => Action is FileAction.Preserve3 or FileAction.Preserve4;

    public bool Appends => Action is FileAction.Append3 or FileAction.Append4;

    public bool WantsNetCdf3 => Action >= FileAction.Preserve3;

    /// <summary>The full path of a file in the working folder, else in the input folder; null for none.</summary>
    public string? Find(string name) =>
        new[] { name, Path.Combine(InputFolder, name) }.Where(File.Exists).Select(Path.GetFullPath).FirstOrDefault();

    public MinorException NotFound(string name) =>
        new($"{name}: there is no such file, here or in the inpath '{InputFolder}'. Correct the name or the inpath.");
}

/// <summary>A refusal after which, as with CMOR, a C or Fortran program goes on unless it has asked to stop.</summary>
internal sealed class MinorException(string message) : MipKitException(message);
