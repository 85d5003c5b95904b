namespace HraElicit.Features.Sugeno.Pages;

internal sealed class RulesPage : SugenoPage;
