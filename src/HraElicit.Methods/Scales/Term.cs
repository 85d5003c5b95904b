using System.Collections.Immutable;
using HraElicit.Methods.Fuzzy;

namespace HraElicit.Methods.Scales;

/// <summary>One word of a <see cref="Scale"/> and the fuzzy number that it stands for.</summary>
public sealed class Term
{
    internal Term(int index, int number, string code, string label, Trapezoid value, ImmutableArray<string> aliases) =>
        (Index, Number, Code, Label, Value, Aliases) = (index, number, code, label, value, aliases);

    /// <summary>The place in the scale, from 0.</summary>
    public int Index { get; }

    /// <summary>The number that users type, and that Delphi statistics are reckoned on.</summary>
    public int Number { get; }

    public string Code { get; }

    /// <summary>The words that experts see.</summary>
    public string Label { get; }

    public Trapezoid Value { get; }

    public ImmutableArray<string> Aliases { get; }

    public override string ToString() => Code;
}
