using System.CommandLine;

namespace HraElicit.Cli;

/// <summary>
/// Registers a command from its own file: <c>[assembly: CliCommand("heart", typeof(HeartCommand))]</c>.
/// Scanning the program's types instead would load the whole server before every calculation.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class CliCommandAttribute(string name, Type type) : Attribute
{
    public string Name { get; } = name;

    /// <summary>A <see cref="Command"/> with a constructor that takes nothing.</summary>
    public Type Type { get; } = type;

    public Command Create() => (Command)Activator.CreateInstance(Type)!;
}
