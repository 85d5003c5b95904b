using System.Security.Cryptography;
using HraElicit.Store;
using HraElicit.Testing;
using Microsoft.Extensions.DependencyInjection;

namespace HraElicit.Tests.Audit;

/// <summary>One finished crane study and its bundle, for tests that change neither.</summary>
internal sealed record SharedCrane(TestPanel Panel, byte[] Zip)
{
    private static readonly Lazy<Task<SharedCrane>> Instance = new(async () =>
    {
        var panel = await TestPanel.FinishedAsync(await TestServer.SharedAsync());
        return new SharedCrane(panel, await panel.Api.GetByteArrayAsync($"/api/v1/studies/{panel.Study}/bundle"));
    });

    public static Task<SharedCrane> GetAsync() => Instance.Value;

    public TestBundle Bundle() => new(Zip);

    public ECDsa Key() => Panel.Server.Services.GetRequiredService<SigningKey>().Open();
}
