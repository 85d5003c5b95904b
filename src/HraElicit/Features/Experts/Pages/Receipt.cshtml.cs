namespace HraElicit.Features.Experts.Pages;

internal sealed class ReceiptModel : ExpertPage;
