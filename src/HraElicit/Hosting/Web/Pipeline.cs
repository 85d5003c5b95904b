using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Http.Features;

namespace HraElicit.Hosting.Web;

/// <summary>What every request passes through, in order.</summary>
internal static class Pipeline
{
    public static void AddServices(WebApplicationBuilder builder)
    {
        builder.WebHost.UseKestrel((context, kestrel) =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Configure(context.Configuration.GetSection("Kestrel"));
        });
        var services = builder.Services;
        services.AddRouting().AddHttpContextAccessor().AddProblemDetails().AddAuthorization().AddAuthentication();
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.Configure<FormOptions>(forms => forms.ValueCountLimit = 20_000);
        services.AddRazorPages(pages => pages.RootDirectory = "/Features").AddMvcOptions(mvc =>
        {
            mvc.SuppressImplicitRequiredAttributeForNonNullableReferenceTypes = true;
            mvc.MaxModelBindingCollectionSize = 20_000;
        });
        RateLimits.Add(services, builder.Configuration);
        services.AddOpenApi();
        services.AddSingleton<Readiness>().AddHealthChecks().AddCheck<Readiness>("database", timeout: TimeSpan.FromSeconds(5));
    }

    public static void Use(WebApplication app, List<IFeature> features)
    {
        app.Use(SecurityHeaders.AddAsync);
        app.UseStaticFiles(new StaticFileOptions
        {
            OnPrepareResponse = file =>
                file.Context.Response.Headers.CacheControl = file.Context.Request.Query.ContainsKey("v") ? "public, max-age=31536000, immutable" : "no-cache",
        });
        app.UseStatusCodePages(Failures.DescribeStatusAsync);
        app.UseExceptionHandler(Failures.HandlerOptions());
        app.UseRouting();
        app.UseRateLimiter();
        app.UseAuthentication();
        app.UseAuthorization();

        app.MapHealthChecks("/health/live", new HealthCheckOptions { Predicate = _ => false });
        app.MapHealthChecks("/health/ready");
        app.MapOpenApi();
        app.MapRazorPages();
        var api = app.MapGroup("/api/v1");
        features.ForEach(feature => feature.MapRoutes(api));
    }

    public static bool IsApi(this HttpRequest request) => request.Path.StartsWithSegments("/api", StringComparison.OrdinalIgnoreCase);
}
