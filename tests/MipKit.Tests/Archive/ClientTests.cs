using System.Net;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace MipKit.Tests.Archive;

/// <summary>The forms of request that ESGF's clients send, and what each needs of the reply.</summary>
[Collection(nameof(ServedArchive))]
public sealed class ClientTests(ServedArchive archive)
{
    private const string Search = "esg-search/search?format=application%2Fsolr%2Bjson&";

    [Theory]
    [InlineData("variable_id:(tas ps)", 2)]
    [InlineData("member_id:(r2i1p1f1 r3i1p1f1) AND project:CMIP6", 2)]
    [InlineData("source_id:PCMDI*", 30)]
    [InlineData("member_id:(r3* r2i1p1f?)", 3)]
    [InlineData("nominal_resolution:2500 km AND project:CMIP6", 30)]
    [InlineData("nominal_resolution:\"2500 km\"", 30)]
    [InlineData("NOT (project:CMIP6)", 2)]
    [InlineData("NOT (member_id:(r1i1p1f1 r2i1p1f1)) AND project:CMIP6 AND source_id:P*", 28)]
    [InlineData("project:CMIP5 OR (project:CMIP6 AND frequency:yr)", 2)]
    [InlineData("-source_id:PCMDI-test-1-0", 3)]
    [InlineData("data_node:127.0.0.1 AND project:obs4MIPs", 1)]
    [InlineData("source_id:x'; DROP TABLE file; --", 0)]
    public async Task Esgpull_sends_its_facets_in_Solrs_syntax(string query, int datasets)
    {
        JsonNode reply = await archive.Get(
            $"{Search}type=Dataset&offset=0&limit=0&fields=instance_id&query={Uri.EscapeDataString(query)}"
                + "&distrib=true&latest=true&retracted=false"
        );

        Assert.Equal(datasets, (int)reply["response"]["numFound"]);
    }

    [Theory]
    [InlineData("project:CMIP6 AND activity_id:CFMIP", "%(mip_era)s.%(activity_drs)s.%(institution_id)s.")]
    [InlineData("project:CMIP5 AND variable:tas", "cmip5.%(product)s.%(institute)s.")]
    [InlineData("project:obs4MIPs", "%(project)s.%(institute)s.%(source_id)s.%(time_frequency)s.")]
    public async Task The_templates_give_a_files_folder_and_its_datasets_id(string query, string idStart)
    {
        JsonNode file = Assert.Single(await Documents("type=File&fields=*&query=" + Uri.EscapeDataString(query)));
        string Filled(string template) =>
            Regex.Replace((string)file[template][0], @"%\((\w+)\)s", name => name.Groups[1].Value switch
                {
                    "root" => archive.Server.Url.TrimEnd('/'),
                    "version" => "v20240101",
                    var facet => (string)Assert.Single(file[facet].AsArray()),
                });

        Assert.StartsWith(idStart, (string)file["dataset_id_template_"][0], StringComparison.Ordinal);
        Assert.Equal(Filled("dataset_id_template_") + ".v20240101|127.0.0.1", (string)file["dataset_id"]);
        Assert.Equal($"{Filled("directory_format_template_")}/{file["title"]}", ((string)file["url"][0]).Split('|')[0]);
    }

    [Fact]
    public async Task Intake_esgf_finds_datasets_and_then_their_files_with_checksums()
    {
        const string Flags = "&latest=True&retracted=False&distrib=False";
        JsonArray datasets = await Documents(
            "project=CMIP6&activity_drs=CMIP&activity_drs=ScenarioMIP&member_id=r6i1p1f1&member_id=r7i1p1f1&type=Dataset"
                + Flags
        );
        Assert.Equal(["""["CMIP"]""", """["CMIP"]"""], datasets.Select(each => each["activity_drs"].ToJsonString()));

        string ids = string.Concat(datasets.Select(each => "&dataset_id=" + Uri.EscapeDataString((string)each["id"])));
        JsonArray files = await Documents("type=File" + Flags + ids);
        Assert.Equal(2, files.Count);
        foreach (JsonNode file in files)
        {
            byte[] bytes = await archive.Server.Client.GetByteArrayAsync(((string)file["url"][0]).Split('|')[0]);
            Assert.Equal(
                ("SHA256", Convert.ToHexStringLower(SHA256.HashData(bytes)), bytes.Length),
                ((string)file["checksum_type"][0], (string)file["checksum"][0], (int)file["size"])
            );
        }
    }

    [Theory]
    [InlineData("project=CMIP6&activity_drs=CMIP&member_id=r6i1p1f1,r7i1p1f1&table_id=Amon&variable=ts", 2)]
    [InlineData("project=CMIP6&activity_drs=CFMIP", 0)]
    [InlineData(
        "project=CMIP5&ensemble=r1i1p1&experiment=historical&time_frequency=mon&cmor_table=Amon&variable=ps",
        1
    )]
    [InlineData("project=obs4MIPs&source_id=SAT-1-0&time_frequency=mon&institute=LAB&variable=tas", 1)]
    public async Task ESMValCore_searches_for_files_by_each_projects_names(string facets, int files) =>
        Assert.Equal(files, (await Documents("limit=500&distrib=true&offset=0&type=File&" + facets)).Count);

    [Theory]
    [InlineData("query=tas+OR")]
    [InlineData("query=varaible_id%3Dtas")]
    [InlineData("query=variable_id:(tas+AND+pr)")]
    [InlineData("query=(((((((((((((((((((((((tas")]
    public async Task A_query_that_cannot_be_read_is_refused(string query) =>
        Assert.Equal(HttpStatusCode.BadRequest, (await archive.Server.Client.GetAsync(Search + query)).StatusCode);

    [Theory]
    [InlineData("127.0.0.1:65535", HttpStatusCode.OK)]
    [InlineData("127.0.0.1:65536", HttpStatusCode.BadRequest)]
    [InlineData("localhost:99999999999", HttpStatusCode.BadRequest)]
    public async Task The_port_in_the_host_header_must_be_one(string host, HttpStatusCode status)
    {
        using HttpRequestMessage request = new(HttpMethod.Get, Search);
        request.Headers.TryAddWithoutValidation("Host", host);

        Assert.Equal(status, (await archive.Server.Client.SendAsync(request)).StatusCode);
    }

    private async Task<JsonArray> Documents(string parameters) =>
        (await archive.Get(Search + parameters))["response"]["docs"].AsArray();
}
