using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using MipKit.Tests.Archive;

namespace MipKit.Tests.Pages;

/// <summary>nginx on loopback, which offers <c>mipkit serve</c> below the path <c>/archive/</c>.</summary>
internal sealed class Proxy : IDisposable
{
    private readonly Server server;
    private readonly Process nginx;

    public Proxy(Scratch scratch)
    {
        string program = Needs.Program("nginx");
        string address;
        using (TcpListener holder = new(IPAddress.Loopback, 0))
        {
            holder.Start();
            address = holder.LocalEndpoint.ToString();
            Url = $"http://{address}/archive/";
            server = new(scratch, "--public-url", Url);
        }

        string settings = scratch.Write(
            "nginx/nginx.conf",
            $$"""
            daemon off;
            master_process off;
            pid pid;
            events {}
            http {
                access_log off;
                client_body_temp_path body;
                proxy_temp_path proxy;
                fastcgi_temp_path fastcgi;
                uwsgi_temp_path uwsgi;
                scgi_temp_path scgi;
                server {
                    listen {{address}};
                    location /archive/ { proxy_pass {{server.Url}}; proxy_buffering off; }
                }
            }
            """
        );
        nginx = Process.Start(scratch.StartInfo(program, "-e", "stderr", "-p", scratch["nginx"], "-c", settings));

        // It writes this file once it listens.
        SpinWait.SpinUntil(() => File.Exists(scratch["nginx/pid"]) || nginx.HasExited, TimeSpan.FromMinutes(1));
        Assert.False(nginx.HasExited);
    }

    public string Url { get; }

    public void Dispose()
    {
        nginx.Signal("TERM");
        nginx.WaitForExit();
        nginx.Dispose();
        server.Dispose();
    }
}
