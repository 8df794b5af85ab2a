namespace MipKit.Support;

/// <summary>What a user is told of an exception that no input or setup explains.</summary>
internal static class OwnFault
{
    public static string Explain(Exception error) =>
        UserData.Variable("MIPKIT_DEBUG") is not null
            ? error.ToString()
            : $"MipKit has a fault here ({error.GetType().Name}: {error.Message}). "
                + "Please report it, with the output under MIPKIT_DEBUG=1.";
}
