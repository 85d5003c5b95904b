using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Threading.RateLimiting;

namespace HraElicit.Hosting.Web;

/// <summary>Limits for each node.</summary>
internal static class RateLimits
{
    /// <summary>The policy of the pages that take passwords and codes.</summary>
    public const string Credentials = "credentials";

    public static void Add(IServiceCollection services, IConfiguration configuration)
    {
        var enabled = configuration.Flag("RateLimits:Enabled", true);
        var tries = configuration.Number("RateLimits:SignInsPerMinute", 60, 1, 1_000_000);
        services.AddRateLimiter(limits =>
        {
            limits.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
            limits.OnRejected = (rejected, _) =>
            {
                rejected.Lease.TryGetMetadata(MetadataName.RetryAfter, out var wait);
                rejected.HttpContext.Response.Headers.RetryAfter = Math.Max(1, Math.Ceiling(wait.TotalSeconds)).ToString(CultureInfo.InvariantCulture);
                return ValueTask.CompletedTask;
            };
            limits.AddPolicy(Credentials, context => enabled && HttpMethods.IsPost(context.Request.Method)
                ? RateLimitPartition.GetFixedWindowLimiter(Network(context), _ => new() { PermitLimit = tries, Window = TimeSpan.FromMinutes(1) })
                : RateLimitPartition.GetNoLimiter(""));
        });
    }

    // One subscriber holds a whole /64 of IPv6.
    private static string Network(HttpContext context) => context.Connection.RemoteIpAddress switch
    {
        { IsIPv4MappedToIPv6: true } mapped => mapped.MapToIPv4().ToString(),
        { AddressFamily: AddressFamily.InterNetworkV6 } address => Convert.ToHexString(address.GetAddressBytes(), 0, 8),
        var address => (address ?? IPAddress.None).ToString(),
    };
}
