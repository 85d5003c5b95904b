using HraElicit.Access;
using HraElicit.Domain;
using HraElicit.Domain.Audit;
using HraElicit.Domain.Events;
using HraElicit.Store;
using MediatR;

namespace HraElicit.Features.Audit;

/// <summary>Checks a study as the tables hold it now: what the offline verifier checks, and also the projections and the experts' texts.</summary>
internal sealed record CheckStudy(string StudyId, IReadOnlyList<HeldHash> Receipts) : IQuery<Verification>
{
    public Allow Allow => new Allow.Member(StudyId);
}

internal sealed class CheckStudyHandler(Database database, History history, Projections projections, InstallationKeys keys) : IRequestHandler<CheckStudy, Verification>
{
    // In SQL, so that no list of digests has to fit in memory.
    private const string SpoiltTexts = $"""
        select e.seq_id, e.stream_id, e.version, e.type, t.id is null
        from mt_events e, lateral (select coalesce(e.data ->> 'rationale', e.data ->> 'note', e.data ->> 'text') as digest) cited
        left join mt_doc_expert_text t on t.id = cited.digest
        where {StoredEvents.Study} = $1 and e.type in ('judgement-given', 'expert-declined', 'expert-withdrew', 'item-suggested') and cited.digest is not null
          and case when t.id is null then substring(e.stream_id from '[^/]*$') <> all ($2)
            else t.id is distinct from encode(sha256(convert_to((t.data ->> 'salt') || (t.data ->> 'text'), 'UTF8')), 'hex') end
        order by e.seq_id limit 20
        """;

    public Task<Verification> Handle(CheckStudy request, CancellationToken cancellationToken) =>
        history.InSnapshotAsync(() => CheckAsync(request.StudyId, request.Receipts, cancellationToken), cancellationToken);

    private async Task<Verification> CheckAsync(string study, IReadOnlyList<HeldHash> receipts, CancellationToken cancel)
    {
        var versions = await history.VersionsAsync(study);
        if (versions.Count == 0)
        {
            throw new NotFoundException();
        }

        var (findings, key, erased) = (new Findings(), keys.Describe(), new List<RecordedEvent>());
        var verifier = new StudyVerifier(study, new Trust([key.Fingerprint, .. key.EarlierKeys], receipts), findings);
        await foreach (var recorded in history.ReadAsync(study, long.MinValue, long.MaxValue, cancel: cancel))
        {
            verifier.Add(recorded);
            if (recorded.Type is "expert-erased" or "expert-removed")
            {
                erased.Add(recorded);
            }
        }

        verifier.Finish(cancel);
        verifier.Chains.EndAt(versions, "the store's own count");

        // What follows is measured against the events, and so means nothing unless they hold.
        if (findings.Count == 0)
        {
            await CheckTextsAsync(study, erased, findings);
            await projections.CompareAsync(study, findings, cancel);
        }

        return verifier.Report();
    }

    private async Task CheckTextsAsync(string study, List<RecordedEvent> erased, Findings findings)
    {
        var experts = erased.Select(recorded => (recorded.Data as Domain.Panels.ExpertRemoved)?.Expert ?? StreamName.Parse(recorded.Stream).Expert).ToArray();
        var spoilt = await database.QueryAsync(
            SpoiltTexts, row => (new EventPlace(row.GetInt64(0), row.GetString(1), row.GetInt64(2), row.GetString(3)), row.GetBoolean(4)), study, experts);
        foreach (var (place, missing) in spoilt)
        {
            findings.Add(new Problem(missing ? "What the expert wrote with it is gone, though they have not been erased." : "What the expert wrote with it has been altered.", place));
        }
    }
}
