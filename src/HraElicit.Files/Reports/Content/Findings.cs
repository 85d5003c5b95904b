using HraElicit.Files.Ratings;
using HraElicit.Methods.Consensus;
using HraElicit.Methods.Delphi;
using HraElicit.Methods.Scales;

namespace HraElicit.Files.Reports.Content;

/// <summary>A closed round: its ratings, and what was concluded from them at the time.</summary>
public sealed record RoundFindings(RatingsTable Ratings, ConsensusMethod Method, StoppingRule Rule, ConsensusResults Results, IReadOnlyList<Verdict> Verdicts);

/// <summary>One item in one round.</summary>
/// <param name="Number">The round's, from 1.</param>
/// <param name="Index">The item's place in the round.</param>
public sealed record ItemFinding(RoundFindings Round, int Number, int Index, string Text)
{
    public string Key => Round.Ratings.Items[Index];

    public ItemResult Result => Round.Results.Items[Index];

    public Verdict Verdict => Round.Verdicts[Index];
}

/// <summary>What a panel found, whether it sat on the server or came from a file. Every report and export is written from this.</summary>
public sealed class Findings
{
    private readonly Func<int, string, string> text;

    /// <param name="rounds">At least one.</param>
    /// <param name="items">The keys of the final result, in order.</param>
    /// <param name="text">An item's wording in a round, from the round's number and the item's key.</param>
    public Findings(
        string name, IReadOnlyList<RoundFindings> rounds, IEnumerable<string> items, Func<int, string, string> text, IReadOnlyList<ListedRationale> rationales)
    {
        (Name, Rounds, Rationales, this.text) = (name, rounds, rationales, text);
        var asked = Rows.ToLookup(row => row.Key);
        Final = [.. items.Select(key => asked[key].LastOrDefault(row => row.Result.Count > 0) ?? asked[key].LastOrDefault()).OfType<ItemFinding>()];
    }

    public string Name { get; }

    public IReadOnlyList<RoundFindings> Rounds { get; }

    public IReadOnlyList<ListedRationale> Rationales { get; }

    /// <summary>Each item from the last round that rated it.</summary>
    public IReadOnlyList<ItemFinding> Final { get; }

    /// <summary>What a reader of any export must know about the panel, such as that a round is still open.</summary>
    public IReadOnlyList<string> Caveats { get; init; } = [];

    public Scale Scale => Rounds[0].Ratings.Scale;

    /// <summary>The HEP of a result by the panel's anchors, where the study reports those in place of Onisawa's.</summary>
    public Func<ItemResult, double?>? AnchoredHep { get; init; }

    /// <summary>Every item of every round.</summary>
    public IEnumerable<ItemFinding> Rows =>
        Rounds.SelectMany((round, i) => round.Ratings.Items.Select((key, item) => new ItemFinding(round, i + 1, item, text(i + 1, key))));

    /// <summary>Everyone who is in any round, in the order in which they first came.</summary>
    public IReadOnlyList<string> Experts => field ??= [.. Rounds.SelectMany(round => round.Ratings.Experts).Distinct()];

    public IReadOnlyList<RoundStatistics> Statistics =>
        field ??= [.. Rounds.Select((round, i) => RoundStatistics.Of(round.Ratings, round.Rule, i == 0 ? null : Rounds[i - 1].Ratings))];

    /// <summary>Of the final result.</summary>
    public Sensitivity Sensitivity => field ??= Sensitivity.Of(Scale, [.. Final.Select(item => (item.Round.Ratings, item.Index, item.Round.Method))]);

    public IReadOnlyList<string> Warnings => Rounds is [var only]
        ? only.Results.Warnings
        : [.. Final.Select(item => item.Number).Distinct().Order()
            .SelectMany(number => Rounds[number - 1].Results.Warnings.Select(warning => $"Round {number}: {warning}"))];

    /// <exception cref="Methods.InputException">The method is out of range, or the rule does not suit the scale.</exception>
    public static Findings Of(string name, RatingsFile file, ConsensusMethod method, StoppingRule rule)
    {
        var texts = file.Items.ToDictionary(item => item.Key, item => item.Text);
        var rounds = file.Rounds.Select((round, i) =>
            new RoundFindings(round, method, rule, ConsensusResults.Of(round, method), rule.Judge(round, i == 0 ? null : file.Rounds[i - 1])));
        return new(name, [.. rounds], file.Items.Select(item => item.Key), (_, key) => texts[key], file.Rationales);
    }

    public ItemAnalysis Analysis(ItemFinding item) => Statistics[item.Number - 1].Items[item.Index];
}
