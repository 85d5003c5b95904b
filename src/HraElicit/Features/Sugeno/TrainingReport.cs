using HraElicit.Files.Charts;
using HraElicit.Methods.Sugeno;

namespace HraElicit.Features.Sugeno;

/// <summary>A regression's errors. <see cref="Rmse"/> and <see cref="MaxError"/> are on unseen rows wherever there are any.</summary>
internal sealed record Baseline(double Rmse, double MaxError, ErrorSummary Train, ErrorSummary? Test, ErrorSummary? CrossValidated);

internal sealed record Baselines(Baseline Linear, Baseline Quadratic);

/// <summary>A training run as the command line and the API give it.</summary>
internal sealed record TrainingReport(
    ErrorSummary Train,
    ErrorSummary? Test,
    ErrorSummary? CrossValidated,
    Baselines Baselines,
    int Rows,
    int Folds,
    int Parameters,
    double EffectiveParameters,
    double Regularisation,
    int Seed,
    double? MaxErrorLimit,
    bool? MaxErrorMet,
    IReadOnlyList<string> Rules,
    IReadOnlyList<string> Warnings)
{
    public static TrainingReport Of(TrainingResult result, TrainingSettings settings)
    {
        var (test, folded) = result.Validation == Validation.TestData ? (result.Unseen, null) : ((ErrorComparison?)null, result.Unseen);
        return new TrainingReport(
            result.Train.Model, test?.Model, folded?.Model, new Baselines(Of(errors => errors.Linear), Of(errors => errors.Quadratic)),
            result.Train.Rows, result.Folds, result.Parameters, result.EffectiveParameters, result.Regularisation, settings.Seed, settings.MaxError,
            result.MaxErrorMet, [.. result.Model.Rules.Select(result.Model.Sentence)], result.Warnings);

        Baseline Of(Func<ErrorComparison, ErrorSummary> pick)
        {
            var headline = pick(result.Unseen ?? result.Train);
            return new Baseline(headline.Rmse, headline.MaxError, pick(result.Train), test is null ? null : pick(test), folded is null ? null : pick(folded));
        }
    }

    /// <summary>The knowledge base beside both regressions, as every table of errors shows them.</summary>
    public static (string[] Headings, string[][] Rows) Comparison(TrainingResult result)
    {
        var unseen = result.Validation switch
        {
            Validation.TestData => "Test",
            Validation.HoldOut => "Held-out",
            _ => "Cross-validated",
        };
        return (
            ["Model", $"{unseen} RMSE", $"{unseen} MaxErr", "Training RMSE", "Training MaxErr"],
            [Row("Knowledge base", errors => errors.Model), Row("Linear regression", errors => errors.Linear), Row("Quadratic regression", errors => errors.Quadratic)]);

        string[] Row(string name, Func<ErrorComparison, ErrorSummary> pick)
        {
            var (held, train) = (result.Unseen is null ? null : pick(result.Unseen), pick(result.Train));
            return [name, .. new[] { held?.Rmse, held?.MaxError, train.Rmse, train.MaxError }.Select(Error)];
        }
    }

    /// <summary>How the run was made, in sentences.</summary>
    public static string Method(TrainingResult result, TrainingSettings settings) =>
        $"{result.Parameters} parameters, of which the {Numbers.Count(result.Train.Rows, "training row")} determine about {Numbers.Fixed(result.EffectiveParameters, 1)}. "
        + $"Regularisation {Numbers.General(result.Regularisation)}, {(settings.Regularisation is null ? "chosen from the training rows" : "as given")}; seed {settings.Seed}. "
        + result.Validation switch
        {
            Validation.TestData => $"Tested on {Numbers.Count(result.Unseen!.Rows, "separate row")}.",
            Validation.CrossValidation => $"Cross-validated in {result.Folds} folds, each trained afresh.",
            Validation.HoldOut => $"Checked by training afresh without {Numbers.Count(result.Unseen!.Rows, "row")} and predicting them.",
            _ => "Not checked on unseen rows.",
        }
        + (settings.MaxError is { } limit ? $" The largest error Δ = {Numbers.General(limit)} is {(result.MaxErrorMet == true ? "met" : "not met")} on the training rows." : "");

    private static string Error(double? value) => value is > 0 and < 0.01 ? Numbers.Probability(value) : Numbers.General(value);
}
