using Microsoft.AspNetCore.Http;

namespace MipKit.Cli.Serving;

/// <summary>A request that is refused, with its HTTP status.</summary>
internal sealed class RequestException(int status, string message) : Exception(message)
{
    public int Status { get; } = status;

    /// <summary>Reads a request, and takes a failure for the client's.</summary>
    public static T IfInvalid<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (SetupException error)
        {
            throw new RequestException(StatusCodes.Status400BadRequest, error.Message);
        }
    }
}
