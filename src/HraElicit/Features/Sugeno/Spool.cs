using System.Globalization;
using System.Text;

namespace HraElicit.Features.Sugeno;

/// <summary>Holds output back until it is known to be whole: in one buffer, and beyond that in a temporary file.</summary>
internal sealed class Spool : IDisposable
{
    private const int LongestNumber = 32;

    private readonly char[] buffer = new char[1 << 18];
    private int used;
    private StreamWriter? overflow;

    public void Write(ReadOnlySpan<char> text)
    {
        while (text.Length > buffer.Length - used)
        {
            var part = buffer.Length - used;
            text[..part].CopyTo(buffer.AsSpan(used));
            text = text[part..];
            used += part;
            Spill();
        }

        text.CopyTo(buffer.AsSpan(used));
        used += text.Length;
    }

    /// <param name="width">Spaces follow the number up to this width.</param>
    public void Write(double value, string format, int width)
    {
        if (buffer.Length - used < LongestNumber + width)
        {
            Spill();
        }

        value.TryFormat(buffer.AsSpan(used), out var length, format, CultureInfo.InvariantCulture);
        buffer.AsSpan(used + length, Math.Max(0, width - length)).Fill(' ');
        used += Math.Max(length, width);
    }

    public void CopyTo(TextWriter output)
    {
        if (overflow is null)
        {
            output.Write(buffer, 0, used);
            return;
        }

        Spill();
        overflow.Flush();
        overflow.BaseStream.Position = 0;
        if (output == Console.Out && Console.IsOutputRedirected)
        {
            // The console's writer makes a system call for every 256 characters.
            using var direct = Console.OpenStandardOutput();
            overflow.BaseStream.CopyTo(direct);
            return;
        }

        using var reader = new StreamReader(overflow.BaseStream, leaveOpen: true);
        while (reader.Read(buffer) is > 0 and var count)
        {
            output.Write(buffer, 0, count);
        }
    }

    public void Dispose() => overflow?.Dispose();

    private void Spill()
    {
        overflow ??= new StreamWriter(
            new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose),
            new UTF8Encoding(false), 1 << 16);
        overflow.Write(buffer, 0, used);
        used = 0;
    }
}
