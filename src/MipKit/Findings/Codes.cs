namespace MipKit.Findings;

/// <summary>The codes of the findings that <c>rewrite</c> makes on recipes, inputs and values.</summary>
internal static class Codes
{
    public const string RecipeValue = "RCP001", RecipeKey = "RCP002", Blank = "RCP003", TableEntry = "RCP004", Name = "RCP005", Output = "RCP006";
    public const string InputFile = "INP001", Variable = "INP002", Axis = "INP003", Grid = "INP004", Time = "INP005";
    public const string Steps = "INP006", Units = "INP007", Sign = "INP008", Packing = "INP009";
    public const string UndeclaredFill = "VAL001", Implausible = "VAL002", Masked = "VAL003", Unstorable = "VAL004";
    public const string StationTable = "INP010";
}
