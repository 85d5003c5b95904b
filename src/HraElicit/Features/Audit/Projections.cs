using HraElicit.Domain.Audit;
using HraElicit.Store;
using Npgsql;

namespace HraElicit.Features.Audit;

/// <summary>Projects a study's events afresh: into the real tables to rebuild them, or into scratch copies to check them.</summary>
internal sealed class Projections(Database database, History history, IEnumerable<IReadModel> models)
{
    private IEnumerable<string> Tables => models.SelectMany(model => model.Tables);

    /// <summary>Every study that has events or projected rows.</summary>
    public async Task<IReadOnlyList<string>> StudiesAsync() =>
        [.. (await history.StudiesAsync()).Union(await database.QueryAsync(string.Join(" union ", Tables.Select(table => $"select study from {table}")), row => row.GetString(0)))];

    /// <summary>In the caller's transaction. The study's writers wait for it, its readers do not, and nothing is sent.</summary>
    /// <param name="findings">Gets what is wrong with the chains. The caller must then roll back, since the old rows are evidence.</param>
    /// <param name="progress">Takes the events done and the events in all.</param>
    public async Task<long> RebuildAsync(string study, Findings findings, Action<long, long> progress, CancellationToken cancel)
    {
        var batch = new SqlBatch();
        batch.Lock(EventLog.WritersOf(study), shared: false);
        foreach (var table in Tables)
        {
            batch.Execute($"delete from {table} where study = $1", study);
        }

        await database.RunAsync(batch);
        var versions = await history.VersionsAsync(study);
        var (chains, done, total) = (new Chains(findings), 0L, versions.Sum(head => head.Version));
        await foreach (var events in history.BatchesAsync(study, cancel))
        {
            events.ForEach(chains.Add);
            if (findings.Count > 0)
            {
                return done;
            }

            await ProjectAsync(events);
            progress(done += events.Count, total);
        }

        chains.EndAt(versions, "the store's own count");
        return done;
    }

    /// <summary>In the caller's snapshot, which it leaves read-only.</summary>
    public async Task CompareAsync(string study, Findings findings, CancellationToken cancel)
    {
        var setting = await database.QueryAsync(
            "select quote_ident(current_schema()), has_database_privilege(current_database(), 'temp')", row => (Schema: row.GetString(0), MayCopy: row.GetBoolean(1)));
        var schema = setting[0].Schema;
        if (!setting[0].MayCopy)
        {
            findings.Warn("The projections were not compared with the events, since the database account may not make temporary tables.");
            return;
        }

        foreach (var table in Tables)
        {
            await database.ExecuteAsync($"create temporary table {table} (like {schema}.{table} including all) on commit drop");
        }

        // The copies now stand before the real tables. Changing the path makes prepared statements look again, and read-only guards the real ones regardless.
        await database.QueryAsync("select set_config('search_path', 'pg_temp, ' || current_setting('search_path'), true)", _ => 0);
        await database.ExecuteAsync("set transaction read only");
        await foreach (var events in history.BatchesAsync(study, cancel))
        {
            await ProjectAsync(events);
        }

        foreach (var table in Tables)
        {
            var (live, fresh) = ($"select t::text from {schema}.{table} t where study = $1", $"select t::text from pg_temp.{table} t");
            var differing = await database.QueryAsync($"select count(*), min(t) from (({live} except all {fresh}) union all ({fresh} except all {live})) d (t)", Difference, study);
            if (differing is [( > 0 and var count, var first)])
            {
                findings.Add($"The table {table}, from which pages are drawn, is not what the events give. Rows that differ: {count}, such as {Problem.Shorten(first, 200)}. "
                    + "Once you know why, mend it with the rebuild command.");
            }
        }
    }

    private static (long, string?) Difference(NpgsqlDataReader row) => (row.GetInt64(0), row.TextOrNull(1));

    private Task ProjectAsync(List<Domain.Events.RecordedEvent> events)
    {
        foreach (var model in models)
        {
            model.Project(database.Session, events);
        }

        return database.FlushAsync();
    }
}
