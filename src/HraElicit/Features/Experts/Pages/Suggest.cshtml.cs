using Microsoft.AspNetCore.Mvc;

namespace HraElicit.Features.Experts.Pages;

internal sealed class SuggestModel : ExpertPage
{
    public Task<IActionResult> OnPostAsync(string? suggestion) =>
        SubmitAsync(() => new SuggestItem(PanelId, suggestion), "Your suggestion has gone to the facilitator.", Home);
}
