namespace HraElicit.Files.Charts;

/// <summary>The colours of every chart. All but the grid and the tint are dark enough for text on white.</summary>
public static class Palette
{
    public const string Ink = "#1b2733";
    public const string Accent = "#14557b";
    public const string Muted = "#55626f";
    public const string Grid = "#d9dfe5";
    public const string Amber = "#9a5b00";
    public const string Red = "#a8261c";
    public const string Green = "#1e6b45";
    public const string Paper = "#ffffff";
    public const string Tint = "#e8f1f7";

    private static readonly string[] Order = [Accent, Amber, Green, Red, Muted, Ink];

    /// <summary>The colour of the series at an index.</summary>
    public static string Series(int index) => Order[index % Order.Length];

    /// <summary>From near white at 0 to the accent at 1.</summary>
    public static string Shade(double share)
    {
        int Channel(int from, int to) => (int)Math.Round(from + ((to - from) * Math.Clamp(share, 0, 1)));
        return $"#{Channel(0xf3, 0x14):x2}{Channel(0xf7, 0x55):x2}{Channel(0xfa, 0x7b):x2}";
    }
}
