namespace MipKit.Findings;

/// <summary>The codes of findings on what a provider gives. The catalogue of rules explains each.</summary>
internal static class Codes
{
    public const string RecipeValue = "RCP001";
    public const string RecipeKey = "RCP002";
    public const string Blank = "RCP003";
    public const string TableEntry = "RCP004";
    public const string Name = "RCP005";
    public const string Output = "RCP006";

    public const string InputFile = "INP001";
    public const string Variable = "INP002";
    public const string Axis = "INP003";
    public const string Grid = "INP004";
    public const string Time = "INP005";
    public const string Steps = "INP006";
    public const string Units = "INP007";
    public const string Sign = "INP008";
    public const string Packing = "INP009";
    public const string StationTable = "INP010";

    public const string UndeclaredFill = "VAL001";
    public const string Implausible = "VAL002";
    public const string Masked = "VAL003";
    public const string Unstorable = "VAL004";

    public const string SourceFact = "SRC001";
    public const string SourceClash = "SRC002";
    public const string NewInstitution = "SRC003";
}
