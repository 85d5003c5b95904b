using HraElicit.Files.Tables;
using HraElicit.Methods.Consensus;

namespace HraElicit.Files.Ratings;

/// <param name="Text">Empty where the file has no description.</param>
public sealed record ListedItem(string Key, string Text);

/// <param name="Key">What the file calls the expert. It may be a name or an address, and so is personal data.</param>
public sealed record ListedExpert(string Key, string Name = "", string Email = "", double? Weight = null);

/// <param name="Round">An index into <see cref="RatingsFile.Rounds"/>.</param>
public sealed record ListedRationale(int Round, string Item, string Expert, string Text);

/// <summary>A table of ratings, and how it was understood.</summary>
/// <param name="Rounds">One, unless the table has a column of rounds. Each has the items and experts that appear in it.</param>
/// <param name="Format">Such as "comma-separated text in UTF-8".</param>
/// <param name="Notes">What was left out or assumed.</param>
public sealed record RatingsFile(
    IReadOnlyList<RatingsTable> Rounds,
    IReadOnlyList<ListedItem> Items,
    IReadOnlyList<ListedExpert> Experts,
    IReadOnlyList<ListedRationale> Rationales,
    RatingsLayout Layout,
    string Format,
    IReadOnlyList<string> Notes)
{
    /// <summary>The last round.</summary>
    public RatingsTable Ratings => Rounds[^1];

    public string Describe() => $"{Wording.Count(Items.Count, "item")} and {Wording.Count(Experts.Count, "expert")}"
        + (Rounds.Count > 1 ? $" in {Rounds.Count} rounds" : "")
        + $", with {Layout switch { RatingsLayout.Items => "an item", RatingsLayout.Experts => "an expert", _ => "one rating" }} a row, from {Format}";
}
