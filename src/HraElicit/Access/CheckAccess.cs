using MediatR;

namespace HraElicit.Access;

/// <summary>Only asks the pipeline, for an entrance that has work to do before it can send its command.</summary>
internal sealed record CheckAccess(Allow Allow) : IQuery<Unit>;

internal sealed class CheckAccessHandler : IRequestHandler<CheckAccess, Unit>
{
    public Task<Unit> Handle(CheckAccess request, CancellationToken cancellationToken) => Unit.Task;
}
