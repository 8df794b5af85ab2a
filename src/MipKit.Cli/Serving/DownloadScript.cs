using System.Text;
using Microsoft.AspNetCore.Http;
using MipKit.Archive.Catalogs;
using MipKit.Support;

namespace MipKit.Cli.Serving;

/// <summary>A shell script that fetches a search's files into their DRS folders.</summary>
internal static class DownloadScript
{
    private const int MostFiles = 100_000;

    private const string OnReruns = "A rerun continues where it stopped.";

    private const string Functions = """
        failures=0

        is_whole() { # file, size, SHA-256 or -
            [ -f "$1" ] && [ "$(($(wc -c <"$1")))" = "$2" ] || return 1
            [ "$3" = - ] && return 0
            if command -v sha256sum >/dev/null; then sum=$(sha256sum <"$1"); else sum=$(shasum -a 256 <"$1"); fi
            [ "${sum%% *}" = "$3" ]
        }

        transfer() { # file, URL
            if command -v curl >/dev/null; then curl -fsSL -C - -o "$1" "$2"; else wget -nv -c -O "$1" "$2"; fi
        }

        fetch() { # file, URL path, size, SHA-256 or -
            is_whole "$1" "$3" "$4" && return
            mkdir -p "${1%/*}"
            if is_whole "$1.part" "$3" "$4" || { transfer "$1.part" "$host/$2" && is_whole "$1.part" "$3" "$4"; }; then
                mv "$1.part" "$1" && printf '%s\n' "$1" && return
            fi
            # A part that is too short can be continued; any other is wrong.
            [ -f "$1.part" ] && [ "$(($(wc -c <"$1.part")))" -ge "$3" ] && rm "$1.part"
            printf 'error: %s did not arrive whole. Run this script again.\n' "$1" >&2
            failures=$((failures + 1))
        }
        """;

    /// <exception cref="RequestException">The search finds too many files.</exception>
    public static byte[] Of(Catalog catalog, SearchRequest request, Uri site)
    {
        Selection selection = catalog.Select(request.Query);
        if (request.Limit is null && selection.FileCount - request.Offset > MostFiles)
        {
            throw new RequestException(
                StatusCodes.Status400BadRequest,
                $"The search finds {selection.FileCount} files, and a script holds {MostFiles} at most. "
                    + "Narrow it, or page with limit and offset."
            );
        }

        IEnumerable<string> fetches = selection
            .Files(request.Offset)
            .Take(request.Limit ?? MostFiles)
            .Select(file =>
                $"fetch {Shell.Quote("./" + file.DrsPath)} {Shell.Quote(file.UrlPath)} {file.Stamp.Size} "
                + $"{Shell.Quote(file.Checksum ?? "-")}\n"
            );
        return Encoding.UTF8.GetBytes(
            $$"""
            #!/bin/sh
            # Fetches files into their DRS folders below the current one, with curl or wget. {{OnReruns}}
            # To fetch the same files from another site, change the next line, or give that site as the first argument.
            host={{Shell.Quote(site.AbsoluteUri.TrimEnd('/'))}}
            host=${1:-$host}
            {{Functions}}

            {{string.Concat(fetches)}}[ "$failures" = 0 ]

            """
        );
    }
}
