using System.Net;
using HraElicit.Testing;

namespace HraElicit.Tests.Hosting;

public sealed class HealthTests
{
    [Theory]
    [InlineData("/health/live")]
    [InlineData("/health/ready")]
    [InlineData("/openapi/v1.json")]
    public async Task A_started_server_answers(string path)
    {
        using var client = (await TestServer.SharedAsync()).Client();
        Assert.Equal(HttpStatusCode.OK, (await client.GetAsync(path)).StatusCode);
    }

    [Fact]
    public async Task An_unknown_route_gives_problem_details()
    {
        using var client = (await TestServer.SharedAsync()).Client();
        var response = await client.GetAsync("/api/v1/nothing");
        Assert.Equal(HttpStatusCode.NotFound, response.StatusCode);
        Assert.Equal("application/problem+json", response.Content.Headers.ContentType.MediaType);
    }
}
