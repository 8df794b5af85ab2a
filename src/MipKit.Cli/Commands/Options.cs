using System.CommandLine;

namespace MipKit.Cli.Commands;

/// <summary>An option that takes no value.</summary>
internal sealed class Flag : Option<bool>
{
    public Flag(string name, string description, params string[] aliases)
        : base(name, aliases) => Description = description;
}

/// <summary>An option with a value, which the help shows as <c>--name &lt;valueName&gt;</c>.</summary>
internal sealed class Setting<T> : Option<T>
{
    public Setting(string name, string valueName, string description, params string[] aliases)
        : base(name, aliases) => (HelpName, Description) = (valueName, description);
}
