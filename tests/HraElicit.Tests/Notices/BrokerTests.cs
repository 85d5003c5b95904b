using HraElicit.Testing;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace HraElicit.Tests.Notices;

public sealed class BrokerTests
{
    [Fact]
    public async Task Two_nodes_on_RabbitMQ_send_each_notice_once_and_keep_a_deadline_without_it()
    {
        await using var broker = await TestBroker.StartNewAsync();
        await using var smtp = await TestSmtp.StartAsync();
        var (settings, clock) = (smtp.Settings, new FakeTimeProvider(DateTimeOffset.UtcNow));
        settings["ConnectionStrings:RabbitMq"] = broker.ConnectionString;
        await using var one = await TestServer.StartAsync(settings, clock: clock);
        await using var two = await TestServer.StartAsync(settings, clock: clock, sameDataAs: one);
        var panel = await TestPanel.CreateAsync(one, TestPanel.Body(items: 1, experts: 8));
        await panel.On(two).OpenRoundAsync(new { deadline = clock.GetUtcNow().AddDays(3).ToString("O") });
        await panel.NoticesSettledAsync();
        clock.Advance(TimeSpan.FromDays(2.5));
        await smtp.WaitAsync("rater-1@example.org", "Reminder");
        await panel.NoticesSettledAsync();

        await broker.StopAsync();
        clock.Advance(TimeSpan.FromDays(1));
        await Eventually.TrueAsync(async () => (await panel.MessagesAsync("waiting")).Kinds() is ["panel-completed"]);
        Assert.Empty(await panel.Facilitator.InboxAsync(0));
        Assert.True((await two.Client().GetAsync("/health/ready")).IsSuccessStatusCode);
        await broker.StartAsync();
        await panel.NoticesSettledAsync();

        Assert.Equal("rabbitmq", one.Services.GetRequiredService<IBus>().Address.Scheme);
        Assert.Equal(1, await panel.CountAsync("round-closed"));
        Assert.Equal(["panel-completed", "round-closed"], (await panel.On(two).Facilitator.InboxAsync(2)).Kinds());
        Assert.Equal(8 + 8 + 1, smtp.Received.Count);
        Assert.Distinct(smtp.Received.Select(mail => (mail.To, mail.Subject)));
    }
}
