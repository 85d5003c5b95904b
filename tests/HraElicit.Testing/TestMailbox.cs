using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using MimeKit;
using SmtpServer;
using SmtpServer.Protocol;
using SmtpServer.Storage;

namespace HraElicit.Testing;

/// <summary>A real SMTP server on loopback, without TLS, that keeps what it accepts.</summary>
internal sealed class TestMailbox : MessageStore, IAsyncDisposable
{
    private readonly ConcurrentQueue<MimeMessage> messages = new();
    private readonly CancellationTokenSource stop = new();
    private Task running;
    private int refusals;

    public int Port { get; } = TestPorts.Reserve();

    /// <summary>While set, every message is turned away with a temporary failure.</summary>
    public bool Refusing { get; set; }

    public int Refusals => refusals;

    public IReadOnlyList<MimeMessage> Messages => [.. messages];

    public static async Task<TestMailbox> StartAsync()
    {
        var mailbox = new TestMailbox();
        var options = new SmtpServerOptionsBuilder().ServerName("localhost").Endpoint(at => at.Endpoint(new IPEndPoint(IPAddress.Loopback, mailbox.Port))).Build();
        var services = new SmtpServer.ComponentModel.ServiceProvider();
        services.Add(mailbox);
        mailbox.running = new SmtpServer.SmtpServer(options, services).StartAsync(mailbox.stop.Token);
        await Eventually.TrueAsync(() => TestPorts.ListensAsync(mailbox.Port));
        return mailbox;
    }

    public IReadOnlyList<MimeMessage> To(string address) => [.. messages.Where(message => message.To.Mailboxes.Any(to => to.Address == address))];

    public async Task<MimeMessage> WaitForAsync(string address, Func<MimeMessage, bool> match = null)
    {
        await Eventually.TrueAsync(() => Task.FromResult(To(address).Any(match ?? (_ => true))), what: $"mail has reached {address}");
        return To(address).First(match ?? (_ => true));
    }

    public override async Task<SmtpResponse> SaveAsync(
        ISessionContext context, IMessageTransaction transaction, ReadOnlySequence<byte> buffer, CancellationToken cancellationToken)
    {
        if (Refusing)
        {
            Interlocked.Increment(ref refusals);
            return new SmtpResponse(SmtpReplyCode.Aborted, "Try again later");
        }

        using var content = new MemoryStream(buffer.ToArray());
        messages.Enqueue(await MimeMessage.LoadAsync(content, cancellationToken));
        return SmtpResponse.Ok;
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.Dispose();
    }
}
