using System.Globalization;
using System.Text.RegularExpressions;
using HraElicit.Domain.Events;
using HraElicit.Methods;

namespace HraElicit.Store;

/// <summary>A study's events in order, straight from the table.</summary>
internal sealed class History(Database database)
{
    /// <summary>
    /// The study's last position, such that no event can still appear at or before it. Positions are drawn before the commit,
    /// so a reader that did not wait out the writes under way could pass over one for good.
    /// </summary>
    public async Task<long> SettledPositionAsync(string study)
    {
        var batch = new SqlBatch();
        batch.Lock(EventLog.WritersOf(study), shared: false);
        var last = batch.Query($"select coalesce(max(seq_id), 0) from mt_events where {StoredEvents.Study} = $1", row => row.GetInt64(0), study);
        await database.RunAsync(batch);
        return last[0];
    }

    /// <summary>The events after one position, up to and including another, as they arrive.</summary>
    public IAsyncEnumerable<RecordedEvent> ReadAsync(string study, long after, long upTo, long limit = long.MaxValue, CancellationToken cancel = default) =>
        database.StreamAsync(
            $"{StoredEvents.Select} where {StoredEvents.Study} = $1 and seq_id > $2 and seq_id <= $3 order by seq_id limit $4",
            StoredEvents.Read, [study, after, upTo, limit], cancel);

    /// <summary>The events of a panel's own, seat and ballot streams, up to and including a position.</summary>
    public IAsyncEnumerable<RecordedEvent> OfPanelAsync(string panel, long upTo, CancellationToken cancel = default) => database.StreamAsync(
        $"{StoredEvents.Select} where {StoredEvents.Study} = $1 and split_part(stream_id, '/', 2) = $2 and seq_id <= $3 order by seq_id",
        StoredEvents.Read, [Ids.StudyOf(panel), panel, upTo], cancel);

    /// <summary>The position that a user's <c>asOf</c> stands for: itself, or the study's last at or before an ISO 8601 instant.</summary>
    public async Task<long> PositionAsync(string study, string asOf, string where = "asOf")
    {
        if (long.TryParse(asOf, NumberStyles.None, CultureInfo.InvariantCulture, out var position))
        {
            return position;
        }

        // An unescaped plus sign reaches a query string as a space.
        string[] formats = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK"];
        var text = Regex.Replace(asOf.Trim().Replace(' ', '+'), @"(?<=\.\d{7})\d+", "");
        if (!DateTimeOffset.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var instant))
        {
            throw new InputException(where, $"'{asOf}' is neither a position nor an instant such as 2030-01-31T17:00:00Z.");
        }

        var found = await database.QueryAsync(
            $"select coalesce(max(seq_id), 0) from mt_events where {StoredEvents.Study} = $1 and (headers ->> 'at') collate \"C\" <= $2",
            row => row.GetInt64(0), study, RecordedEvent.Format(instant));
        return found[0];
    }

    public async Task<RecordedEvent> EventAsync(string stream, long version) =>
        (await database.QueryAsync($"{StoredEvents.Select} where stream_id = $1 and version = $2", StoredEvents.Read, stream, version)).Single();

    public Task<List<RecordedEvent>> OfStreamAsync(string stream) =>
        database.QueryAsync($"{StoredEvents.Select} where stream_id = $1 order by version", StoredEvents.Read, stream);
}
