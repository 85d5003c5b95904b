using Microsoft.AspNetCore.Diagnostics;
using Npgsql;

namespace HraElicit.Hosting.Web;

/// <summary>Answers the failures that no feature's handler took: problem details for programs, and a page for people.</summary>
internal static class Failures
{
    public static ExceptionHandlerOptions HandlerOptions() => new()
    {
        AllowStatusCode404Response = true,

        StatusCodeSelector = failure => failure is BadHttpRequestException bad ? bad.StatusCode : IsOutage(failure) ? 503 : 500,
        SuppressDiagnosticsCallback = context => context.HttpContext.Response.StatusCode != 500,
    };

    public static Task DescribeStatusAsync(StatusCodeContext status) =>
        Results.Problem(statusCode: status.HttpContext.Response.StatusCode).ExecuteAsync(status.HttpContext);

    public static bool IsOutage(Exception? failure) => failure is not null && (failure is NpgsqlException { IsTransient: true } || IsOutage(failure.InnerException));
}
