namespace HraElicit.Features.Shared;

internal static class Reasons
{
    /// <summary>A facilitator's reason goes into an event, where no erasure reaches it.</summary>
    public const string Hint = "It stays in the history for good, so name no expert in it.";
}
