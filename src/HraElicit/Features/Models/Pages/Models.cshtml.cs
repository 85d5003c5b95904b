using HraElicit.Features.Studies;

namespace HraElicit.Features.Models.Pages;

internal sealed class ModelsPage : StudyPage
{
    public StudyModelsView List { get; private set; } = null!;

    protected override async Task LoadAsync() => List = await SendAsync(new ListModels(Study.Id));
}
