using HraElicit.Domain.Events;
using Microsoft.Extensions.Caching.Memory;

namespace HraElicit.Store;

/// <summary>A stream's state at its head.</summary>
internal sealed record Folded<T>(T State, StreamHead Head)
    where T : class, IStreamState<T>
{
    public bool Exists => Head.Version > 0;

    public Folded<T> After(IReadOnlyList<RecordedEvent> events) =>
        events.Count == 0 ? this : new(events.Aggregate(State, (state, recorded) => state.Apply(recorded)), events[^1].Head);
}

/// <summary>Folds of committed events. An entry may trail its stream but is never wrong, since every read catches up from it.</summary>
internal sealed class FoldCache : IDisposable
{
    private readonly MemoryCache _folds = new(new MemoryCacheOptions { SizeLimit = 50_000 });

    public Folded<T> Find<T>(string stream)
        where T : class, IStreamState<T> => _folds.Get<Folded<T>>((typeof(T), stream)) ?? new(T.Empty, new StreamHead(stream));

    public void Keep<T>(Folded<T> folded)
        where T : class, IStreamState<T> =>
        _folds.Set((typeof(T), folded.Head.Stream), folded, new MemoryCacheEntryOptions { Size = 1, SlidingExpiration = TimeSpan.FromMinutes(15) });

    public void Dispose() => _folds.Dispose();
}
