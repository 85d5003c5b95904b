using Microsoft.AspNetCore.Mvc;

namespace HraElicit.Features.Models.Pages;

/// <summary>Leads on to the kind's own page, for links that know only a model's id.</summary>
internal sealed class OpenPage : ModelPage
{
    public override async Task<IActionResult> OnGetAsync()
    {
        await LoadAsync();
        return LocalRedirect(View.Url + Request.QueryString);
    }
}
