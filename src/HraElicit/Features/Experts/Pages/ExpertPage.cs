using HraElicit.Access;
using HraElicit.Features.Shared;
using Microsoft.AspNetCore.Mvc.Filters;

namespace HraElicit.Features.Experts.Pages;

/// <summary>A page under <c>/rate/{panel}</c>. The expert's seat is loaded before any handler runs. Each form posts its id as <c>seat</c>.</summary>
internal abstract class ExpertPage : AppPage
{
    /// <summary>The one handler that goes without the seat, whose reading grows with the ballot.</summary>
    private const string Autosave = "Save";

    public SeatView Seat { get; private set; } = null!;

    public string PanelId => (string)RouteData.Values["panel"]!;

    public string Home => $"/rate/{PanelId}";

    public override async Task OnPageHandlerExecutionAsync(PageHandlerExecutingContext context, PageHandlerExecutionDelegate next)
    {
        // On a shared computer another expert's link may have been opened since this page was drawn.
        if (Request.HasFormContentType && Request.Form["seat"] is [{ } drawnFor] && HttpContext.RequestServices.GetRequiredService<Caller>().Pass()?.Expert != drawnFor)
        {
            throw new NotSignedInException(Sitting.SignInAgain);
        }

        if (context.HandlerMethod?.Name != Autosave)
        {
            Seat = await SendAsync(new GetSeat(PanelId));
            Place = Request.Path == Home || !Seat.Ready ? null : new Place([new Link($"Back to the start of “{Seat.Name}”", Home)], []);
        }

        await base.OnPageHandlerExecutionAsync(context, next);
    }
}
