using System.Text.Json.Nodes;
using MipKit.Tests.Rewriting;

namespace MipKit.Tests.Cmor;

/// <summary>The programs that call CMOR, and the folder in which they run.</summary>
internal static class CmorProgram
{
    public static string Named(string name) =>
        Path.Combine(Needs.Root, "tests", "MipKit.Tests", "Cmor", "Programs", name);

    /// <summary>Puts the tables and a user input into the folder. The files go to "out".</summary>
    /// <param name="tables">By default the small ones.</param>
    public static void Prepare(Scratch here, string? tables = null)
    {
        JsonObject input = SampleAttributes
            .For("CMIP6")
            .With(
                """
                {"_controlled_vocabulary_file": "CMIP6_CV.json", "_AXIS_ENTRY_FILE": "CMIP6_coordinate.json",
                 "_FORMULA_VAR_FILE": "CMIP6_formula_terms.json", "_cmip6_option": "CMIP6", "mip_era": "CMIP6",
                 "outpath": "out", "calendar": "360_day", "sub_experiment_id": "none", "grid": "made up",
                 "nominal_resolution": "10000 km", "tracking_prefix": "hdl:21.14100", "realization_index": "1",
                 "initialization_index": "1", "physics_index": "1", "forcing_index": "1"}
                """
            );
        input.Remove("standard");
        if (tables is null)
        {
            input["_AXIS_ENTRY_FILE"] = Named("axes.json");
        }

        input["license"] =
            "CMIP6 model data produced by PCMDI is licensed under a Creative Commons Attribution 4.0 International "
            + "License (https://creativecommons.org/licenses/by/4.0/). Consult https://pcmdi.llnl.gov/CMIP6/TermsOfUse "
            + "for terms of use governing CMIP6 output, including citation requirements and proper acknowledgment. "
            + "Further information about this data, including some limitations, can be found via the further_info_url "
            + "(recorded as a global attribute in this file). The data producers and data providers make no warranty, "
            + "either express or implied, including, but not limited to, warranties of merchantability and fitness for "
            + "a particular purpose. All liabilities arising from the supply of the information (including any "
            + "liability arising in negligence) are excluded to the fullest extent permitted by law.";
        here.Write("input.json", input.ToJsonString());
        Directory.CreateSymbolicLink(here["Tables"], tables ?? SmallTables.Of("CMIP6"));
        Directory.CreateDirectory(here["out"]);
    }

    /// <summary>Compiles one of the programs, and returns the path of the result.</summary>
    public static string Compile(Scratch here, string name, string[] flags)
    {
        string compiler = Needs.Program(Path.GetExtension(name) == ".c" ? "gcc" : "gfortran");
        here.Run(compiler, [Named(name), "-o", "program", .. flags, "-lm"]).Exits(0);
        return here["program"];
    }
}
